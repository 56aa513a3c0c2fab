#include "curvekrige/prediction/patchtables.h"

#include <span>

#include "curvekrige/core/parallel.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/prediction/localfeatures.h"
#include "curvekrige/prediction/sharedparts.h"

namespace curvekrige {
namespace {

/// Makes tables a few stations at a time, so that no record is copied whole in double precision.
struct Tabulator {
  const Model &model;
  const Vector &slices;
  const ColumnPooling &pooling;
  const Feedback &feedback;

  Matrix atSlices(const ConstMatrixRef &byTime) const { return interpolate(byTime, model.times, slices); }
  Matrix pooled(const Matrix &bySlice) const { return pooling ? pooling(bySlice) : bySlice; }

  /// `rowsOf(first, count)` gives those rows, with a column for each slice. A patch weighs few of them if
  /// `isSparse`, and always in neighbourhoods.
  SingleTable table(Index rows, bool isSparse, const std::function<Matrix(Index, Index)> &rowsOf) const {
    constexpr Index kRowsAtOnce = 32;
    const auto part = [&](Index first, Index count) {
      return pooling ? pooling(rowsOf(first, count)) : rowsOf(first, count);
    };
    const Index columns = part(0, 1).cols();
    const bool flips = isSparse || model.network->isLocal();
    SingleTable result{Singles(flips ? columns : rows, flips ? rows : columns), flips};
    Quiet quiet(feedback);
    parallelChunks(rows, kRowsAtOnce, quiet, [&](Index first, Index count) {
      if (flips)
        result.values.middleCols(first, count) = transposed(part(first, count)).cast<float>();
      else
        result.values.middleRows(first, count) = part(first, count).cast<float>();
    });
    return result;
  }
};

bool isLevel(const Block &block) { return (block.weight.array() == block.weight[0]).all(); }

/// How many blocks before this one are components that count as much as it does.
size_t componentsBefore(const std::vector<Block> &blocks, size_t index) {
  const Block &rest = blocks[index];
  const auto isOne = [&](const Block &block) {
    return block.loadings.size() > 0 && block.basis == rest.basis &&
           block.process.sets == rest.process.sets && block.data->cols() == block.loadings.rows() &&
           block.weight == rest.weight;
  };
  size_t count = 0;
  while (count < index && isOne(blocks[index - count - 1])) ++count;
  return count;
}

/// Whether the data of `rest` and of the components add up to those of `whole`, to a float's precision.
bool addUpTo(const Block &whole, const Block &rest, std::span<const Block> components) {
  if (whole.data == rest.data || whole.basis != rest.basis || whole.data->rows() != rest.data->rows())
    return false;
  for (Index t = 0; t < whole.data->cols(); ++t) {
    Vector left = whole.data->col(t) - rest.data->col(t);
    const double size = whole.data->col(t).norm() + rest.data->col(t).norm();
    for (const Block &block : components)
      for (Index k = 0; k < block.loadings.rows(); ++k) left -= block.loadings(k, t) * block.data->col(k);
    if (!(left.norm() <= 1e-6 * size)) return false;
  }
  return true;
}

/// The block whose data serve for this one, and the number of components that those hold besides.
std::pair<size_t, size_t> sourceOf(const std::vector<Block> &blocks, size_t index) {
  const size_t count = isLevel(blocks[index]) ? componentsBefore(blocks, index) : 0;
  for (size_t b = 0; b < blocks.size() && count > 0; ++b)
    if (!isShort(blocks[b]) &&
        addUpTo(blocks[b], blocks[index], std::span(blocks).subspan(index - count, count)))
      return {b, count};
  return {index, 0};
}

CentreTables::Record recordOf(const Tabulator &tabulator, size_t index, const Matrix &data) {
  const Block &block = tabulator.model.blocks[index];
  const Eigen::RowVectorXd weight = tabulator.atSlices(block.weight.transpose());
  const std::pair span = spanOfWeight(weight);
  const Index first = span.first, count = span.second;
  CentreTables::Record record{{{index, isLevel(block) ? block.weight[0] : 1}}, tabulator.pooling ? 0 : first};
  if (count == 0) return record;
  record.values = tabulator.table(data.rows(), false, [&](Index row, Index rows) {
    Matrix values = block.basis->evaluate(data.middleRows(row, rows), tabulator.slices.segment(first, count));
    if (!isLevel(block)) values.array().rowwise() *= weight.segment(first, count).array();
    if (!tabulator.pooling || count == weight.size()) return values;
    Matrix whole = Matrix::Zero(rows, weight.size());
    whole.middleCols(first, count) = values;
    return whole;
  });
  return record;
}

}  // namespace

bool isShort(const Block &block) {
  return block.loadings.size() > 0 || 2 * block.basis->size() < block.data->rows();
}

CentreTables::CentreTables(const Model &model, const Vector &slices, const ColumnPooling &pooling,
                           const Feedback &feedback) {
  const Tabulator tabulator{model, slices, pooling, feedback};
  Matrix level = Matrix::Zero(1, slices.size());
  curves.resize(0, slices.size());
  componentsTakenOff.resize(model.blocks.size());
  std::vector<const Matrix *> dataOf(model.blocks.size());
  for (size_t b = 0; b < model.blocks.size(); ++b) {
    const Block &block = model.blocks[b];
    const Eigen::RowVectorXd weight = tabulator.atSlices(block.weight.transpose());
    const auto weighted = [&](const ConstMatrixRef &coefficients) {
      return Matrix(block.basis->evaluate(coefficients, slices) * weight.asDiagonal());
    };
    if (block.offset.size() > 0) level += weighted(block.offset.transpose());
    if (isShort(block)) {
      const Index size = block.basis->size();
      curves = stacked(curves,
                       weighted(block.loadings.size() > 0 ? block.loadings : Matrix::Identity(size, size)));
      continue;
    }
    const auto [source, components] = sourceOf(model.blocks, b);
    dataOf[b] = model.blocks[source].data.get();
    componentsTakenOff[b] = components;
    const auto alike = std::ranges::find_if(records, [&](const Record &record) {
      const Block &other = model.blocks[record.blocks[0].first];
      return dataOf[record.blocks[0].first] == dataOf[b] && other.basis == block.basis && isLevel(other) &&
             isLevel(block) && other.weight[0] != 0;
    });
    if (alike != records.end())
      alike->blocks.emplace_back(b, block.weight[0]);
    else
      records.push_back(recordOf(tabulator, b, *dataOf[b]));
  }
  if (!model.surface.isEmpty()) curves = stacked(curves, tabulator.atSlices(model.surface.coefficients));
  offset = tabulator.pooled(level);
  curves = tabulator.pooled(curves);
}

ErrorTables::ErrorTables(const Model &model, const Vector &slices, const LocalFeatures *local,
                         const ColumnPooling &pooling, const Feedback &feedback) {
  const Tabulator tabulator{model, slices, pooling, feedback};
  Matrix byTime(0, model.times.size());
  std::vector<double> sizes;
  for (const Block &block : model.blocks) {
    byTime = stacked(byTime, block.profile);
    for (Index a = 0; a < block.profile.rows(); ++a) {
      const double sill = block.process.model.at(a, a).sill();
      sizes.push_back(sill > 0 && std::isfinite(sill) ? sill : 1);
    }
  }
  if (!model.surface.isEmpty()) byTime = stacked(byTime, model.surface.noise.transpose());
  byTime = stacked(byTime, model.calibration.unexplained.transpose());
  sizes.resize(byTime.rows(), 1);
  usual = Vector::Map(sizes.data(), byTime.rows());
  const Eigen::RowVectorXd scale = tabulator.atSlices(model.calibration.scale.transpose());
  const Matrix variances =
      tabulator.pooled(usual.asDiagonal() * tabulator.atSlices(byTime) * scale.asDiagonal());
  // A power of two changes no digits, so a slice's errors do not depend on the other slices.
  if (const double largest = variances.maxCoeff(); largest > 0)
    unit = std::exp2(std::round(std::log2(largest) / 2));
  const double perSquare = 1 / (unit * unit);
  profiles = (perSquare * variances).cast<float>();

  const ObservationErrors &errors = model.errors;
  holes =
      (perSquare * tabulator.pooled(errors.varianceInHoles(model.times, slices).transpose())).cast<float>();
  if (errors.own) {
    own = tabulator.table(errors.own->rows(), true, [&](Index first, Index count) {
      return Matrix(perSquare * tabulator.atSlices(errors.own->middleRows(first, count)));
    });
    shared = tabulator.table(own.stations(), false, [&](Index first, Index count) {
      return Matrix((perSquare * tabulator.atSlices(errors.shared->middleRows(first, count))).cwiseSqrt());
    });
    if (Singles &values = shared.values; shared.isTransposed) {
      meanShared = Eigen::RowVectorXf::Zero(values.rows());
      for (const auto &station : values.colwise()) meanShared += station.transpose();
      meanShared /= static_cast<float>(values.cols());
      values.colwise() -= meanShared.transpose();
    } else {
      meanShared.resize(values.cols());
      for (Index t = 0; t < values.cols(); ++t) {
        meanShared[t] = static_cast<float>(values.col(t).cast<double>().mean());
        values.col(t).array() -= meanShared[t];
      }
    }
  }
  if (local) {
    ratios = tabulator.table(std::ssize(model.localVariance.stations), true, [&](Index first, Index count) {
      return Matrix(tabulator.atSlices(local->ratiosAtTimes(first, count)).array() - 1);
    });
    if (local->levels().size() > 0) levels = tabulator.pooled(local->levels().matrix().transpose());
  }
  for (const Matrix &feature : model.varying.features(model.covariates.varying))
    features.push_back(tabulator.table(feature.rows(), false, [&](Index first, Index count) {
      return tabulator.atSlices(feature.middleRows(first, count));
    }));
}

}  // namespace curvekrige
