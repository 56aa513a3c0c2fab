#include "curvekrige/filling/forms.h"

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/shortcuts.h"
#include "curvekrige/filling/lags.h"
#include "curvekrige/filling/learning.h"
#include "curvekrige/filling/ratios.h"
#include "curvekrige/filling/withholding.h"
#include "curvekrige/kernels/gappy.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

// Round choices: the least share of the score that repays a richer form's time, and that in a large record.
constexpr double kLeastGain = 0.001, kLeastGainIfLarge = 0.02;
constexpr Index kMostTrials = 4;

std::shared_ptr<const StationLayout> layoutOf(const GappyRecord &record, const FillScale &scale,
                                              const Budget &budget, const Feedback &feedback) {
  return std::make_shared<StationLayout>(record.stations,
                                         record.errors * (scale.isConstant() ? 0 : 1 / scale.unitVariance()),
                                         record.covariates, feedback, budget);
}

/// `values` are times by stations.
Filling learnInForm(const FillForm &form, const std::shared_ptr<const StationLayout> &layout,
                    const Vector &times, Matrix values, const FillScale &scale,
                    const LearningOptions &options, const Budget &budget, const Feedback &feedback) {
  const Vector ratios = form.ratios ? stationRatios((values.array() - scale.origin()).abs(), layout->nearest)
                                    : Vector::Ones(values.cols());
  Filling filling =
      learnFilling(layout, times, scale.of(std::move(values), ratios), options, budget, feedback);
  filling.ratios = ratios;
  return filling;
}

// Twice the mean of the quantiles' pinball losses.
double rankedProbabilityScore(const FillCalibration &calibration, const WithheldValue &value) {
  constexpr std::array kProbabilities{0.1, 0.3, 0.5, 0.7, 0.9};
  const Fill fill = calibration.inUnits(value);
  double loss = 0;
  for (const double probability : kProbabilities) {
    const double error =
        value.observed - calibration.quantile(probability, fill.value, std::sqrt(fill.own + fill.shared));
    loss += error * (error < 0 ? probability - 1 : probability);
  }
  return 2 * loss / kProbabilities.size();
}

class Trials {
public:
  struct Result {
    FillForm form;
    std::vector<Filling> plain;  // by trial, before lags and heavy tails
    std::vector<WithheldValue> values;
    double score = 0;
  };

  Trials(const GappyRecord &record, const std::vector<FillScale> &scales, const Budget &budget,
         const Feedback &feedback)
      : mRecord(record), mScales(scales), mBudget(budget), mFeedback(feedback) {
    const Index values = tallyOf(record.values).count;
    for (Index trial = 0; trial < std::min(kMostTrials, budget.fillTrials.forItemsOf(values)); ++trial)
      mKept.push_back(withhold(record.values, trial));
  }

  /// Takes from `other` what the two forms have in common.
  Result run(const FillForm &form, const Result *other = nullptr) const {
    const FillScale &scale = mScales[form.roots ? 1 : 0];
    const Index count = std::ssize(mKept);
    const bool isSamePlain = other && other->form.roots == form.roots && other->form.cycles == form.cycles &&
                             other->form.ratios == form.ratios;
    Result result{form, isSamePlain ? other->plain : std::vector<Filling>(count)};
    const auto layout = isSamePlain ? nullptr : layoutOf(mRecord, scale, mBudget, mFeedback);
    const auto learn = [&](Index trial, const Result *known) {
      result.plain[trial] =
          learnInForm(form, layout, mRecord.times, mKept[trial], scale,
                      {form.cycles, known ? &known->plain[0].covariance : nullptr}, mBudget, mFeedback);
    };
    if (!other) learn(0, nullptr);
    std::vector<std::vector<WithheldValue>> found(count);
    const auto tryOne = [&](Index trial) {
      if (!result.plain[trial].layout) learn(trial, other ? other : &result);
      Filling filling = result.plain[trial];
      enrich(filling, form.lags, form.heavyTails, mFeedback);
      filling.solve(2 * kFineTolerance, mFeedback);
      found[trial] = withheldOf(filling, trial);
    };
    Quiet quiet(mFeedback);
    if (count == 1)
      tryOne(0);
    else
      parallelFor(count, quiet, tryOne);
    for (const auto &values : found) {
      const Index before = result.values.empty() ? 0 : result.values.back().gap;
      for (const WithheldValue &value : values) result.values.emplace_back(value).gap += before;
    }

    const FillCalibration calibration(scale, result.values);
    for (const WithheldValue &value : result.values)
      result.score += rankedProbabilityScore(calibration, value);
    return result;
  }

  ThinTrial atThinTimes(const std::vector<WithheldValue> &values, const FillCalibration &calibration) const {
    ThinTrial thin;
    // In a record that is mostly there, such a time is an outage, whose cause may have made it unlike the
    // rest.
    if (2 * mRecord.values.array().isNaN().count() < mRecord.values.size()) return thin;
    for (Index trial = 0; trial < std::ssize(mKept); ++trial) {
      Matrix errors = Matrix::Constant(mRecord.values.cols(), mRecord.values.rows(), kNoData);
      for (const WithheldValue &value : values)
        if (value.trial == trial)
          errors(value.station, value.time) = calibration.inUnits(value).value - value.observed;
      thin.add(mRecord.times, transposed(mKept[trial]), errors, mBudget);
    }
    return thin;
  }

private:
  std::vector<WithheldValue> withheldOf(const Filling &filling, Index trial) const {
    const FillVariances variances = variancesOf(filling, mFeedback);
    std::vector<WithheldValue> values;
    Index gaps = 0;
    for (Index i = 0; i < mRecord.values.cols(); ++i) {
      const Vector depths = depthsInGaps(filling.observed.col(i));
      for (Index t = 0; t < depths.size(); ++t) {
        if (depths[t] > 0 && (t == 0 || depths[t - 1] == 0)) ++gaps;
        if (depths[t] == 0 || std::isnan(mRecord.values(t, i))) continue;
        values.push_back({gaps,
                          mRecord.values(t, i),
                          depths[t],
                          {filling.completion.values(t, i), variances.own(t, i), variances.shared(t, i),
                           filling.ratios[i]},
                          trial,
                          i,
                          t});
      }
    }
    return values;
  }

  const GappyRecord &mRecord;
  const std::vector<FillScale> &mScales;
  const Budget &mBudget;
  const Feedback &mFeedback;
  std::vector<Matrix> mKept;
};

}  // namespace

ChosenFilling fillInBestForm(GappyRecord record, const Budget &budget, Feedback &feedback) {
  std::vector scales{FillScale(record.values, record.bounds, false)};
  if (std::isfinite(scales[0].origin()) && !scales[0].isConstant())
    scales.emplace_back(record.values, record.bounds, true);
  const TrialBlock block = trialBlockOf(record.values, budget);
  const GappyRecord part{selectRows(record.stations, block.stations),   record.times(block.times),
                         record.values(block.times, block.stations),    record.errors(block.stations),
                         selectRows(record.covariates, block.stations), record.bounds};
  const double ifSlower = part.values.size() == record.values.size() ? kLeastGain : kLeastGainIfLarge;
  const Trials trials(part, scales, budget, feedback);
  Trials::Result best = trials.run({});
  const auto tryOther = [&](bool FillForm::*feature, double leastGain) {
    FillForm form = best.form;
    form.*feature = !(form.*feature);
    if (best.values.empty()) return;
    if (Trials::Result tried = trials.run(form, &best); tried.score < (1 - leastGain) * best.score)
      best = std::move(tried);
  };
  if (scales.size() > 1) tryOther(&FillForm::roots, ifSlower);
  if (scales.size() > 1 && std::isinf(record.bounds.highest - record.bounds.lowest))
    tryOther(&FillForm::ratios, 0);
  if (best.plain[0].hasCycles) tryOther(&FillForm::cycles, ifSlower);
  if (canLearnLags(part.values)) tryOther(&FillForm::lags, ifSlower);
  tryOther(&FillForm::heavyTails, ifSlower);

  FillForm form = best.form;
  const FillScale &scale = scales[form.roots ? 1 : 0];
  const FillCalibration calibration(scale, best.values);
  const ThinTrial thin = trials.atThinTimes(best.values, calibration);
  best = {};
  feedback.progress(0.3);
  // In a long record that needs no more, the learning's last solution is the final one.
  const bool isFinal =
      !form.lags && !form.heavyTails && budget.isLongRecord(record.times.size(), record.values.size());
  Filling filling = learnInForm(
      form, layoutOf(record, scale, budget, feedback), record.times, std::move(record.values), scale,
      {form.cycles, nullptr, isFinal ? kFineTolerance : kRoughTolerance}, budget, feedback);
  if (!isFinal) {
    feedback.progress(0.5);
    enrich(filling, form.lags, form.heavyTails, feedback);
    filling.solve(kFineTolerance, feedback);
  }
  feedback.progress(1);
  form.cycles = filling.hasCycles;
  return {form, calibration, std::move(filling), thin};
}

std::string describe(const FillForm &form) {
  std::vector<std::string> parts;
  if (form.roots) parts.emplace_back("square roots");
  if (form.ratios) parts.emplace_back("ratios between stations");
  if (form.cycles) parts.emplace_back("cycles");
  if (form.lags) parts.emplace_back("learnt links and lags between stations");
  if (form.heavyTails) parts.emplace_back("heavy tails");
  std::string text;
  for (size_t k = 0; k < parts.size(); ++k)
    text += (k == 0 ? "" : k + 1 < parts.size() ? ", " : " and ") + parts[k];
  return text;
}

}  // namespace curvekrige
