#include "curvekrige/zoning/labelling.h"

#include <atomic>

#include "curvekrige/core/parallel.h"
#include "curvekrige/zoning/squares.h"

namespace curvekrige {
namespace {

constexpr float kNeighbourPrice = 1.5, kMostCost = 8;
constexpr int kMostSweeps = 12;
constexpr Index kRowsATask = 32;

class Labeller {
public:
  Labeller(const CellScores &cells, const Matrix &centres, const Feedback &feedback)
      : mCells(cells),
        mCentres(centres.transpose().cast<float>()),
        mFeedback(feedback),
        mLabels(cells.isKnown.size()) {}

  // Sums down each column first, so that the work grows with the radius and not with its square.
  void takeNearest(Index radius) {
    parallelFor(mCells.rows, mFeedback, [&](Index row) {
      Eigen::Array<float, kCellComponents, Eigen::Dynamic> sums =
          decltype(sums)::Zero(kCellComponents, mCells.columns);
      Eigen::ArrayXf counts = Eigen::ArrayXf::Zero(mCells.columns);
      for (Index y = std::max<Index>(0, row - radius); y <= std::min(mCells.rows - 1, row + radius); ++y) {
        sums += mCells.steps.middleCols(y * mCells.columns, mCells.columns).cast<float>();
        counts += Eigen::ArrayX<std::uint8_t>::Map(&mCells.isKnown[y * mCells.columns], mCells.columns)
                      .cast<float>();
      }
      Eigen::ArrayXf distances(mCentres.cols());
      for (Index x = 0; x < mCells.columns; ++x) {
        if (!mCells.isKnown[row * mCells.columns + x]) continue;
        const Index first = std::max<Index>(0, x - radius),
                    count = std::min(mCells.columns, x + radius + 1) - first;
        measure(sums.middleCols(first, count).rowwise().sum() / counts.segment(first, count).sum(),
                distances);
        mLabels[row * mCells.columns + x] = labelOfLeast(distances);
      }
    });
  }

  // A cell that no firm label reaches keeps its own.
  void regrowBorders(Index radius) {
    const Index firmRadius = (radius + 1) / 2;
    CellLabels firm(mLabels.size()), next;
    forEachKnown([&](Index cell) {
      bool agrees = true;
      forSquareAround(mCells, cell, firmRadius, [&](Index other) {
        agrees = agrees && (mLabels[other] == mLabels[cell] || !mLabels[other]);
      });
      if (agrees) firm[cell] = mLabels[cell];
    });
    for (Index step = 0; step <= firmRadius + radius; ++step, firm.swap(next)) {
      next = firm;
      forEachKnown([&](Index cell) {
        if (firm[cell]) return;
        float least = std::numeric_limits<float>::infinity();
        forSquareAround(mCells, cell, 1, [&](Index other) {
          if (!firm[other]) return;
          const float distance = firm[other] == mLabels[cell]
                                     ? -1
                                     : (mCentres.col(firm[other] - 1) - mCells.at(cell)).square().sum();
          if (distance < least) least = distance, next[cell] = firm[other];
        });
      });
    }
    forEachKnown([&](Index cell) { mLabels[cell] = firm[cell] ? firm[cell] : mLabels[cell]; });
  }

  // No two cells of one quarter of a chequerboard are neighbours, so the threads do not matter.
  bool moveBorders(float variance) {
    std::atomic<bool> hasMoved = false;
    for (const Index quarter : {0, 1, 2, 3}) {
      parallelChunks((mCells.rows + 1 - quarter / 2) / 2, kRowsATask, mFeedback,
                     [&](Index first, Index count) {
                       Eigen::ArrayXf costs(mCentres.cols());
                       for (Index row = 2 * first + quarter / 2; row < 2 * (first + count); row += 2)
                         for (Index column = quarter % 2; column < mCells.columns; column += 2)
                           if (reconsider(row * mCells.columns + column, variance, costs)) hasMoved = true;
                     });
    }
    return hasMoved;
  }

  CellLabels take() { return std::move(mLabels); }

private:
  static std::uint8_t labelOfLeast(const Eigen::ArrayXf &costs) {
    return static_cast<std::uint8_t>(std::ranges::min_element(costs) - costs.begin() + 1);
  }

  void measure(const CellScore &scores, Eigen::ArrayXf &distances) const {
    for (Index k = 0; k < mCentres.cols(); ++k) distances[k] = (mCentres.col(k) - scores).square().sum();
  }

  template <typename Visit>
  void forEachKnown(const Visit &visit) {
    parallelChunks(std::ssize(mLabels), kRowsATask * mCells.columns, mFeedback,
                   [&](Index first, Index count) {
                     for (Index cell = first; cell < first + count; ++cell)
                       if (mCells.isKnown[cell]) visit(cell);
                   });
  }

  bool reconsider(Index cell, float variance, Eigen::ArrayXf &costs) {
    const std::uint8_t own = mLabels[cell];
    bool isAtBorder = false;
    forSquareAround(mCells, cell, 1,
                    [&](Index other) { isAtBorder |= mLabels[other] && mLabels[other] != own; });
    if (!own || !isAtBorder) return false;
    measure(mCells.at(cell), costs);
    costs = ((costs - costs.minCoeff()) / (2 * variance)).min(kMostCost);
    forSquareAround(mCells, cell, 1, [&](Index other) {
      if (other != cell && mLabels[other]) costs[mLabels[other] - 1] -= kNeighbourPrice;
    });
    if (!(costs.minCoeff() < costs[own - 1])) return false;
    mLabels[cell] = labelOfLeast(costs);
    return true;
  }

  const CellScores &mCells;
  Eigen::Array<float, kCellComponents, Eigen::Dynamic> mCentres;
  Quiet mFeedback;
  CellLabels mLabels;
};

}  // namespace

CellLabels labelCells(const CellScores &cells, const Matrix &centres, Index radius, double variance,
                      Feedback &feedback) {
  Labeller labeller(cells, centres, feedback);
  labeller.takeNearest(radius);
  feedback.progress(0.3);
  if (radius > 0) labeller.regrowBorders(radius);
  // A step of the scores is the least variance there is.
  for (int sweep = 0;
       sweep < kMostSweeps && labeller.moveBorders(static_cast<float>(std::max(variance, 1.0))); ++sweep)
    feedback.progress(0.6 + 0.4 * sweep / kMostSweeps);
  return labeller.take();
}

}  // namespace curvekrige
