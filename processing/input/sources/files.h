// Tables given by their path: one file, or many as one table.
#pragma once

#include <QSet>

#include "processing/input/table/table.h"

namespace curvekrige::input {

/// Whether the plugin reads this path itself: text, NetCDF, a folder, a pattern or an archive.
bool isReadDirectly(const QString &path);

struct FileRequest {
  QString path;
  std::optional<QSet<qint64>> records;  ///< Picks a text file's rows by OGR's feature ids
  QString except;                       ///< The path of a list of stations, which may lie among the files
};

/// Many files are read on all cores, and the table gets a column of their names. Beside a text file, a .prj
/// may give the CRS and a .csvt the columns of coordinates. A file that cannot be read is refused by name.
Table readFiles(const FileRequest &request, const ReadSettings &settings, Feedback &feedback);

}  // namespace curvekrige::input
