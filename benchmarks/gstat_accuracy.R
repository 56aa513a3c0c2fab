# Kriges each slice on its own, with the best of three fitted models, as is usual with gstat.
# Arguments: training.csv targets.csv output.csv slices [covariate]. The slices are the last columns.
suppressMessages({
  library(sp)
  library(gstat)
})
arguments <- commandArgs(TRUE)
stations <- read.csv(arguments[1])
targets <- read.csv(arguments[2])
slices <- tail(names(stations), as.integer(arguments[4]))
drift <- if (length(arguments) > 4) arguments[5] else "1"
place <- function(table) {
  if (!"lon" %in% names(table)) return(SpatialPointsDataFrame(table[c("x", "y")], table))
  SpatialPointsDataFrame(table[c("lon", "lat")], table, proj4string = CRS("+proj=longlat +datum=WGS84"))
}
stations <- place(stations)
targets <- place(targets)

rows <- lapply(slices, function(slice) {
  known <- stations[!is.na(stations[[slice]]), ]
  formula <- as.formula(paste(slice, "~", drift))
  found <- tryCatch(suppressWarnings({
    model <- fit.variogram(variogram(formula, known), vgm(c("Exp", "Sph", "Mat")), debug.level = 0)
    krige(formula, known, targets, model, debug.level = 0)@data
  }), error = function(problem) data.frame(var1.pred = rep(NA, nrow(targets)), var1.var = NA))
  # Where the fit fails, the slice's mean stands in.
  failed <- !is.finite(found$var1.pred)
  found$var1.pred[failed] <- mean(known[[slice]])
  found$var1.var[failed] <- var(known[[slice]])
  reach <- qnorm(0.95) * sqrt(pmax(found$var1.var, 0))
  data.frame(target = seq_len(nrow(targets)), value = found$var1.pred, lower = found$var1.pred - reach,
             upper = found$var1.pred + reach)
})
result <- do.call(rbind, rows)
write.csv(result[order(result$target), ], arguments[3], row.names = FALSE)
