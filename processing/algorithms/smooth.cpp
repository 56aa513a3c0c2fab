#include "processing/algorithms/smooth.h"

#include "processing/explore/smoothing.h"
#include "processing/parameters/common.h"
#include "processing/parameters/layers.h"
#include "processing/parameters/smoothing.h"
#include "processing/parameters/spatialmodel.h"

namespace curvekrige {
namespace {

constexpr TableOutput kOutputSmoothed("OUTPUT", QT_TR_NOOP("Smoothed curves"),
                                      QT_TR_NOOP("Each station's curve at the slices, with its gaps filled."),
                                      Shape::Point);
constexpr TableOutput kOutputFilled(
    "OUTPUT_FILLED", QT_TR_NOOP("Filled record"),
    QT_TR_NOOP("The observed values as they are, and the gaps filled, with a "
               "standard error (sd), a mark (filled) and an interval (lower, upper)."),
    Shape::Point);
constexpr Result<QString> kBasisResult("BASIS", QT_TR_NOOP("Basis used"));
constexpr Result<qlonglong> kBasisSizeResult("NBASIS", QT_TR_NOOP("Number of basis functions"));
constexpr Result<double> kLambdaResult("LAMBDA", QT_TR_NOOP("Roughness penalty"));
constexpr Result<double> kDegreesResult("DEGREES", QT_TR_NOOP("Effective degrees of freedom of a curve"));
constexpr Result<double> kGcvResult("GCV", QT_TR_NOOP("Generalised cross-validation score"));

void declareSmooth(Declaration &declaration) {
  declareCurveInput(declaration);
  declareSmoothing(declaration, tr("Auto takes the one with the best generalised cross-validation score."))
      .basic();
  declaration.add(kSlices).basic();
  declaration.add(kRobust,
                  tr("Auto names steps in a record, and rain that is booked on the wrong day. Adjust "
                     "writes the corrected record. Off does neither."));
  declaration.add(kConfidence, tr("Of the filled record's intervals."));
  declaration.add(kPointsLayout);
  declaration.add(kThreads);
  declaration.add(kOutputSmoothed).createdByDefault();
  declaration.add(kOutputFilled).basic();
  declaration.add(kOutputReport, tr("The curves before and after smoothing, and what smoothing took away."))
      .basic();
  declaration.add(kBasisResult);
  declaration.add(kBasisSizeResult);
  declaration.add(kLambdaResult);
  declaration.add(kDegreesResult);
  declaration.add(kGcvResult);
}

Job prepareSmooth(const Arguments &arguments) {
  SmoothOptions options;
  options.title = arguments.algorithm().displayName();
  options.stations = openStations(arguments);
  options.smoothing = readSmoothing(arguments);
  options.slices = readSlices(arguments);
  options.layout = arguments[kPointsLayout];
  options.confidence = readConfidence(arguments);
  options.curves = arguments[kOutputSmoothed];
  options.filled = arguments[kOutputFilled];
  options.report = arguments[kOutputReport];
  return [options = std::move(options)](Log &feedback) {
    const auto [smoother, basisSize] = smoothCurves(options, feedback);
    Results results;
    results.set(kBasisResult, kBasis.wordFor(smoother.choice))
        .set(kBasisSizeResult, basisSize)
        .set(kLambdaResult, smoother.lambda)
        .set(kDegreesResult, smoother.degrees);
    if (std::isfinite(smoother.gcv)) results.set(kGcvResult, smoother.gcv);
    return results;
  };
}

}  // namespace

AlgorithmDefinition smoothDefinition() {
  return {"smooth",
          Group::Curves,
          tr("Smooth curves"),
          tr("spline,fourier,legendre,denoise,gap filling,resample,basis,time series"),
          tr("Fits a smooth curve to each station's samples, and gives it at any times. Gaps are filled "
             "first, from the station's own record and its neighbours.\n\nThe basis, its size and the "
             "roughness penalty are chosen by generalised cross-validation unless you set them. The filled "
             "record is not smoothed: it keeps the observed values, and marks each filled one with its "
             "standard error and its interval."),
          declareSmooth,
          prepareSmooth};
}

}  // namespace curvekrige
