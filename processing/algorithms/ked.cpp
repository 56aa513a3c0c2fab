#include "processing/algorithms/ked.h"

#include "processing/input/reader.h"
#include "processing/parameters/spatialmodel.h"
#include "processing/prediction/observations.h"
#include "processing/prediction/pipeline.h"

namespace curvekrige {
namespace {

void declare(Declaration &declaration) {
  declareCurveInput(declaration);
  declareDriftRasters(declaration,
                      tr("Such as elevation, in any CRS and resolution. A raster with a band per time "
                         "is a covariate that varies in time."))
      .basic();
  declareDriftFields(declaration,
                     tr("Field k gives the stations' own values for single-band raster k. A field "
                        "without a raster must be in the points to predict at, and allows no map."))
      .basic();
  declareCurveLayers(declaration, "DRIFT_CURVES", tr("Covariate curves"),
                     tr("Other measured variables. Each is kriged to the places where it was not measured."));
  declareTrend(declaration, tr("A drift in the coordinates, besides the covariates.")).basic();
  declaration.choice(
      "DRIFT_MODEL", tr("Model of the drift"), {"linear", "gam"},
      tr("Linear is universal kriging, with a coefficient curve per covariate. Gam fits a spline "
         "surface and a smooth of each covariate, and kriges what they leave."));
  declaration.choice("DRIFT_SMOOTHING", tr("Smoothing of the drift's splines"), {"reml", "gcv"},
                     tr("By restricted maximum likelihood, or by generalised cross-validation."));
  declaration.text(
      "DRIFT_LAMBDAS", tr("Given smoothing parameters of the drift"),
      tr("One per smooth covariate, then two for the surface (east, north), separated by commas."));
  declareMethod(declaration);
  declarePrediction(declaration);
  declareComparison(declaration);
}

void execute(Run &run) {
  if (!run.isSet("DRIFT_RASTERS") && !run.isSet("DRIFT_FIELDS") && !run.isSet("DRIFT_CURVES") &&
      run.choice("TREND") == "none" && run.choice("DRIFT_MODEL") == "linear") {
    run.warn(
        tr("No drift is given, so this is plain kriging. Set DRIFT_RASTERS, DRIFT_FIELDS, DRIFT_CURVES or "
           "TREND."));
  }
  fitAndPredict(run);
}

}  // namespace

Recipe kedRecipe() {
  return {"ked",
          Group::Prediction,
          tr("Krige curves with external drift"),
          tr("kriging,universal,regression,covariate,elevation,dem,lapse "
             "rate,trend,gam,spline,downscale,interpolate"),
          tr("Maps every slice with the help of covariates, such as elevation. Their effect may change along "
             "the curve, as a lapse rate does through the year.\n\nA covariate can be a raster, a field, a "
             "raster with a band per time, or another measured variable. The log and the report compare the "
             "errors with plain kriging's, so you see whether the covariates helped."),
          declare,
          execute};
}

}  // namespace curvekrige
