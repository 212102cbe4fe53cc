# Times spatstat on one task of bench/marks.ts. Arguments: task, then a file of doubles if it needs one.
suppressMessages(library(spatstat))
arguments <- commandArgs(trailingOnly = TRUE)
elapsed <- function(work) system.time(work)[["elapsed"]]

# Ten labellings are timed, and scaled to 200 patterns.
all_pairs <- function() {
  r <- seq(0, 0.08, length.out = 33)
  pairs <- combn(levels(marks(lansing)), 2)
  curve <- function(points, pair) Kcross(points, pair[1], pair[2], r = r, correction = "translation")$trans
  value <- curve(lansing, c("hickory", "maple"))[32]
  seconds <- elapsed(for (k in 1:10) { points <- rlabel(lansing); apply(pairs, 2, function(pair) curve(points, pair)) })
  c(20 * seconds, value)
}

thomas_fit <- function() {
  fit <- function() kppm(redwood ~ 1, "Thomas")
  value <- fit()$par[["kappa"]]
  c(median(replicate(5, elapsed(fit()))), value)
}

two_stage <- function() {
  fit <- kppm(redwood ~ 1, "Thomas")
  seconds <- elapsed(bits.test(fit, Lest, nsim = 19, correction = "isotropic", exponent = Inf, verbose = FALSE))
  c(seconds, fit$par[["kappa"]])
}

inhomogeneous <- function() {
  values <- readBin(arguments[2], "double", file.size(arguments[2]) / 8)
  n <- length(values) / 2
  points <- ppp(values[1:n], values[n + 1:n], check = FALSE)
  seconds <- elapsed(k <- Kinhom(points, sigma = 0.02, r = seq(0, 0.01, length.out = 129), correction = "isotropic", nlarge = Inf, renormalise = FALSE))
  c(seconds, tail(k$iso, 1))
}

set.seed(1)
result <- switch(arguments[1], pairs = all_pairs(), fit = thomas_fit(), twoStage = two_stage(), inhomogeneous = inhomogeneous())
cat(sprintf('{"seconds": %.6g, "value": %.17g}', result[1], result[2]))
