#include "processing/output/rasters/formatoptions.h"

#include <QRegularExpression>

#include "curvekrige/core/parallel.h"
#include "processing/common/text.h"

namespace curvekrige {

using Compression = Storage::Compression;

CPLStringList creationOptions(const QString &driver, const Storage &storage) {
  const bool isZstd = storage.compression == Compression::Zstd,
             isCompressed = storage.compression != Compression::None;
  const QString method = isZstd         ? "COMPRESS=ZSTD"
                         : isCompressed ? "COMPRESS=DEFLATE"
                                        : "COMPRESS=NONE",
                threads = QString("NUM_THREADS=%1").arg(threadCount());
  const bool namesMethod = !storage.creationOptions.filter(QRegularExpression("^(?i)COMPRESS=")).isEmpty();
  // The fastest levels, which on rounded values are nearly the smallest.
  QStringList ours;
  if (driver == "GTiff" || driver == "COG") ours << threads << "BIGTIFF=IF_SAFER" << method;
  if (driver == "GTiff" && isCompressed && !namesMethod)
    ours << "PREDICTOR=3" << (isZstd ? "ZSTD_LEVEL=1" : "ZLEVEL=1");
  if (driver == "COG" && isCompressed && !namesMethod)
    ours << "PREDICTOR=YES"
         << "LEVEL=1";
  if (driver == "COG") ours << "RESAMPLING=NEAREST";
  if (driver == "netCDF" && isCompressed) ours << "COMPRESS=DEFLATE";
  if (driver == "Zarr" && isCompressed)
    ours << (isZstd ? QStringList{"COMPRESS=ZSTD", "ZSTD_LEVEL=1"}
                    : QStringList{"COMPRESS=ZLIB", "ZLIB_LEVEL=1"});
  CPLStringList options = gdalOptions(ours);
  for (const QString &option : storage.creationOptions)
    options.SetNameValue(qUtf8Printable(option.section('=', 0, 0).toUpper()),
                         qUtf8Printable(option.section('=', 1)));
  return options;
}

void checkCreationOptions(const QString &driver, const Storage &storage, const StagedOutput &output) {
  const QString &parameter = output.location().parameter;
  if (driver == "netCDF" && storage.compression == Compression::Zstd)
    refuse(tr("%1: NetCDF has no zstd here. Set COMPRESSION to deflate.").arg(parameter));
  if (storage.creationOptions.isEmpty()) return;
  static const QMap<QString, QString> kept{{"netCDF", "COMPRESS|ZLEVEL"},
                                           {"Zarr", "COMPRESS|ZLIB_LEVEL|ZSTD_LEVEL"}};
  for (const QString &option : storage.creationOptions) {
    const GdalErrors quiet;
    const bool isValid =
        kept.contains(driver)
            ? option.contains(QRegularExpression("^(?i)(" + kept[driver] + ")=(NONE|\\d+|" +
                                                 (driver == "Zarr" ? "ZLIB|ZSTD" : "DEFLATE") + ")$"))
            : option.contains('=') && GDALValidateCreationOptions(GDALGetDriverByName(qUtf8Printable(driver)),
                                                                  gdalOptions({option}).List());
    if (!isValid)
      refuse(tr("CREATION_OPTIONS has '%1', which %2 cannot take in the format %3. Remove it, or choose "
                "another format.")
                 .arg(option, parameter, driver));
  }
}

bool streamsTiff(const Storage &storage) {
  static const QRegularExpression harmless(
      "^(?i)(COMPRESS|PREDICTOR|ZLEVEL|ZSTD_LEVEL|MAX_Z_ERROR|NUM_THREADS|BIGTIFF|TFW)=");
  return !storage.isCloudOptimised &&
         storage.creationOptions.filter(harmless).size() == storage.creationOptions.size();
}

}  // namespace curvekrige
