#include "curvekrige/prediction/sharedparts.h"

#include "curvekrige/kernels/linalg.h"
#include "curvekrige/laws/law.h"
#include "curvekrige/laws/monotonelaw.h"

namespace curvekrige {

Targets locateFor(const Model &model, Points points, const Matrix &fixed) {
  Matrix drift = design(model.drift, sideBySide(points, fixed));
  return model.network->locate(std::move(points), std::move(drift), fixed);
}

std::pair<Index, Index> spanOfWeight(const Eigen::RowVectorXd &weight) {
  Index first = 0, end = weight.size();
  while (first < end && weight[first] == 0) ++first;
  while (first < end && weight[end - 1] == 0) --end;
  return {first, end - first};
}

Matrix surfaceAtStations(const Model &model) {
  return model.surface.design(sideBySide(model.network->stations(), model.covariates.fixed));
}

Vector surfaceVariances(const Gam &surface, const Matrix &rest) {
  const Matrix squares = product(rest, surface.inverse).cwiseProduct(rest);
  return product(squares, Vector::Ones(squares.cols()));
}

Matrix varyingVariances(const std::vector<Matrix> &rests, const Matrix &covariances) {
  const Index size = std::ssize(rests);
  Matrix variances = Matrix::Zero(rests[0].rows(), rests[0].cols());
  for (Index k = 0; k < size; ++k)
    variances += rests[k].cwiseProduct(combineFeatures(rests, covariances.middleRows(k * size, size)));
  return variances;
}

Distribution distributionFrom(const Model &model, const Vector &slices, CentresAndDeviations own,
                              const CentresAndDeviations &along, Vector traceVariance) {
  std::shared_ptr<const Law> law;
  if (!model.direction.isEmpty()) {
    law = std::make_shared<DirectionLaw>(model, own.centres, along.centres, own.deviations, along.deviations);
  } else {
    law = std::make_shared<NormalLaw>(model, std::move(own.centres), std::move(own.deviations));
    if (model.monotony != Monotony::None)
      law = std::make_shared<MonotoneLaw>(law, risingOrder(slices, model.monotony));
  }
  return {model, law, std::move(traceVariance)};
}

}  // namespace curvekrige
