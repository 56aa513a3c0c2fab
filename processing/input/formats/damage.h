// Finds downloads that are cut short or corrupt, which GDAL would read as zeros or as fewer files.
//
// Paths may be GDAL's virtual ones. Each check refuses by the file's name.
#pragma once

#include <cpl_conv.h>
#include <cpl_error.h>

#include <QString>

#include "curvekrige/core/feedback.h"

namespace curvekrige::input {

/// While it lives, GDAL logs nothing on this thread and keeps no index of a compressed file, which would
/// outlast a new download.
struct QuietFiles {
  CPLConfigOptionSetter index{"CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO", false};
  CPLConfigOptionSetter memory{"CPL_VSIL_GZIP_SAVE_INFO", "NO", false};
  CPLErrorHandlerPusher quiet{CPLQuietErrorHandler};
};

/// Names the file, and any archive that holds it.
[[noreturn]] void refuseDamaged(const QString &path);

/// Refuses a NetCDF file of any version that is shorter than its header says, or that clearly was so and has
/// been filled up with zeros. Other files pass.
void checkNetCdfLength(const QString &path);

/// Refuses a tar, compressed or not, that has a broken header or lacks the block that ends it.
void checkTar(const QString &path, const Feedback &feedback);

/// Refuses a ZIP with no directory, or with a stored member that fails its checksum. GDAL checks a compressed
/// member, once that is read to its end.
void checkZip(const QString &path, const Feedback &feedback);

/// For a file that a driver will read in pieces, and so never checks: one within an archive, a .gz, or a ZIP
/// such as a workbook. Reads it through.
void checkPacked(const QString &path, const Feedback &feedback);

}  // namespace curvekrige::input
