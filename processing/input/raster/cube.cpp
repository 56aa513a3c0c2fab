#include "processing/input/raster/cube.h"

#include <qgsprocessingutils.h>

#include "processing/common/text.h"

namespace curvekrige::input {

Cube::Cube(RasterSeries &series, const QRect &window, const BandWeights &weights, Feedback &feedback)
    : mWindow(window),
      mSlices(std::ssize(weights)),
      mFile(QgsProcessingUtils::tempFolder() + "/covariate-XXXXXX") {
  constexpr Index kFewestSlices = 16;  // so that reading a row of a tile is worth its call
  const Index width = window.width(), total = width * window.height() * mSlices;
  if (total <= kValuesAStep) {
    mWhole = series.pool({&window, 1}, weights, feedback);
    return;
  }
  const auto height = static_cast<int>(
      std::clamp<Index>(kValuesAStep / width / std::min(mSlices, kFewestSlices), 1, window.height()));
  const Index step = std::max<Index>(1, kValuesAStep / width / height);
  const auto check = [&](bool isDone) {
    if (isDone) return;
    refuse(tr("The covariate '%1' needs %2 MB in %3, which cannot be written (%4). Make room there, set "
              "another temporary folder, "
              "or map a smaller EXTENT or fewer SLICES.")
               .arg(series.reference().name, QString::number(total * 8 / 1'000'000),
                    QgsProcessingUtils::tempFolder(), mFile.errorString()));
  };
  check(static_cast<QIODevice &>(mFile).open(QIODevice::ReadWrite | QIODevice::Unbuffered));
  qint64 offset = 0;
  for (Index first = 0; first < mSlices; first += step) {
    for (int top = window.top(); top <= window.bottom(); top += height) {
      const Piece &piece =
          mPieces.emplace_back(Piece{QRect(window.left(), top, window.width(), height) & window, first,
                                     std::min(step, mSlices - first), offset});
      const Matrix cells =
          series.pool({&piece.rows, 1}, std::span(weights).subspan(first, piece.slices), feedback);
      check(mFile.write(reinterpret_cast<const char *>(cells.data()), cells.size() * 8) == cells.size() * 8);
      offset += cells.size();
      feedback.progress(static_cast<double>(offset) / static_cast<double>(total));
    }
  }
  check(mFile.flush());
}

Matrix Cube::read(const QRect &part) const {
  const Index width = part.width();
  Matrix cells(mSlices, width * part.height()), line;
  const auto firstCell = [&](const QRect &rows, int row) {
    return Index{row - rows.top()} * rows.width() + part.left() - rows.left();
  };
  for (int row = part.top(); row <= part.bottom() && mPieces.empty(); ++row)
    cells.middleCols((row - part.top()) * width, width) = mWhole.middleCols(firstCell(mWindow, row), width);
  for (const Piece &piece : mPieces) {
    line.resize(piece.slices, width);
    for (int row = std::max(part.top(), piece.rows.top());
         row <= std::min(part.bottom(), piece.rows.bottom()); ++row) {
      std::unique_lock lock(mMutex);
      if (!mFile.seek(8 * (piece.offset + firstCell(piece.rows, row) * piece.slices)) ||
          mFile.read(reinterpret_cast<char *>(line.data()), 8 * line.size()) != 8 * line.size())
        refuse(tr("The temporary file %1 cannot be read: %2.").arg(mFile.fileName(), mFile.errorString()));
      lock.unlock();
      cells.block(piece.firstSlice, (row - part.top()) * width, piece.slices, width) = line;
    }
  }
  return cells;
}

}  // namespace curvekrige::input
