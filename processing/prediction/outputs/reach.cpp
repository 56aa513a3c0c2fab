#include "processing/prediction/outputs/reach.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

// Nine stations in ten have three others within some distance. Among stations strewn at random, one place in
// ten thousand is further than 1.3 times that from all.
constexpr double kShare = 0.9, kFactor = 1.3;
constexpr Index kOthers = 3;

}  // namespace

NetworkReach::NetworkReach(const Model &model, std::optional<double> distance, const Feedback &feedback)
    : mSpace(model.space),
      mStations(selectRows(model.network->stations(),
                           model.errors.soundStations(model.network->stations().rows()))),
      mIndex(mStations) {
  std::vector<double> spans;
  for (Index i = 0; const Indices &others : nearestOthers(mStations, kOthers, feedback))
    spans.push_back((mStations.row(others.back()) - mStations.row(i++)).norm());
  mDistance = distance.value_or(kFactor * quantile(spans, kShare));
}

Indices NetworkReach::farOnes(const Matrix &xy) const {
  const Points places = mSpace.embed(xy);
  Indices far;
  std::vector<Neighbour> found;
  for (Index i = 0; i < places.rows(); ++i) {
    if (!places.row(i).allFinite()) continue;
    mIndex.find(places.row(i), {1, mDistance}, found);
    if (found.empty()) far.push_back(i);
  }
  return far;
}

}  // namespace curvekrige
