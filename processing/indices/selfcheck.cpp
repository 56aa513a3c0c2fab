#include "processing/indices/selfcheck.h"

#include "processing/common/text.h"
#include "processing/prediction/outputs/validationscheme.h"
#include "processing/report/page.h"

namespace curvekrige {
namespace {

double meanOfKnown(const Matrix &values) {
  const auto isKnown = values.array().isFinite();
  return isKnown.select(values, 0).sum() / static_cast<double>(isKnown.count());
}

/// "3.1 days (4%) too high". A share needs an amount that starts at zero.
QString describeBias(double bias, const IndexModel &model) {
  const IndexPlan &plan = model.calendar.plan;
  const Matrix &observed = model.estimator().check().observed;
  const double usual = meanOfKnown(observed);
  const bool isAmount = plan.comparison <= Comparison::Normal && !plan.definition.isTiming() && usual > 0 &&
                        (plan.definition.hasLimit() || !(model.fitted.observed.values.array() < 0).any());
  QString size = (formatNumber(std::abs(bias), 2) + ' ' + model.variable.unit).trimmed();
  if (isAmount) size += QString(" (%1%)").arg(formatNumber(100 * std::abs(bias) / usual, 2));
  return (bias < 0 ? tr("%1 too low") : tr("%1 too high")).arg(size);
}

}  // namespace

QString describeCheck(const IndexModel &model) {
  const IndexCheck &check = model.estimator().check();
  if (check.pooled.count == 0)
    return tr(
        "The index could not be checked, because too few stations have one when they are held out. Its "
        "standard "
        "errors and intervals are then only a rough guide.");
  QStringList sentences{
      tr("Checked on %1 values at %2 held-out stations, the index is %3 on average, and its RMSE is %4. The "
         "%5% "
         "intervals hold %6% of the observed values.")
          .arg(QString::number(check.pooled.count, 'f', 0), QString::number(check.scoredStations),
               describeBias(check.pooled.bias, model), formatNumber(check.pooled.rmse, 3),
               formatNumber(100 * model.options.confidence), formatNumber(100 * check.pooled.coverage, 3))};
  if (const double plain = meanOfKnown(check.ofMeanCurve - check.observed);
      !model.calendar.plan.definition.isLinear() && std::isfinite(plain))
    sentences << tr("Taken of the mean curve, it would be %1.").arg(describeBias(plain, model));
  if (!check.isOfWholePeriods)
    sentences << tr(
        "Few stations have most of a period, so each is checked on the times that it has, however few.");
  if (model.isTrend())
    sentences << tr(
        "That is the error of mapping a station's own trend. The outputs' errors also hold the scatter of "
        "the years about the line.");
  return sentences.join(' ');
}

void logCheck(const IndexModel &model, Feedback &feedback) {
  // Round choices: what chance seldom gives, and a bias that moves an interval noticeably.
  constexpr double kChance = 2.5, kMatters = 0.3, kShortfall = 0.05;
  const IndexCheck &check = model.estimator().check();
  const Scores &all = check.pooled;
  if (all.count == 0) return logWarning(feedback, describeCheck(model));
  logInfo(feedback, describeCheck(model));
  warnIfDriftHasSeenStations(*model.fitted.model, feedback);
  if (std::abs(all.bias) > kChance * check.biasError && std::abs(check.standardisedBias) > kMatters)
    logWarning(
        feedback,
        tr("At held-out stations the index is %1, which chance does not explain. Expect the same of the "
           "map. The model's distribution may not suit this index: try another TRANSFORM or "
           "DISTRIBUTION in the run that fits it.")
            .arg(describeBias(all.bias, model)));
  const double wanted = model.options.confidence;
  if (wanted - all.coverage > std::max(kShortfall, kChance * std::sqrt(wanted * (1 - wanted) / all.count)))
    logWarning(
        feedback,
        tr("At held-out stations the %1% intervals hold only %2%, so they are too narrow for this index.")
            .arg(formatNumber(100 * wanted), formatNumber(100 * all.coverage, 3)));
}

}  // namespace curvekrige
