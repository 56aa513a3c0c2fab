// The files that a folder, a pattern or an archive stands for.
#pragma once

#include <QStringList>
#include <vector>

#include "curvekrige/core/feedback.h"
#include "curvekrige/core/types.h"

namespace curvekrige::input {

struct Member {
  QString
      path;  ///< For GDAL's file functions. One within an archive is virtual, and nothing is unpacked to disk
  QString name;  ///< For people: from the folder or archive that was given
  Index bytes = 0;

  /// In lower case, and without a last .gz.
  QString suffix() const;
};

/// Whether the text names a folder, an archive or something in one, or has a * that the disk can answer.
bool namesManyFiles(const QString &path);

/// The files in order of their names, without hidden ones. Folders and archives are entered, those in an
/// archive too. In a pattern, * stands for any part of one name. Refuses more than the limits.
std::vector<Member> listFiles(const QString &path, const Feedback &feedback);

/// Whether listFiles() would come upon this file on disk, or upon what it holds.
bool coversFile(const QString &path, const QString &file);

/// Unpacks a .gz. Refuses a file that is damaged, or beyond the limit of a table.
std::string readBytes(const Member &member, const Feedback &feedback);

}  // namespace curvekrige::input
