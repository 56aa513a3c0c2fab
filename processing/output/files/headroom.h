// Keeps HDF5 from meeting a full disk. If it cannot close a file, it crashes the process later on.
#pragma once

#include <QFile>

#include "processing/output/files/staging.h"

namespace curvekrige {

/// Holds some disk in reserve, for the file's cache and index, until it is released or destroyed.
class Headroom {
public:
  explicit Headroom(const StagedOutput &output);
  ~Headroom() { release(); }

  /// Fails the output unless its file can grow by this many bytes.
  void require(qint64 bytes);
  void release() { mReserve.remove(); }

private:
  const StagedOutput &mOutput;
  QFile mReserve;
};

}  // namespace curvekrige
