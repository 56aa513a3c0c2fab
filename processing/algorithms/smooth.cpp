#include "processing/algorithms/smooth.h"

#include "curvekrige/core/linalg.h"
#include "curvekrige/core/statistics.h"
#include "processing/explore/smoothedlayer.h"
#include "processing/input/reader.h"
#include "processing/input/times.h"
#include "processing/output/curvetable.h"
#include "processing/output/destinations.h"
#include "processing/parameters/common.h"
#include "processing/parameters/smoothing.h"
#include "processing/report/sections/curves.h"

namespace curvekrige {
namespace {

constexpr Index kStationsShown = 4, kStationsDrawn = 500;

void declare(Declaration &declaration) {
  declareCurveInput(declaration);
  declareSmoothing(declaration, tr("Auto takes the one with the best generalised cross-validation score."))
      .basic();
  declareSlices(declaration).basic();
  declareCurveLayout(declaration);
  declareThreads(declaration);
  createdByDefault(declareTable(declaration, "OUTPUT", tr("Smoothed curves"), Shape::Point,
                                tr("Each station's curve at the slices, with its gaps filled.")));
  declareReport(declaration, tr("The curves before and after smoothing, and what smoothing took away."))
      .basic();
  declaration.textResult("BASIS", tr("Basis used"));
  declaration.numberResult("NBASIS", tr("Number of basis functions"));
  declaration.numberResult("LAMBDA", tr("Roughness penalty"));
  declaration.numberResult("DEGREES", tr("Effective degrees of freedom of a curve"));
  declaration.numberResult("GCV", tr("Generalised cross-validation score"));
}

QByteArray report(const Run &run, const CurveLayer &layer, const SmoothedLayer &smoothed) {
  const Vector &times = layer.slices.times;
  const Indices some = sampleIndices(layer.sites.size(), kStationsDrawn);
  const Curves curves{smoothed.curves.basis, selectRows(smoothed.curves.coefficients, some)};
  const Matrix observed = selectRows(layer.values, some), fitted = curves.at(times),
               residuals = observed - fitted;
  Page page(run.algorithm().displayName() + ": " + layer.name);
  page.opening(describeLayer(layer))
      .opening(tr("The curves are %1, with %2 effective degrees of freedom. They miss the samples by %3 "
                  "(root mean square).")
                   .arg(QString::fromStdString(smoothed.smoother.describe()),
                        formatNumber(smoothed.smoother.degrees, 3),
                        formatNumber(std::sqrt(meanOfColumns(residuals.cwiseAbs2().reshaped())[0]), 3)))
      .cautions(run.warnings() << tr(
                    "What smoothing takes away may be weather that neighbours share. Kriging decides "
                    "for itself, so give it the original curves."))
      .section(tr("All stations"));
  addObservedCurves(page, layer);
  addFittedCurves(page, layer, curves, smoothed.smoother, layer.name);
  page.figure(curvePlot(layer.slices, tr("observed less smoothed"))
                  .curves(times, residuals, {tr("stations")})
                  .horizontalLine(0)
                  .line(times, meanOfColumns(residuals), {tr("mean")}),
              tr("What smoothing took away. Where the mean leaves zero, the stations share it."));
  page.section(tr("Some stations"));
  for (const Index i : sampleIndices(observed.rows(), kStationsShown)) {
    page.figure(
        curvePlot(layer.slices, layer.name)
            .points(times, observed.row(i), {tr("observed"), categoryColour(-1), times.size() > 60 ? 1.3 : 3})
            .line(times, fitted.row(i), {tr("smoothed")}),
        layer.sites.ids[static_cast<int>(some[i])]);
  }
  return page.html();
}

void execute(Run &run) {
  Phase reading(run, 0, 0.2), smoothing(run, 0.2, 0.6), writing(run, 0.6, 1);
  const CurveLayer layer = readCurves(run, reading, {.mergeTwins = false, .fewestStations = 1});
  Slices slices{layer.slices.axis, readSlices(run, layer.slices)};
  slices.axis = axisFor(slices);
  if (!readSmoothing(run).isPeriodic()) requireWithin(slices.times, layer.slices);
  CurveTableWriter writer(run, "OUTPUT", layer.sites, {.slices = slices, .layout = readCurveLayout(run)});

  const SmoothedLayer smoothed = smoothLayer(run, layer, smoothing);
  const auto &[smoother, curves] = smoothed;
  writer.addAll(writing, [&](Index first, Index count) {
    return smoothed.curves.basis->evaluate(smoothed.curves.coefficients.middleRows(first, count),
                                           slices.times);
  });
  run.setResult("BASIS", basisWords().at(static_cast<int>(smoother.choice)));
  run.setResult("NBASIS", static_cast<qlonglong>(curves.basis->size()));
  run.setResult("LAMBDA", smoother.lambda);
  run.setResult("DEGREES", smoother.degrees);
  if (std::isfinite(smoother.gcv)) run.setResult("GCV", smoother.gcv);
  if (run.isSet("OUTPUT_REPORT")) writeFile(run, "OUTPUT_REPORT", report(run, layer, smoothed));
}

}  // namespace

Recipe smoothRecipe() {
  return {"smooth",
          Group::Curves,
          tr("Smooth curves"),
          tr("spline,fourier,legendre,denoise,gap filling,resample,basis,time series"),
          tr("Fits a smooth curve to each station's samples, and gives it at any times. Gaps are filled "
             "first, from the station's own record and its neighbours.\n\nThe basis, its size and the "
             "roughness penalty are chosen by generalised cross-validation unless you set them. With no "
             "basis, it only fills the gaps."),
          declare,
          execute};
}

}  // namespace curvekrige
