# Times rThomas for patterns of about 400 points.
suppressMessages(library(spatstat.random))
window <- square(20)
draw <- function(count) rThomas(kappa = 0.25, scale = 0.4, mu = 4, win = window, nsim = count, saveparents = FALSE)
invisible(draw(20))
seconds <- system.time(patterns <- draw(500))[["elapsed"]]
cat(sprintf('{"seconds": %.6g, "meanCount": %.6g}', seconds / 500, mean(sapply(patterns, npoints))))
