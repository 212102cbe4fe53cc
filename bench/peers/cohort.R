# Times spatstat's Kcross over every pair of types in some images. Arguments: a file of doubles, with a row of image, x, y
# and type for each cell; the side of the images; the longest distance; the number of distances.
suppressMessages(library(spatstat))
arguments <- commandArgs(trailingOnly = TRUE)
cells <- matrix(readBin(arguments[1], "double", file.size(arguments[1]) / 8), ncol = 4, byrow = TRUE)
side <- as.numeric(arguments[2])
r <- seq(0, as.numeric(arguments[3]), length.out = as.numeric(arguments[4]) + 1)
images <- lapply(split.data.frame(cells, cells[, 1]), function(own) {
  ppp(own[, 2], own[, 3], c(0, side), c(0, side), marks = factor(own[, 4]), check = FALSE)
})
types <- levels(marks(images[[1]]))
pairs <- do.call(rbind, lapply(seq_along(types), function(a) cbind(types[a], types[a:length(types)])))
curves <- function(image, from, to) {
  mapply(function(a, b) Kcross(image, a, b, r = r, correction = "isotropic")$iso[-1], pairs[, from], pairs[, to])
}

# Only one direction is timed. The other is for the check, since ppstat gives the mean of both.
backward <- curves(images[[1]], 2, 1)
seconds <- system.time(forward <- lapply(images, curves, 1, 2))[["elapsed"]]
values <- sprintf("%.17g", (forward[[1]] + backward) / 2)
cat(sprintf('{"seconds": %.6g, "values": [%s]}', seconds, paste(values, collapse = ",")))
