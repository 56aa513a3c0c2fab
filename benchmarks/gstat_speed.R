# Kriges the first slice on some rows of the grid, and prints the seconds that krige() took.
# Arguments: stations.csv rows neighbours nugget sill scale
suppressMessages({
  library(sp)
  library(gstat)
})
arguments <- commandArgs(TRUE)
numbers <- as.numeric(arguments[-1])
stations <- read.csv(arguments[1])[c("x", "y", "t001")]
cells <- expand.grid(x = seq(500, 999500, 1000), y = 500500 + 1000 * seq_len(numbers[1]))
coordinates(stations) <- ~ x + y
coordinates(cells) <- ~ x + y
model <- vgm(numbers[4], "Exp", numbers[5], numbers[3])
nearest <- if (numbers[2] > 0) numbers[2] else Inf
cat(system.time(krige(t001 ~ 1, stations, cells, model, nmax = nearest, debug.level = 0))[["elapsed"]])
