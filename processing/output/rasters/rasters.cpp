#include "processing/output/rasters/rasters.h"

#include <QStorageInfo>
#include <atomic>
#include <cstring>
#include <map>
#include <mutex>

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/statistics.h"
#include "processing/common/system.h"
#include "processing/output/grid/rasterlimits.h"
#include "processing/output/rasters/rasterstack.h"
#include "processing/output/rasters/tiling.h"

namespace curvekrige {
namespace {

using Stacks = std::vector<std::unique_ptr<RasterStack>>;

// A tile should stay in the cache, but each has a cost of its own, which a few cells would not repay.
constexpr Index kTileValues = 1 << 20, kFewestTileCells = 64;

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
      // Rounded values usually shrink more than this.
      const bool shrinks = grid.storage.precision && grid.storage.compression != Storage::Compression::None &&
                           !stack->isConverted();
      const double bytes = needed[disk] += bandBytes * stack->bands() / (shrinks ? 3 : 1);
      const auto room = compat::freeBytes(place.toStdU16String());
      if (const auto free = static_cast<double>(room.value_or(0)); room && bytes > free)
        refuseSize(bytes,
                   tr("The disk at %1 has %2 free.").arg(disk.isEmpty() ? place : disk, formatBytes(free)));
    }
  }
}

struct Block {
  Eigen::VectorXf cells;  // band after band
  std::vector<char> isFilled;
  Index tilesDone = 0;
};

/// Into a block's cells. `offsets` are those of the rows.
void store(const Eigen::MatrixXf &values, const std::vector<int> &offsets, Block &block) {
  for (const int offset : offsets) block.isFilled[offset] = 1;
  constexpr size_t kRun = Tiling::kPatchSide;
  bool isInRuns = offsets.size() % kRun == 0;
  for (size_t k = 0; k < offsets.size() && isInRuns; ++k)
    isInRuns = k % kRun == 0 || offsets[k] == offsets[k - 1] + 1;
  float *band = block.cells.data();
  for (Index column = 0; column < values.cols(); ++column, band += block.isFilled.size()) {
    const float *from = values.col(column).data();
    if (isInRuns) {
      for (size_t run = 0; run < offsets.size(); run += kRun)
        std::memcpy(band + offsets[run], from + run, kRun * sizeof(float));
    } else {
      for (const int offset : offsets) band[offset] = *from++;
    }
  }
}

/// The blocks of one stack that threads are filling: at most one more than there are threads.
class OpenBlocks {
public:
  OpenBlocks(RasterStack &stack, const Tiling &tiling, int side, QSize size)
      : mStack(stack), mTiling(tiling), mSide(side), mSize(size) {}

  /// Of the tile numbered `tile`: a row of values for each of these cells.
  void add(Index tile, const Indices &cells, Eigen::MatrixXf &values) {
    mStack.settle(values);
    std::unique_lock lock(mMutex);
    Block &block = blockOf(tile);
    lock.unlock();
    store(values, mTiling.offsets(cells, mSide), block);
  }

  /// The thread that did a block's last tile writes it. The cells that no tile filled have no data.
  void leave(Index tile) {
    const QPoint place = mTiling.block(tile, mSide);
    if (place.x() * mSide >= mSize.width() || place.y() * mSide >= mSize.height()) return;
    std::unique_lock lock(mMutex);
    if (++blockOf(tile).tilesDone < mTiling.tilesPerBlock(mSide)) return;
    Block block = std::move(mBlocks.extract(tile / mTiling.tilesPerBlock(mSide)).mapped());
    lock.unlock();
    Indices empty = allIndices(std::ssize(block.isFilled));
    std::erase_if(empty, [&](Index cell) { return block.isFilled[cell] != 0; });
    for (Index band = 0; band < mStack.bands(); ++band)
      for (const Index cell : empty) block.cells[band * mSide * mSide + cell] = static_cast<float>(kNoData);
    mStack.writeBlocks(place, block.cells.data());
  }

private:
  Block &blockOf(Index tile) {
    const Index cells = Index{mSide} * mSide;
    Block &block = mBlocks[tile / mTiling.tilesPerBlock(mSide)];
    if (block.isFilled.empty()) block = {Eigen::VectorXf(cells * mStack.bands()), std::vector<char>(cells)};
    return block;
  }

  RasterStack &mStack;
  const Tiling &mTiling;
  int mSide;
  QSize mSize;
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

ValueRange RasterWriter::range(size_t spec) const { return mStacks.at(spec)->range(); }

void RasterWriter::write(Feedback &feedback, const std::function<void(Tile &)> &fill, Index tileCells) {
  const Index bands = totalBands(mStacks);
  if (bands == 0) return;
  const bool inPatches = tileCells == 0;
  const auto sideOf = [&](const RasterStack &stack) {
    return inPatches ? mBlockSide : Tiling::narrowedSide(mBlockSide, stack.bands());
  };
  Index cells = inPatches ? Index{Tiling::kPatchSide} * Tiling::kPatchSide
                          : std::min(tileCells, std::max(kFewestTileCells, kTileValues / bands));
  for (const auto &stack : mStacks) cells = std::min(cells, Index{sideOf(*stack)} * sideOf(*stack));
  const Tiling tiling(mGrid, mBlockSide, cells);

  const bool converts =
      std::any_of(mStacks.begin(), mStacks.end(), [](const auto &stack) { return stack->isConverted(); });
  const double computed = converts ? 0.75 : 0.99;
  // No thread is set aside for writing: the one that completes a block writes it while the others compute.
  std::map<size_t, OpenBlocks> blocks;
  for (size_t k = 0; k < mStacks.size(); ++k) {
    RasterStack &stack = *mStacks[k];
    stack.open(sideOf(stack), mVariogram);
    if (stack.bands() > 0) blocks.try_emplace(k, stack, tiling, sideOf(stack), mGrid.part.size());
  }
  std::atomic<bool> hasCells = false;
  Phase computing(feedback, 0, computed);
  parallelFor(tiling.tileCount(), computing, [&](Index index) {
    Indices wanted = tiling.cells(index);
    const std::vector<Indices> parts = inPatches ? tiling.patches(wanted) : std::vector<Indices>(1, wanted);
    if (inPatches) std::ranges::sort(wanted);
    for (const Indices &part : parts) {
      Tile tile{.cells = part};
      if (!tile.cells.empty()) tile.xy = cellCentres(mGrid, tile.cells);
      tile.kept = allIndices(tile.xy.rows());
      if (inPatches)
        std::erase_if(tile.kept,
                      [&](Index row) { return !std::ranges::binary_search(wanted, tile.cells[row]); });
      if (tile.kept.empty()) continue;
      if (tile.kept.size() == tile.cells.size()) tile.kept.clear();
      hasCells = true;
      for (const auto &stack : mStacks) tile.values.emplace_back(tile.xy.rows(), stack->bands());
      fill(tile);
      Indices written = tile.kept.empty() ? tile.cells : Indices();
      for (const Index row : tile.kept) written.push_back(tile.cells[row]);
      for (auto &[k, open] : blocks) {
        Eigen::MatrixXf &values = tile.values.at(k);
        if (values.rows() != tile.xy.rows() || values.cols() != mStacks[k]->bands())
          throw std::logic_error("A tile has the wrong shape.");
        if (!tile.kept.empty()) values = values(tile.kept, Eigen::all).eval();
        open.add(index, written, values);
      }
    }
    for (auto &entry : blocks) entry.second.leave(index);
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
    stack->finish(mStyle, finishing);
    done += share;
  }
  feedback.progress(1);
}

}  // namespace curvekrige
