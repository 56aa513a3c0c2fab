#include "processing/design/results.h"

#include "processing/report/page.h"

namespace curvekrige {
namespace {

std::vector<RasterSpec> rasterSpecs(const DesignOptions &options) {
  return {{{options.varianceBefore}, QStringList{"trace variance before"}, Style::uncertainty()},
          {{options.varianceAfter}, QStringList{"trace variance after"}, Style::uncertainty()}};
}

TableSpec tableSpec(const Crs &crs) {
  return {makeFields({textField("id"), numberField("x"), numberField("y"), textField("action"),
                      integerField("rank"), numberField("variance_after"), numberField("change")}),
          Shape::Point, crs, Style::ranks("rank", "action")};
}

}  // namespace

DesignResults::DesignResults(const DesignOptions &options, const DesignDomain &domain, Log &feedback)
    : mOptions(options),
      mFeedback(feedback),
      mDomain(domain),
      mTable(options.table, tableSpec(domain.crs()), feedback) {
  if (!isAnyWanted(rasterSpecs(options))) return;
  requireMappable(domain.network.drift);
  std::vector<RasterSpec> specs = rasterSpecs(options);
  for (RasterSpec &spec : specs) spec.sharesScale = true;
  mRasters.emplace(domain.grid.value(), std::move(specs), feedback);
}

void DesignResults::write(const Design &design, const QString &variogram, Transform::Kind scale,
                          Feedback &progress) {
  logInfo(mFeedback, summary(design));

  writeTable(design);
  if (!mOptions.needsGrid()) return;
  std::vector<NetworkVariance> variances;
  for (const Places *stations : {&mDomain.problem.stations, &design.network})
    variances.emplace_back(mDomain.problem.model(), *stations, progress);
  if (mOptions.varianceBefore.isWanted() && std::isnan(design.before))
    logWarning(
        mFeedback,
        tr("The variance before is empty, because there are too few stations to estimate the mean and any "
           "drift."));
  const auto fill = [&](Tile &tile) {
    const Places cells = mDomain.placesAt(tile.xy, progress);
    for (size_t k = 0; k < variances.size(); ++k)
      if (tile.values[k].cols() > 0) tile.values[k] = variances[k].at(cells).cast<float>();
  };
  if (mRasters) {
    mRasters->recordVariogram(variogram);
    mRasters->write(progress, fill, 256);
  }
  if (mOptions.report.isWanted()) writeReport(design, variogram, scale, variances);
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
  const DesignProblem &problem = mDomain.problem;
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
