#include "processing/input/raster/reference.h"

#include <qgsrasterlayer.h>
#include <qgsrasterrenderer.h>

#include <QDir>
#include <QRegularExpression>

#include "processing/input/sources/listing.h"

namespace curvekrige {

bool input::isSameGrid(const RasterGeometry &one, const RasterGeometry &other) {
  const double cell = std::abs(one.transform[1]) + std::abs(one.transform[2]);
  for (size_t k = 0; k < one.transform.size(); ++k)
    if (std::abs(one.transform.at(k) - other.transform.at(k)) > cell * (k % 3 == 0 ? 1e-2 : 1e-5))
      return false;
  return one.size == other.size;
}

RasterReference RasterReference::of(const QgsRasterLayer &layer) {
  const QFileInfo file(layer.source());
  RasterReference reference{layer.name(), file.exists() ? file.absoluteFilePath() : layer.source(),
                            layer.providerType(), layer.crs()};
  const QgsRasterDataProvider *provider = layer.dataProvider();
  for (int band = 1; provider && band <= layer.bandCount(); ++band) {
    NoData set{provider->sourceHasNoDataValue(band) && !provider->useSourceNoDataValue(band)};
    for (const QgsRasterRange &range : provider->userNoDataValues(band))
      set.ranges.push_back({range.min(), range.max(), static_cast<Range::Ends>(range.bounds())});
    if (set.ignoresOwn || !set.ranges.empty()) reference.noData[band] = set;
  }
  reference.isStyledAsClasses = layer.renderer() && layer.renderer()->type() == "paletted";
  return reference;
}

RasterReference RasterReference::ofPath(const QString &path) {
  static const QRegularExpression subdataset(R"re(^(\w{3,}):"?(.+?)"?:+([^:]+)$)re");
  const QString plain = path.section("|variable=", 0, 0), variable = path.section("|variable=", 1);
  if (const auto match = subdataset.match(path);
      match.hasMatch() && !path.contains("://") && QFileInfo::exists(match.captured(2))) {
    const QString absolute = QFileInfo(match.captured(2)).absoluteFilePath();
    return {match.captured(3).section('/', -1),
            path.left(match.capturedStart(2)) + absolute + path.mid(match.capturedEnd(2))};
  }
  QFileInfo file(QDir::cleanPath(QFileInfo(plain).absoluteFilePath()));
  const bool isOnDisk = file.exists() || input::namesManyFiles(plain);
  const QString source = (isOnDisk ? file.filePath() : plain) + path.mid(plain.size());
  // The plugin's own outputs have styles that set nothing of this kind, and QGIS is slow with their many
  // bands.
  if (QFile style(file.dir().filePath(file.completeBaseName() + ".qml"));
      file.isFile() && variable.isEmpty() && style.open(QIODevice::ReadOnly) &&
      !style.read(400).contains("\"Symbology|Temporal\"")) {
    if (const QgsRasterLayer layer(source, file.baseName()); layer.isValid()) return of(layer);
  }
  while (file.fileName().contains('*') && !file.exists()) file = QFileInfo(file.path());
  return {variable.isEmpty() ? file.baseName() : variable, source};
}

}  // namespace curvekrige
