# Times spatstat on one task of bench/distances.ts. Arguments: task, then a file of doubles or a range.
suppressMessages(library(spatstat))
arguments <- commandArgs(trailingOnly = TRUE)
task <- arguments[1]

deviation_test <- function(pattern, summary, correction, simulations) {
  r <- seq(0, as.numeric(arguments[2]), length.out = 513)
  run <- function(count) {
    mad.test(unmark(pattern), summary, r = r, correction = correction, nsim = count, fix.n = TRUE, verbose = FALSE)
  }
  run(3)
  seconds <- system.time(run(simulations))[["elapsed"]]
  # Every p-value here is at its floor, so it is the curve that is compared.
  curve <- summary(unmark(pattern), r = r, correction = correction)
  c(seconds, curve[[attr(curve, "valu")]][-1])
}

on_file <- function(compute) {
  values <- readBin(arguments[2], "double", file.size(arguments[2]) / 8)
  n <- length(values) / 2
  points <- ppp(values[1:n], values[n + 1:n], check = FALSE)
  value <- compute(points)
  c(median(replicate(3, system.time(compute(points))[["elapsed"]])), value)
}

set.seed(1)
result <- switch(task,
  L = deviation_test(longleaf, Lest, "isotropic", 999),
  G = deviation_test(longleaf, Gest, "none", 999),
  F = deviation_test(longleaf, Fest, "none", 999),
  urkiola = deviation_test(urkiola, Lest, "isotropic", 99),
  btb = deviation_test(btb, Lest, "isotropic", 9),
  K = on_file(function(points) tail(Kest(points, rmax = 0.01, correction = "isotropic", nlarge = Inf)$iso, 1)),
  nearest = on_file(function(points) mean(nndist(points)))
)
cat(sprintf('{"seconds": %.6g, "values": [%s]}', result[1], paste(sprintf("%.17g", result[-1]), collapse = ", ")))
