#include "processing/explore/buildcurves.h"

#include "processing/explore/readingreport.h"
#include "processing/output/tables/curvetable.h"
#include "processing/output/tables/stationnetcdf.h"

namespace curvekrige {
namespace {

/// Keeps what the reader says, for the report.
struct Transcript : Phase {
  using Phase::Phase;
  void info(const std::string &message) override {
    lines << QString::fromStdString(message);
    Phase::info(message);
  }

  QStringList lines;
};

}  // namespace

CurveCounts buildCurves(const input::CurveRequest &request, const CurveOutputs &outputs, Log &feedback) {
  Transcript reading(feedback, 0, 0.7);
  Phase writing(feedback, 0.7, 0.95), converting(feedback, 0.95, 1);
  std::vector<input::FieldUse> uses;
  CurveLayer layer = loadCurves(request, reading, outputs.report.isWanted() ? &uses : nullptr);
  if (outputs.report.isWanted())
    writeFile(outputs.report, readingReport(layer, uses, reading.lines, feedback.warnings()));

  recordVariable(layer);
  CurveTableWriter writer(outputs.layer, layer.sites, {.slices = layer.slices, .layout = CurveLayout::Array},
                          feedback);
  if (StagedOutput *output = outputs.layer.open()) {
    output->setVariable(layer.variable);
    if (output->location().path.endsWith(".nc"))
      logWarning(
          feedback,
          tr("OUTPUT is a layer of points with lists as text. For CF time series, set OUTPUT_NETCDF."));
  }
  writer.addAll(writing,
                [&](Index first, Index count) -> Matrix { return layer.values.middleRows(first, count); });
  writeStationNetCdf(outputs.netCdf, layer, converting);
  return {layer.sites.size(), layer.values.cols()};
}

}  // namespace curvekrige
