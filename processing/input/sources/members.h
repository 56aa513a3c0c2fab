// Picks the reader for one file.
#pragma once

#include <QSet>

#include "processing/input/formats/part.h"
#include "processing/input/sources/listing.h"

namespace curvekrige::input {

enum class FileKind {
  Text,
  NetCdf,
  Layer,    ///< Read through QGIS
  Sidecar,  ///< Belongs to another file
  Document,
  Unknown,  ///< Tried as text
};

FileKind kindOf(const Member &member);

/// Whether the file is of a known format that this build of GDAL cannot open. readMember() then says so.
bool lacksDriver(const Member &member);

/// Gives `take` each part of the file. Any thread may call this.
void readMember(const Member &member, const ReadSettings &settings,
                const std::optional<QSet<qint64>> &records, const std::function<void(Part)> &take,
                Feedback &feedback);

}  // namespace curvekrige::input
