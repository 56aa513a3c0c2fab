// The quick medians and tallies against sorting and counting.
#include "curvekrige/robust/medians.h"

#include "curvekrige/kernels/gappy.h"
#include "tests/engine/support/fields.h"

namespace curvekrige {

using namespace support;

namespace {

double medianBySorting(const Matrix &values) {
  std::vector<double> known(values.data(), values.data() + values.size());
  std::erase_if(known, [](double value) { return std::isnan(value); });
  std::ranges::sort(known);
  return known.empty() ? kNoData : (known[(known.size() - 1) / 2] + known[known.size() / 2]) / 2;
}

Matrix withShareMissing(const Matrix &values, double share) {
  return (uniform(values.rows(), values.cols(), 9).array() < share).select(kNoData, values);
}

}  // namespace

TEST(Medians, AreThoseOfSortingAtAnySizeAndWithTies) {
  for (const Index columns : {1, 2, 9, 16, 17, 100, 5501}) {
    const Matrix smooth = normal(37, columns, 1);
    Matrix rising = smooth;
    std::sort(rising.data(), rising.data() + rising.size());
    for (const Matrix &whole : {smooth, rising, Matrix(smooth.array().round()), Matrix(smooth.cwiseMax(1))}) {
      for (const double share : {0.0, 0.3, 0.9}) {
        const Matrix values = withShareMissing(whole, share);
        if (values.array().isNaN().all() || (columns > 100 && share != 0.3)) continue;
        EXPECT_EQ(medianOf(values), medianBySorting(values));
        const Vector centres = normal(37, 1, 2), medians = rowMedians(values, 2),
                     counts = countsByRow(values);
        EXPECT_EQ(robustDeviation(values, centres),
                  medianBySorting((values.colwise() - centres).cwiseAbs()) / 0.6745);
        for (Index i = 0; i < values.rows(); ++i)
          EXPECT_TRUE(counts[i] < 2 ? std::isnan(medians[i]) : medians[i] == medianBySorting(values.row(i)));
      }
    }
  }
  EXPECT_TRUE(std::isnan(medianOf(Matrix::Constant(500, 500, kNoData))));
}

TEST(Tallies, SkipGapsInAnyBlock) {
  const Matrix whole = withShareMissing(normal(203, 1500, 1), 0.3);
  for (const Index rows : {203, 101, 1}) {
    const auto values = whole.topRows(rows);
    const auto isGap = values.array().isNaN();
    const Tally tally = tallyOf(values, 2);
    EXPECT_EQ(tally.count, (!isGap).count());
    EXPECT_NEAR(tally.sum, isGap.select(0, values.array() - 2).sum(), 1e-6);
    EXPECT_NEAR(tally.squares, isGap.select(0, values.array() - 2).square().sum(), 1e-5);
    EXPECT_EQ(tally.lowest, isGap.select(kInfinity, values).minCoeff());
    EXPECT_EQ(tally.highest, isGap.select(-kInfinity, values).maxCoeff());
    EXPECT_TRUE(countsByRow(values) == Vector((!isGap).cast<double>().rowwise().sum()));
    EXPECT_TRUE(countsByColumn(values) == Vector((!isGap).cast<double>().colwise().sum()));
  }
}

}  // namespace curvekrige
