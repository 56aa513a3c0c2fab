#include "processing/design/results.h"

#include "processing/report/page.h"

namespace curvekrige {
namespace {

constexpr double kNegligibleShare = 1e-4;

std::vector<RasterSpec> rasterSpecs(const DesignOptions &options) {
  return {{{options.varianceBefore}, QStringList{"trace variance before"}, Style::uncertainty()},
          {{options.varianceAfter}, QStringList{"trace variance after"}, Style::uncertainty()}};
}

TableSpec tableSpec(const DesignOptions &options, const Crs &crs) {
  QList<Field> fields{textField("id"),       numberField("x"),       numberField("y"),
                      textField("action"),   integerField("rank"),   numberField("variance_after"),
                      numberField("change"), numberField("sd_after")};
  if (options.threshold) fields << numberField("wrong_after");
  if (options.budget) fields << numberField("cost");
  return {makeFields(fields), Shape::Point, crs, Style::ranks("rank", "action")};
}

}  // namespace

DesignResults::DesignResults(const DesignOptions &options, const DesignDomain &domain, Log &feedback)
    : mOptions(options),
      mFeedback(feedback),
      mDomain(domain),
      mTable(options.table, tableSpec(options, domain.crs()), feedback) {
  if (!isAnyWanted(rasterSpecs(options))) return;
  requireMappable(domain.network.drift);
  std::vector<RasterSpec> specs = rasterSpecs(options);
  for (RasterSpec &spec : specs) spec.sharesScale = true;
  mRasters.emplace(domain.grid.value(), std::move(specs), feedback);
}

void DesignResults::write(const Design &design, const NetworkValues &values, const QString &variogram,
                          Transform::Kind scale, Feedback &progress) {
  logInfo(mFeedback, summary(design, values.unit()));
  if (mOptions.criterion == Criterion::Threshold &&
      std::max(design.wrongShareBefore, design.steps.back().wrongShare) < kNegligibleShare) {
    logWarning(mFeedback,
               tr("Hardly any target is in doubt about THRESHOLD, so the criterion has little to go by. "
                  "Check that it is in the data's units, or use CRITERION=amount."));
  }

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
  if (mOptions.report.isWanted()) writeReport(design, values, variogram, scale, variances);
}

void DesignResults::writeTable(const Design &design) {
  double before = design.before;
  for (int rank = 1; const DesignStep &step : design.steps) {
    const Sites &sites = sitesOf(step);
    const double x = sites.xy(step.index, 0), y = sites.xy(step.index, 1);
    QVector<QVariant> row{sites.ids[static_cast<int>(step.index)],
                          x,
                          y,
                          step.isAddition ? "add" : "remove",
                          rank++,
                          step.variance,
                          step.variance - before,
                          step.deviation};
    if (mOptions.threshold) row << step.wrongShare;
    if (mOptions.budget) row << costOf(step);
    mTable.add(row, x, y);
    before = step.variance;
  }
  mTable.finish();
}

double DesignResults::costOf(const Design &design) const {
  double total = 0;
  for (const DesignStep &step : design.steps) total += costOf(step);
  return total;
}

QString DesignResults::summary(const Design &design, const QString &unit) const {
  const DesignProblem &problem = mDomain.problem;
  const DesignStep &last = design.steps.back();
  const bool isWorst = problem.criterion == Criterion::Worst;
  const QString criterion = isWorst ? tr("worst variance") : tr("mean variance");
  const auto added = std::ranges::count_if(design.steps, &DesignStep::isAddition);
  const QString change = problem.remove == 0 ? tr("Adding %1 station(s)").arg(added)
                         : added == 0
                             ? tr("Closing %1 station(s)").arg(problem.remove)
                             : tr("Adding %1 station(s) and closing %2").arg(added).arg(problem.remove);
  const auto span = [](double before, double after, const QString &suffix) {
    if (!(before > 0)) return tr("is then %1").arg(formatNumber(after, 3) + suffix);
    return tr("goes from %1 to %2").arg(formatNumber(before, 3) + suffix, formatNumber(after, 3) + suffix);
  };
  QStringList sentences{
      design.before > 0
          ? tr("%1 takes the %2 at the targets from %3 to %4 (%5%6%).")
                .arg(change, criterion, formatNumber(design.before), formatNumber(last.variance),
                     last.variance > design.before ? "+" : "",
                     formatNumber(100 * (last.variance / design.before - 1), 3))
          : tr("%1 gives a %2 of %3 at the targets.").arg(change, criterion, formatNumber(last.variance))};
  if (!std::isnan(last.deviation)) {
    sentences << tr("In the data's units, a value's standard error, %1, %2.")
                     .arg(isWorst ? tr("at the worst target") : tr("as a root mean square over the targets"),
                          span(design.deviationBefore, last.deviation, unit.isEmpty() ? unit : ' ' + unit));
  }
  // The highest values rule that figure, and it hides what happens to the others.
  if (problem.outlook.isLogarithmic) {
    const auto factor = [&](double variance) {
      return std::exp(std::sqrt(problem.outlook.shares.mean() * variance));
    };
    sentences << tr("As a factor above or below the value, it %1.")
                     .arg(span(factor(design.before), factor(last.variance), {}));
  }
  if (mOptions.threshold) {
    sentences << tr("The share of the %1 that is expected on the wrong side of %2 %3.")
                     .arg(mOptions.targets ? tr("targets") : tr("area"), formatNumber(*mOptions.threshold),
                          span(100 * design.wrongShareBefore, 100 * last.wrongShare, "%"));
  }
  if (mOptions.budget)
    sentences << tr("That costs %1 of the budget of %2.")
                     .arg(formatNumber(costOf(design), 10), formatNumber(*mOptions.budget, 10));
  return sentences.join(' ');
}

}  // namespace curvekrige
