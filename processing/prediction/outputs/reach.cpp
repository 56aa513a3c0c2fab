#include "processing/prediction/outputs/reach.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"
#include "processing/common/text.h"
#include "processing/input/data/distance.h"
#include "processing/report/page.h"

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

Index NetworkReach::trim(Tile &tile) const {
  const Indices far = farOnes(tile.xy);
  for (Eigen::MatrixXf &stack : tile.values)
    if (stack.cols() > 0) stack(far, Eigen::all).setConstant(std::numeric_limits<float>::quiet_NaN());
  return std::ranges::count_if(
      far, [&](Index row) { return tile.kept.empty() || std::ranges::binary_search(tile.kept, row); });
}

void NetworkReach::log(Index trimmed, Index cells, const Crs &stationCrs, Feedback &feedback) const {
  const QString message =
      tr("%1 of the %2 cells are left out, being further than %3 from every station. TRIM_DISTANCE changes "
         "that.")
          .arg(QString::number(trimmed), QString::number(cells),
               (formatNumber(mDistance, 3) + ' ' + distanceUnit(mSpace, stationCrs)).trimmed());
  10 * trimmed > 9 * cells ? logWarning(feedback, message) : logInfo(feedback, message);
}

}  // namespace curvekrige
