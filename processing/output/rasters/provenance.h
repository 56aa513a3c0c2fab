// What a raster records of the run that made it, so that the desktop can find its companions and stations.
#pragma once

#include <QJsonObject>

#include "processing/output/files/gdal.h"

class QgsMapLayer;

namespace curvekrige {

struct Provenance {
  static constexpr const char *kOutputKey = "CURVEKRIGE_OUTPUT", *kInputsKey = "CURVEKRIGE_INPUTS";

  QString output;  ///< The parameter: "OUTPUT_SD". Empty for another program's raster
  /// The algorithm, the variogram used, and the parameters that are not at their default. A layer is given by
  /// its name alone, so that no path or password gets into the file.
  QJsonObject inputs;

  static Provenance read(const QString &path);
  void write(GDALDataset &dataset) const;
};

/// The name of a layer's file, or else the layer's own.
QString provenanceName(const QgsMapLayer &layer);

}  // namespace curvekrige
