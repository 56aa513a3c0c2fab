#include "curvekrige/filling/gaps.h"

#include "curvekrige/core/require.h"
#include "curvekrige/curves/basis.h"
#include "curvekrige/filling/filler.h"
#include "curvekrige/filling/messages.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

bool hasGaps(const Points &stations, const Vector &times, const Matrix &values) {
  requireCount(values.rows(), stations.rows(), "The values need a row per station");
  requireCount(values.cols(), times.size(), "The values need a column per time");
  requireValuesAtEachStation(values);
  return values.hasNaN();
}

}  // namespace

Matrix fillGaps(const Points &stations, const Vector &times, const Matrix &values, Feedback &feedback) {
  if (!hasGaps(stations, times, values)) return values;
  logFilling(values, times, {}, {}, feedback);
  return GapFiller(stations, times, values, {}, {}, boundsOf(values), feedback, usualBudget()).filled();
}

FilledRecord fillGapsWithErrors(const Points &stations, const Vector &times, const Matrix &values,
                                const std::vector<std::string> &labels, Feedback &feedback) {
  if (!hasGaps(stations, times, values)) return {values, Matrix::Zero(values.rows(), values.cols())};
  requireCountOrNone(std::ssize(labels), times.size(), "The labels need an entry per time");
  FillErrors errors;
  const GapFiller filler(stations, times, values, {}, {}, boundsOf(values), feedback, usualBudget(), &errors);
  logFilling(values, times, labels, errors.unsupported, feedback);
  return {filler.filled(), (errors.own + errors.shared).cwiseSqrt()};
}

Matrix bridgeGaps(const Matrix &values, const Vector &nodes, const Vector &times) {
  requireCount(values.cols(), nodes.size(), "The values need a column per node");
  Matrix result = Matrix::Constant(values.rows(), times.size(), kNoData);
  for (Index i = 0; i < values.rows(); ++i) {
    const Matrix row = values.row(i);
    Indices known;
    for (Index t = 0; t < row.size(); ++t)
      if (!std::isnan(row(t))) known.push_back(t);
    if (!known.empty())
      result.row(i) = interpolate(selectColumns(row, known), selectRows(nodes, known), times);
  }
  return result;
}

}  // namespace curvekrige
