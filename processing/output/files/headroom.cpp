#include "processing/output/files/headroom.h"

#include <QFileInfo>
#include <filesystem>

#include "processing/common/text.h"

namespace curvekrige {
namespace {

constexpr int kReserve = 20 << 20;  // NetCDF caches 16 MB of chunks

}  // namespace

Headroom::Headroom(const StagedOutput &output) : mOutput(output), mReserve(output.scratchPath("reserve")) {
  output.writeWhole(mReserve.fileName(), QByteArray(kReserve, 'x'));
}

void Headroom::require(qint64 bytes) {
  // A file without contents tells whether one of that length is allowed.
  QFile probe(mOutput.scratchPath("probe"));
  const bool isAllowed = probe.open(QIODevice::WriteOnly) &&
                         probe.resize(QFileInfo(mOutput.stagedPath()).size() + bytes + kReserve);
  const QString reason = probe.errorString();
  probe.remove();
  if (!isAllowed) mOutput.fail(reason);
  std::error_code error;
  const auto space = std::filesystem::space(mReserve.fileName().toStdU16String(), error);
  if (!error && space.capacity > 0 && static_cast<qint64>(space.available) < bytes)
    mOutput.fail(tr("the disk is full"));
}

}  // namespace curvekrige
