#include "processing/algorithms/ked.h"

#include "processing/parameters/drift.h"
#include "processing/parameters/prediction.h"
#include "processing/parameters/spatialmodel.h"

namespace curvekrige {
namespace {

constexpr Layers kDriftCurves(
    "DRIFT_CURVES", QT_TR_NOOP("Covariate curves"),
    QT_TR_NOOP("Other measured variables. Each is kriged to the places where it was not measured."));
constexpr Choice<bool> kSmoothDrift(
    "DRIFT_MODEL", QT_TR_NOOP("Model of the drift"),
    QT_TR_NOOP("Linear is universal kriging, with a coefficient curve per covariate. Gam fits a spline "
               "surface and a smooth of each covariate, and kriges what they leave."),
    {{"linear", false}, {"gam", true}});
constexpr Choice<bool> kDriftByGcv(
    "DRIFT_SMOOTHING", QT_TR_NOOP("Smoothing of the drift's splines"),
    QT_TR_NOOP("By restricted maximum likelihood, or by generalised cross-validation."),
    {{"reml", false}, {"gcv", true}});
constexpr NumberList kDriftLambdas(
    "DRIFT_LAMBDAS", QT_TR_NOOP("Given smoothing parameters of the drift"),
    QT_TR_NOOP("One per smooth covariate, then two for the surface (east, north), separated by commas."));

void declareKed(Declaration &declaration) {
  declareCurveInput(declaration);
  declaration
      .add(kDriftRasters, tr("Such as elevation, in any CRS and resolution. A raster with a band per time "
                             "is a covariate that varies in time, and so is a NetCDF file, or a folder or "
                             "pattern of dated files."))
      .basic();
  declaration
      .add(kDriftFields,
           tr("The first field of numbers gives the stations' own values for the first single-band raster, "
              "and so on; targets that have it use their own too. A field of text holds classes. A field "
              "without a raster "
              "must be in the points to predict at, and allows no map. There may be more fields than "
              "stations."))
      .basic();
  declaration.add(kLandforms);
  declareDriftOptions(declaration);
  declaration.add(kDriftCurves);
  declaration.add(kTrend, tr("A drift in the coordinates, besides the covariates."));
  declaration.add(kSmoothDrift);
  declaration.add(kDriftByGcv);
  declaration.add(kDriftLambdas);
  declaration.add(kKrigingMethod);
  declarePrediction(declaration);
  declaration.add(kCvRmsePlainResult);
}

Job prepareKed(const Arguments &arguments) {
  KrigingOptions options = readKriging(arguments);
  options.fit.method = arguments[kKrigingMethod];
  options.fit.trend = arguments[kTrend];
  options.fit.smoothDrift = arguments[kSmoothDrift];
  options.fit.gam.gcv = arguments[kDriftByGcv];
  options.fit.gam.lambdas = arguments[kDriftLambdas];
  options.observations = readCovariates(arguments);
  options.observations.curves = openCurveLayers(arguments, kDriftCurves);
  options.comparesWithPlain = true;
  const bool hasDrift = arguments.isSet(kDriftRasters) || arguments.isSet(kDriftClasses) ||
                        arguments.isSet(kDriftFields) || arguments.isSet(kDriftCurves) ||
                        options.fit.trend != Trend::None || options.fit.smoothDrift;
  return [options = std::move(options), hasDrift](Log &feedback) {
    if (!hasDrift) {
      logWarning(
          feedback,
          tr("No drift is given, so this is plain kriging. Set DRIFT_RASTERS, DRIFT_FIELDS, DRIFT_CURVES or "
             "TREND."));
    }
    return resultsOf(fitAndPredict(options, feedback));
  };
}

}  // namespace

AlgorithmDefinition kedDefinition() {
  return {"ked",
          Group::Prediction,
          tr("Krige curves with external drift"),
          tr("kriging,universal,regression,covariate,elevation,dem,lapse "
             "rate,trend,gam,spline,downscale,interpolate"),
          tr("Maps every slice with the help of covariates, such as elevation. Their effect may change along "
             "the curve, as a lapse rate does through the year.\n\nA covariate can be a raster, a field, a "
             "raster with a band per time, or another measured variable. The log and the report compare the "
             "errors with plain kriging's, so you see whether the covariates helped."),
          declareKed,
          prepareKed};
}

}  // namespace curvekrige
