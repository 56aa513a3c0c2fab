// What a patch needs of the slices: tables with a column for each, which the patch's weights multiply.
//
// Each formula of model.h is a sum of products of something that depends on the place and something that
// depends on the slice. These are the latter, in single precision where they are as large as the record.
// Since they enter linearly, their columns may first be pooled into periods.
#pragma once

#include <functional>

#include "curvekrige/kernels/lowrank.h"
#include "curvekrige/model/model.h"

namespace curvekrige {

class LocalFeatures;

/// Turns a column for each slice into a table's columns, linearly. Without one, the columns are the slices.
using ColumnPooling = std::function<Matrix(const Matrix &)>;

/// Whether a block kriges so few columns that a patch predicts those, and has no need of the weights.
bool isShort(const Block &block);

struct CentreTables {
  /// The data of the blocks that are not short.
  struct Record {
    /// The blocks that krige these data, each with the share that its weights have in the sum.
    std::vector<std::pair<size_t, double>> blocks;
    Index first = 0;  ///< The column at which `values` start. Beyond them, the blocks have no weight
    SingleTable values;
  };

  /// `slices` lie among the model's times. With a `pooling`, there are the same records and curves as
  /// without.
  CentreTables(const Model &model, const Vector &slices, const ColumnPooling &pooling,
               const Feedback &feedback);

  std::vector<Record> records;
  /// By block. Where one kriges what the components of the blocks before it leave of a record, that record
  /// serves for it, and this is the number of those blocks. Its weights then take their scores off again.
  std::vector<size_t> componentsTakenOff;
  Matrix curves;  ///< The loadings of the short blocks in turn, and then the coefficients of the surface
  Eigen::RowVectorXd offset;
};

/// Deviations are over `unit`, and variances over its square, which keeps them within a float's range.
struct ErrorTables {
  /// A `pooling` must give means. `local` is null if the model has no local variance.
  ErrorTables(const Model &model, const Vector &slices, const LocalFeatures *local,
              const ColumnPooling &pooling, const Feedback &feedback);

  /// The variance that the local factor multiplies is a place's variances, each over its entry of `usual`,
  /// times `profiles`. They are the kriging variances, the surface's variance, and 1 for what is unexplained.
  Singles profiles;
  Vector usual;
  double unit = 1;
  Eigen::RowVectorXf holes;
  /// As in Kriging::Data. Empty without gaps.
  SingleTable own, shared;
  Eigen::RowVectorXf meanShared;
  SingleTable ratios;         ///< z² / s - 1 of localvariance.h
  Eigen::RowVectorXd levels;  ///< The usual prediction with its shift; empty unless the data are positive
  std::vector<SingleTable> features;  ///< Of the varying drift, at the stations
};

}  // namespace curvekrige
