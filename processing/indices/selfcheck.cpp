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

// The check cannot show this: it is small, and only the few long records could.
void warnIfGaugesChange(const IndexModel &model, Feedback &feedback) {
  constexpr double kManyMore = 2;  // a round choice
  const IndexPlan &plan = model.calendar.plan;
  const Matrix &amounts = model.fitted.model->rain.amounts;
  const Index third = amounts.cols() / 3;
  if (third == 0 || plan.definition.isLinear() || plan.periods.size() < 2 ||
      plan.comparison == Comparison::Normal)
    return;
  const auto gaugesFrom = [&](Index first) {
    return std::round(static_cast<double>(amounts.middleCols(first, third).array().isFinite().count()) /
                      static_cast<double>(third));
  };
  const double early = gaugesFrom(0), late = gaugesFrom(amounts.cols() - third);
  if (std::max(early, late) >= kManyMore * std::min(early, late))
    logWarning(feedback, tr("About %1 gauges report in the first third of the record, and %2 in the last. "
                            "That alone can shift an index of rain by about 5%, which its errors leave out. "
                            "To confirm so small a change, fit a model to the long records alone.")
                             .arg(early)
                             .arg(late));
}

}  // namespace

QString describeCheck(const IndexModel &model) {
  const IndexCheck &check = model.estimator().check();
  if (check.pooled.count == 0)
    return tr(
        "The index could not be checked, because too few stations have one when they are held out. Its "
        "standard "
        "errors and intervals are then only a rough guide.");
  const Scores &all = check.pooled;
  // Anomalies from a station's own normal add up to nothing, so they cannot be biased.
  const bool mayBeBiased = std::abs(all.bias) > 1e-4 * all.rmse;
  QStringList sentences{
      tr("The index was checked on %1 values at %2 held-out stations.")
          .arg(QString::number(all.count, 'f', 0), QString::number(check.scoredStations)),
      (mayBeBiased ? tr("It is %1 on average, and its RMSE is %2.")
                         .arg(describeBias(all.bias, model), formatNumber(all.rmse, 3))
                   : tr("It has no bias, and its RMSE is %1.").arg(formatNumber(all.rmse, 3))),
      tr("The %1% intervals hold %2% of the observed values.")
          .arg(formatNumber(100 * model.options.confidence), formatNumber(100 * all.coverage, 3))};
  if (const double plain = meanOfKnown(check.ofMeanCurve - check.observed);
      mayBeBiased && !model.calendar.plan.definition.isLinear() && std::isfinite(plain))
    sentences << tr("Taken of the mean curve, it would be %1.").arg(describeBias(plain, model));
  if (!check.isOfWholePeriods)
    sentences << tr(
        "Few stations have most of a period's values, or of its whole windows. So each is checked on those "
        "that it has, however few, and a whole period's count or sum errs more than this.");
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
  warnIfGaugesChange(model, feedback);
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
