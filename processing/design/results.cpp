#include "processing/design/results.h"

#include "processing/report/page.h"

namespace curvekrige {
namespace {

std::vector<RasterSpec> rasterSpecs() {
  return {{{"OUTPUT_VARIANCE_BEFORE"}, QStringList{"trace variance before"}, Style::uncertainty()},
          {{"OUTPUT_VARIANCE_AFTER"}, QStringList{"trace variance after"}, Style::uncertainty()}};
}

TableSpec tableSpec(const QgsCoordinateReferenceSystem &crs) {
  return {makeFields({textField("id"), numberField("x"), numberField("y"), textField("action"),
                      integerField("rank"), numberField("variance_after"), numberField("change")}),
          Shape::Point, crs, Style::ranks("rank", "action")};
}

}  // namespace

bool DesignResults::needGrid(const Run &run) {
  return isAnyWanted(run, rasterSpecs()) || run.isSet("OUTPUT_REPORT");
}

DesignResults::DesignResults(Run &run, const Brief &brief)
    : mRun(run), mBrief(brief), mTable(run, "OUTPUT", tableSpec(brief.crs())) {
  if (!isAnyWanted(run, rasterSpecs())) return;
  requireMappable(brief.network.drift);
  std::vector<RasterSpec> specs = rasterSpecs();
  for (RasterSpec &spec : specs) spec.sharesScale = true;
  mRasters.emplace(run, brief.grid.value(), std::move(specs));
}

void DesignResults::write(const Design &design, Feedback &progress) {
  mRun.info(summary(design));
  if (!std::isnan(design.before)) mRun.setResult("VARIANCE_BEFORE", design.before);
  mRun.setResult("VARIANCE_AFTER", design.steps.back().variance);
  writeTable(design);
  if (!needGrid(mRun)) return;
  std::vector<NetworkVariance> variances;
  for (const Places *stations : {&mBrief.problem.stations, &design.network})
    variances.emplace_back(mBrief.problem.model(), *stations, progress);
  if (mRun.isSet("OUTPUT_VARIANCE_BEFORE") && std::isnan(design.before))
    mRun.warn(
        tr("The variance before is empty, because there are too few stations to estimate the mean and any "
           "drift."));
  const auto fill = [&](Tile &tile) {
    const Places cells = mBrief.placesAt(tile.xy, progress);
    for (size_t k = 0; k < variances.size(); ++k)
      if (tile.values[k].cols() > 0) tile.values[k] = variances[k].at(cells).cast<float>();
  };
  if (mRasters) mRasters->write(progress, fill, 256);
  if (mRun.isSet("OUTPUT_REPORT")) writeReport(design, variances);
}

void DesignResults::writeTable(const Design &design) {
  double before = design.before;
  for (int rank = 1; const DesignStep &step : design.steps) {
    const Sites &sites = sitesOf(step);
    const double x = sites.xy(step.index, 0), y = sites.xy(step.index, 1);
    mTable.add(
        QVector<QVariant>{sites.ids[static_cast<int>(step.index)], x, y, step.isAddition ? "add" : "remove",
                          rank++, step.variance, step.variance - before},
        x, y);
    before = step.variance;
  }
  mTable.finish();
}

QString DesignResults::summary(const Design &design) const {
  const DesignProblem &problem = mBrief.problem;
  const double after = design.steps.back().variance;
  const QString criterion = problem.criterion == Criterion::Mean ? tr("mean variance") : tr("worst variance");
  const QString change = problem.remove == 0 ? tr("Adding %1 station(s)").arg(problem.add)
                         : problem.add == 0
                             ? tr("Closing %1 station(s)").arg(problem.remove)
                             : tr("Adding %1 station(s) and closing %2").arg(problem.add).arg(problem.remove);
  if (!(design.before > 0))
    return tr("%1 gives a %2 of %3 at the targets.").arg(change, criterion, formatNumber(after));
  return tr("%1 takes the %2 at the targets from %3 to %4 (%5%6%).")
      .arg(change, criterion, formatNumber(design.before), formatNumber(after),
           after > design.before ? "+" : "", formatNumber(100 * (after / design.before - 1), 3));
}

}  // namespace curvekrige
