# Predicts held-out stations as the rivals' users do, with 90% intervals.
# Arguments: rival training.csv targets.csv output.csv slices [covariates]. The slices are the last columns.
arguments <- commandArgs(TRUE)
stations <- read.csv(arguments[2])
targets <- read.csv(arguments[3])
slices <- tail(names(stations), as.integer(arguments[5]))
covariates <- arguments[-(1:5)]

kilometres <- function(table) {
  if (!"lon" %in% names(table)) return(cbind(table$x, table$y) / 1000)
  111.2 * cbind(table$lon * cos(mean(stations$lat) * pi / 180), table$lat)
}

# A normal interval about each value. Where the fit fails, the slice's mean stands in.
by_slice <- function(fit) {
  do.call(rbind, lapply(slices, function(slice) {
    known <- stations[!is.na(stations[[slice]]), ]
    found <- tryCatch(suppressWarnings(fit(known, slice)), error = function(problem) matrix(NA, nrow(targets), 2))
    failed <- !is.finite(found[, 1]) | !is.finite(found[, 2])
    found[failed, 1] <- mean(known[[slice]])
    found[failed, 2] <- var(known[[slice]])
    reach <- qnorm(0.95) * sqrt(pmax(found[, 2], 0))
    data.frame(target = seq_len(nrow(targets)), value = found[, 1], lower = found[, 1] - reach,
               upper = found[, 1] + reach)
  }))
}

# The best of three fitted models.
with_gstat <- function(known, slice) {
  place <- function(table) {
    if (!"lon" %in% names(table)) return(sp::SpatialPointsDataFrame(table[c("x", "y")], table))
    sp::SpatialPointsDataFrame(table[c("lon", "lat")], table, proj4string = sp::CRS("+proj=longlat +datum=WGS84"))
  }
  formula <- reformulate(c("1", covariates), slice)
  known <- place(known)
  model <- gstat::fit.variogram(gstat::variogram(formula, known), gstat::vgm(c("Exp", "Sph", "Mat")), debug.level = 0)
  as.matrix(gstat::krige(formula, known, place(targets), model, debug.level = 0)@data)
}

# ANUSPLIN's recipe: smoothed by GCV, with elevation a third axis at 100 times the horizontal scale. Other covariates
# are straight terms.
with_splines <- function(known, slice) {
  axes <- function(table) cbind(kilometres(table), if ("elevation" %in% covariates) table$elevation / 10)
  others <- function(table) if (any(covariates != "elevation")) as.matrix(table[setdiff(covariates, "elevation")])
  fit <- fields::Tps(axes(known), known[[slice]], Z = others(known), m = 2, scale.type = "unscaled",
                     give.warnings = FALSE)
  value <- predict(fit, axes(targets), Z = others(targets))
  # predictSE() cannot take the straight terms, so the variance is that of the spline through what they leave.
  if (!is.null(others(known))) {
    rest <- known[[slice]] - others(known) %*% tail(fit$d, ncol(others(known)))
    fit <- fields::Tps(axes(known), rest, m = 2, scale.type = "unscaled", give.warnings = FALSE)
  }
  cbind(value, fields::predictSE(fit, axes(targets))^2 + fit$best.model[2])
}

# Random forest spatial interpolation (Sekulić and others 2020): one quantile forest for all slices, on the ten
# nearest values, their distances and the covariates.
with_forest <- function() {
  set.seed(1)
  features <- function(places, is_training) {
    do.call(rbind, lapply(slices, function(slice) {
      known <- stations[!is.na(stations[[slice]]), ]
      at <- if (is_training) known else places
      near <- FNN::get.knnx(kilometres(known), kilometres(at), min(10 + is_training, nrow(known)))
      columns <- pmin(1:10 + is_training, ncol(near$nn.index))
      data.frame(value = if (is_training) known[[slice]] else 0, at[covariates],
                 near = matrix(known[[slice]][near$nn.index[, columns]], nrow(at)),
                 distance = near$nn.dist[, columns, drop = FALSE])
    }))
  }
  training <- features(stations, TRUE)
  forest <- ranger::ranger(value ~ ., training, num.trees = 100, mtry = 7, quantreg = TRUE,
                           sample.fraction = min(1, 20000 / nrow(training)))
  asked <- features(targets, FALSE)
  ends <- predict(forest, asked, type = "quantiles", quantiles = c(0.05, 0.95))$predictions
  data.frame(target = seq_len(nrow(targets)), value = predict(forest, asked)$predictions, lower = ends[, 1],
             upper = ends[, 2])
}

if (arguments[1] == "spline") suppressMessages(library(fields))
result <- switch(arguments[1], gstat = by_slice(with_gstat), spline = by_slice(with_splines), forest = with_forest())
write.csv(result[order(result$target), ], arguments[4], row.names = FALSE)
