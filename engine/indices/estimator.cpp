#include "curvekrige/indices/estimator.h"

namespace curvekrige {
namespace {

constexpr double kLeastYears = 0.5;  // in which a first or last time must exist, for a normal or a trend

// Kriging gives a station's own value back to about this.
double roundingOf(const HeldOutErrors &stations) {
  const auto values = stations.observed.array();
  return values.size() > 0 ? 1e-9 * values.isFinite().select(values.abs(), 0).maxCoeff() : 0;
}

ErrorScores errorScoresOf(const HeldOutErrors &heldOut) {
  return ErrorScores::of(heldOut.latent, heldOut.observed);
}

IndexSampler samplerOfPlaces(const Model &model, const IndexPlan &plan, const IndexCalculator &calculator,
                             const HeldOutErrors &stations, std::uint64_t seed, Feedback &feedback) {
  if (!model.direction.isEmpty())
    throw InputError("Directions have no indices. Map their eastward and northward components instead.");
  const ErrorShape shape(model.calibration);
  Quiet quiet(feedback);
  return {plan, calculator, Persistence::fit(errorScoresOf(stations), plan.slices, plan.cycles, quiet),
          model.rain.isEmpty() ? &shape : nullptr, seed};
}

// Where nearly all the draws are one whole number, their mean lies beside the quantiles.
void widenToValues(const IndexRequest &request, IndexEstimate &estimate) {
  for (size_t k = 0; k < request.levels.size(); ++k) {
    Matrix &bound = estimate.quantiles[k];
    const double side = request.levels[k] - 0.5;
    bound = (side * (bound - estimate.values).array() < 0).select(estimate.values, bound);
  }
}

}  // namespace

IndexEstimator::IndexEstimator(const Model &model, const IndexPlan &plan, const HeldOutErrors &stations,
                               const Options &options, Feedback &feedback)
    : mPlan(plan),
      mOptions(options),
      mCalculator(plan, roundingOf(stations)),
      mRange(IndexRange::of(plan, model)),
      mPlaces(samplerOfPlaces(model, plan, mCalculator, stations, options.seed, feedback)),
      mCheck(IndexChecker{plan, mCalculator, mPlaces, mRange}.check(stations, options.confidence,
                                                                    model.calibration.allowance, feedback)) {}

void IndexEstimator::calibrateAreas(const HeldOutErrors &groups, Feedback &feedback) {
  const ErrorScores scores = errorScoresOf(groups).ofGroups(groups.groups);
  const auto count = static_cast<double>((scores.information > 0).rowwise().any().count());
  const bool areEnough = count >= HeldOutErrors::kFewestStations;
  mAreas.emplace(mPlan, mCalculator,
                 areEnough ? Persistence::fit(scores, mPlan.slices, mPlan.cycles, feedback) : persistence(),
                 nullptr, mOptions.seed);
  const double worth = std::max<double>(count, HeldOutErrors::kFewestStations);
  mAreaFactor = std::max(1.0, mCheck.factor) * std::sqrt(worth / (worth - 2));
}

template <typename Visit>
void IndexEstimator::forEachStrip(const IndexSampler &sampler, const Distribution &slices, Index places,
                                  const Visit &visit) const {
  constexpr Index kPlacesAtOnce =
      8 * kStripPlaces;  // a column's entries lie together, so fewer would read slowly
  const bool isLinear = mPlan.definition.isLinear();
  const Matrix *held = slices.heldValues();
  const Matrix computed = held || !isLinear ? Matrix() : slices.mean(), &means = held ? *held : computed;
  for (Index start = 0; start < places; start += kPlacesAtOnce) {
    const Index size = std::min(kPlacesAtOnce, places - start);
    const LatentCurves curves = slices.latent(start, size),
                       known = isLinear ? LatentCurves::of(means.middleRows(start, size)) : LatentCurves();
    for (Index first = 0; first < size; first += kStripPlaces)
      visit(start + first, std::min(kStripPlaces, size - first),
            sampler.draw(curves, known, first, mOptions.hasBottom ? 0 : 1));
  }
}

IndexEstimate IndexEstimator::ofPlaces(const Distribution &slices, Index count,
                                       const IndexRequest &request) const {
  IndexEstimate estimate = IndexEstimate::blank(count, mPlan.outputs(), request);
  forEachStrip(mPlaces, slices, count, [&](Index first, Index size, IndexDraws draws) {
    summariseDraws(compareDraws(mPlan, std::move(draws), kLeastYears), mRange, mCheck.factor, request, first,
                   size, estimate);
  });
  widenToValues(request, estimate);
  return estimate;
}

IndexDraws IndexEstimator::meanOverNodes(const IndexSampler &sampler, const AreaMean &area) const {
  IndexDraws sums(mPlan.periods.size(), Strip::Zero(kStripPlaces, IndexSampler::drawsFor(mPlan))),
      shares = sums;
  forEachStrip(sampler, area.places.value(), area.weights.size(),
               [&](Index first, Index count, IndexDraws draws) {
                 StripColumn weights = StripColumn::Zero();
                 weights.head(count) = area.weights.segment(first, count).cast<float>();
                 for (size_t k = 0; k < draws.size(); ++k) {
                   shares[k] += takeOutGaps(draws[k]).colwise() * weights;
                   sums[k] += draws[k].colwise() * weights;
                 }
               });
  for (size_t k = 0; k < sums.size(); ++k)
    sums[k].row(0) = (sums[k].colwise().sum() / shares[k].colwise().sum()).eval();
  return sums;
}

IndexEstimate IndexEstimator::ofArea(const AreaMean &area, AreaIndex kind,
                                     const IndexRequest &request) const {
  IndexEstimate estimate = IndexEstimate::blank(1, mPlan.outputs(), request);
  if (!area.places) return estimate;
  IndexRange range = mRange;
  IndexDraws draws;
  // Above an uneven bottom, the mean curve's deep slices stand for only a part of the area.
  if (mPlan.definition.isLinear() ? !mOptions.hasBottom : kind == AreaIndex::OfMeanCurve) {
    forEachStrip(mAreas.value(), area.distribution, 1,
                 [&](Index, Index, IndexDraws own) { draws = std::move(own); });
  } else {
    range.isWhole = false;
    draws = meanOverNodes(mAreas.value(), area);
    const IndexDraws ofPlaces = meanOverNodes(mPlaces, area);
    const auto kept = static_cast<float>(std::min(1.0, std::hypot(area.errorRatio, mCheck.standardisedBias)));
    for (size_t k = 0; k < draws.size(); ++k)
      draws[k] = DrawMoments::of(ofPlaces[k]).mean[0] + kept * (draws[k] - DrawMoments::of(draws[k]).mean[0]);
  }
  summariseDraws(compareDraws(mPlan, std::move(draws), kLeastYears), range, mAreaFactor, request, 0, 1,
                 estimate);
  widenToValues(request, estimate);
  return estimate;
}

}  // namespace curvekrige
