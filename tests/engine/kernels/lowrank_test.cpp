#include "curvekrige/kernels/lowrank.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"
#include "tests/engine/support/fields.h"

namespace curvekrige {

using namespace support;

TEST(LowRank, GivesThePlainProductInEitherPrecisionAtAnyPlaces) {
  Indices rows;
  for (Index k = 0; k < 300; ++k) rows.push_back(2 * k);
  for (const Index rank : {5, 40, 200}) {
    const Matrix left = product(normal(200, rank, 1), normal(rank, 300, 2)), table = normal(600, 20, 3),
                 expected = product(left, selectRows(table, rows));
    const LowRankWeights compressed = LowRankWeights{{}, left, rows}.compressed(1e-5);
    EXPECT_EQ(compressed.basis.size() > 0, rank < 200);
    EXPECT_LT(distance(compressed.times(table), expected), 1e-8);
    for (const Indices &places : {Indices{7, 3}, sampleIndices(200, 100)}) {
      Singles found = Singles::Zero(std::ssize(places), 15);
      const SingleWeights some = SingleWeights(compressed).ofPlaces(places);
      some.addTo(found, {table.cast<float>()}, 5);
      some.addTo(found, {table.transpose().cast<float>(), true}, 5);
      EXPECT_LT(distance(found.cast<double>() / 2, selectRows(expected.rightCols(15), places)),
                1e-5 * rms(expected));
    }
  }
}

}  // namespace curvekrige
