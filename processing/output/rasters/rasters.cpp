#include "processing/output/rasters/rasters.h"

#include <QStorageInfo>
#include <atomic>
#include <filesystem>
#include <map>
#include <mutex>

#include "curvekrige/core/parallel.h"
#include "processing/output/grid/rasterlimits.h"
#include "processing/output/rasters/rasterstack.h"
#include "processing/output/rasters/tiling.h"

namespace curvekrige {
namespace {

using Stacks = std::vector<std::unique_ptr<RasterStack>>;

constexpr Index kTileValues = 1 << 20;

Index totalBands(const Stacks &stacks) {
  Index bands = 0;
  for (const auto &stack : stacks) bands += stack->bands();
  return bands;
}

void checkRoom(const Grid &grid, const Stacks &stacks, int blockSide) {
  const auto padded = [&](double length) { return std::ceil(length / blockSide) * blockSide; };
  const double bandBytes = 4 * padded(grid.part.width()) * padded(grid.part.height());
  const auto refuseSize = [&](double bytes, const QString &limit) {
    refuse(tr("The rasters have %1 cells and %2 bands in all, and need %3. %4 Set a larger PIXEL_SIZE, a "
              "smaller EXTENT or fewer SLICES, or split the job with TILE.")
               .arg(formatCount(1.0 * grid.part.width() * grid.part.height()),
                    formatCount(static_cast<double>(totalBands(stacks))), formatBytes(bytes), limit));
  };
  const double total = bandBytes * static_cast<double>(totalBands(stacks));
  if (total > kMostBytes) refuseSize(total, tr("The limit is %1.").arg(formatBytes(kMostBytes)));
  std::map<QString, double> needed;  // by disk
  for (const auto &stack : stacks) {
    for (const QString &place : stack->places()) {
      // In a chroot, Qt may know neither the disk nor its free space.
      const QString disk = QStorageInfo(place).rootPath();
      const double bytes = needed[disk] += bandBytes * stack->bands();
      std::error_code error;
      const auto space = std::filesystem::space(QFile::encodeName(place).toStdString(), error);
      const auto free = static_cast<double>(space.available);
      if (!error && space.capacity > 0 && bytes > free)
        refuseSize(bytes,
                   tr("The disk at %1 has %2 free.").arg(disk.isEmpty() ? place : disk, formatBytes(free)));
    }
  }
}

/// The blocks that threads are filling: at most one more than there are threads.
class OpenBlocks {
public:
  OpenBlocks(Index size, Index tiles) : mSize(size), mTiles(tiles) {}

  /// The block's cells, band after band, all no data at first.
  float *enter(Index block) {
    Block *entered = nullptr;
    {
      const std::lock_guard lock(mMutex);
      entered = &mBlocks[block];
    }
    std::call_once(entered->made, [&] { entered->cells.setConstant(mSize, static_cast<float>(kNoData)); });
    return entered->cells.data();
  }

  /// Hands the cells to the thread that did the block's last tile, and nothing to the others.
  Eigen::VectorXf leave(Index block) {
    const std::lock_guard lock(mMutex);
    if (++mBlocks[block].done < mTiles) return {};
    return std::move(mBlocks.extract(block).mapped().cells);
  }

private:
  struct Block {
    std::once_flag made;
    Eigen::VectorXf cells;
    Index done = 0;
  };
  Index mSize, mTiles;
  std::mutex mMutex;
  std::map<Index, Block> mBlocks;
};

}  // namespace

bool isAnyWanted(const std::vector<RasterSpec> &specs) {
  return std::any_of(specs.begin(), specs.end(), [&](const RasterSpec &spec) {
    return std::ranges::any_of(spec.outputs, &Destination::isWanted);
  });
}

RasterWriter::RasterWriter(Grid grid, std::vector<RasterSpec> specs, Feedback &feedback)
    : mGrid(std::move(grid)) {
  for (RasterSpec &spec : specs)
    mStacks.push_back(std::make_unique<RasterStack>(mGrid, std::move(spec), feedback));
  mBlockSide = Tiling::blockSideFor(mGrid, totalBands(mStacks));
  checkRoom(mGrid, mStacks, mBlockSide);
}

RasterWriter::~RasterWriter() = default;

void RasterWriter::write(Feedback &feedback, const std::function<void(Tile &)> &fill, Index tileCells) {
  const Index bands = totalBands(mStacks), blockCells = Index{mBlockSide} * mBlockSide;
  if (bands == 0) return;
  const Tiling tiling(mGrid, mBlockSide, std::min(tileCells, kTileValues / bands));

  const bool converts =
      std::any_of(mStacks.begin(), mStacks.end(), [](const auto &stack) { return stack->isConverted(); });
  const double computed = converts ? 0.75 : 0.99;
  for (const auto &stack : mStacks) stack->open(mBlockSide, mVariogram);

  // No thread is set aside for writing: the one that completes a block writes it while the others compute.
  OpenBlocks blocks(blockCells * bands, tiling.tilesPerBlock());
  std::atomic<bool> hasCells = false;
  Phase computing(feedback, 0, computed);
  parallelFor(tiling.tileCount(), computing, [&](Index index) {
    const Index block = index / tiling.tilesPerBlock();
    float *band = blocks.enter(block);
    Tile tile{.cells = tiling.cells(index)};
    if (!tile.cells.empty()) tile.xy = cellCentres(mGrid, tile.cells);
    if (const Index count = tile.xy.rows(); count > 0) {
      hasCells = true;
      const std::vector<int> offsets = tiling.offsets(tile.cells);
      for (const auto &stack : mStacks) tile.values.emplace_back(count, stack->bands());
      fill(tile);
      for (size_t k = 0; k < mStacks.size(); ++k) {
        const Eigen::MatrixXf &values = tile.values.at(k);
        if (mStacks[k]->bands() == 0) continue;
        if (values.rows() != count || values.cols() != mStacks[k]->bands())
          throw std::logic_error("A tile has the wrong shape.");
        mStacks[k]->observe(values);
        for (Index column = 0; column < values.cols(); ++column, band += blockCells) {
          const float *from = values.col(column).data();
          for (const int offset : offsets) band[offset] = *from++;
        }
      }
    }
    Eigen::VectorXf whole = blocks.leave(block);
    if (whole.size() == 0) return;
    band = whole.data();
    for (const auto &stack : mStacks) {
      if (stack->bands() > 0) stack->writeBlocks(tiling.block(index), band);
      band += blockCells * stack->bands();
    }
  });
  if (!hasCells)
    logWarning(feedback,
               mGrid.mask.isNull()
                   ? tr("The rasters are empty: no cell has its centre where the stations' CRS is defined. "
                        "Check PIXEL_SIZE and EXTENT.")
                   : tr("The rasters are empty: no cell has its centre inside MASK. Lower PIXEL_SIZE."));

  for (const auto &stack : mStacks)
    for (const auto &other : mStacks) stack->shareScale(*other);
  double done = computed;
  for (const auto &stack : mStacks) {
    const double share = (1 - computed) * stack->bands() / static_cast<double>(bands);
    Phase finishing(feedback, done, done + share);
    stack->finish(finishing);
    done += share;
  }
  feedback.progress(1);
}

}  // namespace curvekrige
