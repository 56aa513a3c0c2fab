#include "processing/input/terrain/relief.h"

namespace curvekrige::input {
namespace {

// Whole tiles of most files, so none is unpacked twice.
constexpr int kRowsARead = 512, kColumnsARead = 2048;
// Round choices: land is low up to this height, and this slope across the cell that touches the water.
constexpr double kLowLand = 20, kShoreSlope = 0.05;

constexpr double kLowerBesideNoData = 3;  // which is more often a border

enum class Water { None, Shown, NoData };

/// Of the cells in each block.
struct Tally {
  double sum = 0;  // of the land, which lies above zero
  float depths = 0, lowestLand = std::numeric_limits<float>::infinity(), deepest = 0;
  int land = 0, zeros = 0, below = 0, cells = 0;

  void add(double height) {
    ++cells;
    if (height > 0) {
      ++land;
      sum += height;
      lowestLand = std::min(lowestLand, static_cast<float>(height));
    } else if (height == 0) {
      ++zeros;
    } else if (height < 0) {
      ++below;
      depths += static_cast<float>(height);
      deepest = std::min(deepest, static_cast<float>(height));
    }
  }
  Water water() const {
    return 2 * land >= cells                     ? Water::None
           : 2 * (zeros + below) >= cells - land ? Water::Shown
                                                 : Water::NoData;
  }
};

struct Tallies {
  int columns, rows;
  std::vector<Tally> all;

  Tally &at(int column, int row) { return all[Index{row} * columns + column]; }
  /// A block and the eight around it.
  template <typename Visit>
  void around(Index place, const Visit &visit) const {
    const Index column = place % columns, row = place / columns;
    for (Index j = std::max<Index>(0, row - 1); j <= std::min<Index>(rows - 1, row + 1); ++j)
      for (Index i = std::max<Index>(0, column - 1); i <= std::min<Index>(columns - 1, column + 1); ++i)
        visit(j * columns + i);
  }
};

int nextMultiple(int position, int step) { return position + step - (position % step + step) % step; }

Tallies tallied(const RasterSampler &raster, const QRect &window, QSize block, const Feedback &feedback) {
  Tallies tallies{(window.width() + block.width() - 1) / block.width(),
                  (window.height() + block.height() - 1) / block.height(),
                  {}};
  tallies.all.resize(Index{tallies.columns} * tallies.rows);
  for (int top = window.top(); top <= window.bottom(); top = nextMultiple(top, kRowsARead)) {
    for (int left = window.left(); left <= window.right(); left = nextMultiple(left, kColumnsARead)) {
      const QRect part = window & QRect(QPoint(left, top), QPoint(nextMultiple(left, kColumnsARead) - 1,
                                                                  nextMultiple(top, kRowsARead) - 1));
      const Vector cells = raster.cells({&part, 1}, feedback);
      std::vector<int> blocks;
      for (int column = left; column <= part.right(); ++column)
        blocks.push_back((column - window.left()) / block.width());
      Index next = 0;
      for (int row = top; row <= part.bottom(); ++row) {
        const int blockRow = (row - window.top()) / block.height();
        for (const int column : blocks) tallies.at(column, blockRow).add(cells[next++]);
      }
    }
    raster.release();
  }
  return tallies;
}

/// 1 where a large body of such water meets low land, 2 in the rest of that body, and else 0.
Eigen::ArrayXXf seaOf(const Tallies &tallies, Water water, double lowLand, double leastBlocks) {
  Eigen::ArrayXXf sea = Eigen::ArrayXXf::Zero(tallies.columns, tallies.rows);
  std::vector<bool> isLeft;
  isLeft.reserve(tallies.all.size());
  for (const Tally &tally : tallies.all) isLeft.push_back(tally.water() == water);
  for (Index start = 0; start < sea.size(); ++start) {
    if (!isLeft[start]) continue;
    isLeft[start] = false;
    Indices body{start}, coast;
    double shore = 0;
    for (size_t next = 0; next < body.size(); ++next) {
      float lowest = std::numeric_limits<float>::infinity();
      tallies.around(body[next], [&](Index other) {
        lowest = std::min(lowest, tallies.all[other].lowestLand);
        if (isLeft[other]) body.push_back(other);
        isLeft[other] = false;
      });
      shore += std::isfinite(lowest) ? 1 : 0;
      if (lowest <= lowLand || (std::isfinite(lowest) && tallies.all[body[next]].below > 0))
        coast.push_back(body[next]);
    }
    // A border may cross a low valley here and there.
    if (static_cast<double>(body.size()) < leastBlocks || 10 * static_cast<double>(coast.size()) <= shore)
      continue;
    for (const Index place : body) sea(place) = 2;
    for (const Index place : coast) sea(place) = 1;
  }
  return sea;
}

}  // namespace

Relief readRelief(const RasterSampler &raster, const QRect &window, const GroundGrid &layout, double leastSea,
                  const Feedback &feedback) {
  const Tallies tallies = tallied(raster, window, layout.block, feedback);
  const double cell = layout.height / layout.block.height(), lowLand = kLowLand + kShoreSlope * cell,
               leastBlocks = leastSea * leastSea / (layout.widths[layout.widths.size() / 2] * layout.height);
  Eigen::ArrayXXf sea = seaOf(tallies, Water::Shown, lowLand, leastBlocks);
  const bool isShown = (sea > 0).any();
  if (!isShown) sea = seaOf(tallies, Water::NoData, lowLand / kLowerBesideNoData, leastBlocks);
  const bool hasSea = (sea > 0).any();
  GroundGrid coast = layout;
  coast.values = (sea == 1).cast<float>();
  Relief relief{coast, coast, hasSea ? coast.distances() : GroundGrid(), hasSea && !isShown};
  if (isShown) relief.seaDistances.values = (sea > 0).select(0, relief.seaDistances.values);
  // Zeros far below all land stand for no-data.
  const bool areZerosGround =
      hasSea || std::ranges::min(tallies.all, {}, &Tally::lowestLand).lowestLand <= lowLand;
  for (Index place = 0; const Tally &tally : tallies.all) {
    const int low = tally.below + (areZerosGround ? tally.zeros : 0), count = tally.land + low;
    const double mean = (tally.sum + (hasSea ? 0 : tally.depths)) / count;
    const double lowest = low == 0 ? tally.lowestLand : hasSea ? 0 : tally.deepest;
    relief.means.values(place) = static_cast<float>(count > 0 ? mean : kNoData);
    relief.lowest.values(place++) = static_cast<float>(count > 0 ? lowest : kNoData);
  }
  return relief;
}

}  // namespace curvekrige::input
