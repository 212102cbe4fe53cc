# Times spatstat's K in the unit cube. Arguments: a file of every x, y and z in turn, the correction, and the range.
suppressMessages(library(spatstat))
arguments <- commandArgs(trailingOnly = TRUE)
values <- matrix(readBin(arguments[1], "double", file.size(arguments[1]) / 8), ncol = 3)
points <- pp3(values[, 1], values[, 2], values[, 3], box3())

# Its 129 radii include 0.
estimate <- function() K3est(points, rmax = as.numeric(arguments[3]), nrval = 129, correction = arguments[2])
seconds <- system.time(k <- estimate())[["elapsed"]]
if (seconds < 10) seconds <- median(c(seconds, replicate(2, system.time(estimate())[["elapsed"]])))
curve <- k[[if (arguments[2] == "isotropic") "iso" else "trans"]][-1]
cat(sprintf('{"seconds": %.6g, "values": [%s]}', seconds, paste(sprintf("%.17g", curve), collapse = ", ")))
