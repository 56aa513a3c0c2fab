// From the simulator's slices at places to what the outputs hold: periods, areas, and nothing below a bottom.
#include "curvekrige/core/parallel.h"
#include "curvekrige/kernels/linalg.h"
#include "processing/simulation/model.h"

namespace curvekrige {

Matrix SimulationModel::draw(const Matrix &xy, Covariates covariates, const Feedback &feedback) const {
  const std::vector<StandIn> standIns =
      mHoles ? mHoles->mend(covariates, xy, feedback) : std::vector<StandIn>();
  Matrix values = simulator().simulate(xy, covariates, feedback);
  for (const StandIn &standIn : standIns) {
    const Simulator &other = mStandIns.at(standIn.predictor, [&] {
      Quiet quiet(feedback);
      return Simulator(mHoles.value().modelOf(standIn), standIn.predictor->slices(),
                       {options.draws.realisations, options.draws.seed, true}, quiet);
    });
    values = standIn.where.replicate(1, options.draws.realisations)
                 .select(other.simulate(xy, covariates, feedback), values);
  }
  return values;
}

void SimulationModel::cut(Matrix &values, const Vector &last) const {
  for (Index column = 0; column < values.cols() && last.size() > 0; ++column)
    values.col(column) =
        (last.array() >= mPlan.times[column % mPlan.times.size()]).select(values.col(column), kNoData);
}

Matrix SimulationModel::byPeriod(Matrix values, const Cover &cover) const {
  if (!mSums) return values;
  const Index count = mPlan.times.size(), periods = slices.times.size();
  Matrix totals(values.rows(), periods * options.draws.realisations);
  for (Index r = 0; r < options.draws.realisations; ++r)
    totals.middleCols(r * periods, periods) =
        mSums->totals(values.middleCols(r * count, count), false, cover);
  return totals;
}

Matrix SimulationModel::simulate(const Matrix &xy, const Feedback &feedback, const Matrix &fields) const {
  Matrix values = draw(xy, mSampler ? mSampler->at(xy, fields, true, feedback) : Covariates(), feedback);
  const Vector last = mBottom ? mBottom->at(xy, observed.sites.crs) : Vector();
  cut(values, last);
  return byPeriod(std::move(values), coverOf(mPlan.times, last));
}

AreaSetting SimulationModel::areaSetting() {
  constexpr double kFewestNodes = 100;  // a round choice: each node's own noise must average away
  return {mFitted.get(), mSampler ? &*mSampler : nullptr, mBottom, kFewestNodes, observed.sites.waters.get()};
}

Matrix SimulationModel::simulate(const AreaNodesOf &nodesOf, double &share, const Feedback &feedback) const {
  const AreaNodes nodes = nodesOf(mSampler ? &*mSampler : nullptr);
  Indices kept;
  for (Index i = 0; i < nodes.xy.rows(); ++i)
    if (nodes.weights[i] > 0 && nodes.xy.row(i).allFinite()) kept.push_back(i);
  const Index count = mPlan.times.size();
  Matrix sums = Matrix::Zero(1, count * options.draws.realisations), present = Matrix::Zero(1, count);
  Vector known = Vector::Zero(nodes.weights.size());
  struct Part {
    Matrix sums, present;
  };
  Quiet quiet(feedback);
  parallelInOrder(
      std::ssize(kept), simulator().batchSize(), quiet,
      [&](Index first, Index size) {
        const Indices rows(kept.begin() + first, kept.begin() + first + size);
        Matrix values = draw(selectRows(nodes.xy, rows), nodes.covariates.rows(rows), feedback);
        if (nodes.last.size() > 0) cut(values, nodes.last(rows));
        const Matrix hasValue = values.leftCols(count).array().isFinite().cast<double>();
        const Vector weights = nodes.weights(rows);
        known(rows) = weights.cwiseProduct(hasValue.rowwise().maxCoeff());
        values = values.array().isNaN().select(0, values);
        return Part{innerProducts(weights, values), innerProducts(weights, hasValue)};
      },
      [&](Index, const Part &part) {
        sums += part.sums;
        present += part.present;
      });
  share = known.sum() / nodes.weights.sum();
  Cover cover = coverOf(mPlan.times, nodes.last.array().isNaN().select(-kInfinity, nodes.last));
  if (nodes.last.size() > 0)
    cover = {innerProducts(known, cover.above) / known.sum(),
             innerProducts(known, cover.below) / known.sum()};
  return byPeriod(sums.cwiseQuotient(present.replicate(1, options.draws.realisations)), cover);
}

}  // namespace curvekrige
