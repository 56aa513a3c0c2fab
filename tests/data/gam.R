# Prints the reference numbers of ked_test.cpp. Run from the project's root, with r-cran-mgcv.
library(mgcv)
stations <- read.csv("examples/colorado/tmax.csv")
places <- data.frame(lon = c(-107, -105, -103), lat = c(38, 40, 39), elevation = c(2900, 1600, 1300))
# te() divides each margin's penalty by its largest eigenvalue, so its smoothing parameters grow by that.
largest <- eigen(crossprod(diff(diag(7), differences = 2)))$values[1]
for (month in c("jan", "jul")) {
  fit <- gam(stations[[month]] ~ s(elevation, bs = "ps", k = 10) + te(lon, lat, bs = "ps", k = 7, np = FALSE),
             data = stations, sp = c(5, 0.3 * largest, 2 * largest), control = gam.control(scalePenalty = FALSE))
  cat(month, sprintf("%.8f", predict(fit, places)), "\n")
}
