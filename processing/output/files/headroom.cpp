#include "processing/output/files/headroom.h"

#include <QFileInfo>

#include "processing/common/system.h"
#include "processing/common/text.h"

namespace curvekrige {
namespace {

constexpr int kReserve = 20 << 20;  // NetCDF caches 16 MB of chunks

}  // namespace

Headroom::Headroom(const StagedOutput &output) : mOutput(output), mReserve(output.scratchPath("reserve")) {
  output.writeWhole(mReserve.fileName(), QByteArray(kReserve, 'x'));
}

void Headroom::require(qint64 bytes) {
  if (compat::exceedsFileLimit(QFileInfo(mOutput.stagedPath()).size() + bytes + kReserve))
    mOutput.fail(tr("the file would be too large"));
  const auto free = compat::freeBytes(mReserve.fileName().toStdU16String());
  if (free && static_cast<qint64>(*free) < bytes) mOutput.fail(tr("the disk is full"));
}

}  // namespace curvekrige
