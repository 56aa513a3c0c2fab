#include "processing/output/files/publish.h"

#include <QDir>
#include <algorithm>

#include "processing/common/system.h"
#include "processing/output/files/gdal.h"
#include "processing/output/styles/qml.h"

namespace curvekrige {
namespace {

/// Atomic, unlike QFile::rename, which will not replace a file.
void moveOver(const StagedOutput &output, const QString &from, const QString &to) {
  if (const std::error_code error = compat::replace(from.toStdU16String(), to.toStdU16String()))
    output.fail(QString::fromLocal8Bit(error.message().c_str()));
}

QString stem(const QString &path) { return path.left(path.size() - QFileInfo(path).suffix().size()); }

/// Whether another file has the same name but for one of these extensions.
bool hasNamesake(const QString &path, const QStringList &extensions) {
  return std::any_of(extensions.begin(), extensions.end(), [&](const QString &extension) {
    return stem(path) + extension != path && QFileInfo::exists(stem(path) + extension);
  });
}

/// map.tif and map.csv both look for map.qml. It stays with the one that it was written for.
bool ownsStyle(const StagedOutput &output) {
  const QString &path = output.location().path;
  static const QStringList layers{"tif", "tiff", "nc",  "img",  "asc", "vrt",     "gpkg", "sqlite",
                                  "shp", "csv",  "tsv", "xlsx", "ods", "geojson", "fgb",  "zarr"};
  const QString qml = stem(path) + "qml";
  return !QFileInfo::exists(qml) || !(output.hasNamesakeInput() || hasNamesake(path, layers)) ||
         isStyleOf(qml, path);
}

bool ownsProjection(const QString &path) {
  return path.endsWith(".shp") || !hasNamesake(path, {"shp", "asc", "bil", "sdat"});
}

/// Those that would describe an older file of this name.
QStringList staleSidecars(const QString &path) {
  QStringList files;
  for (const char *ending : {".aux.xml", ".ovr", ".msk", "-wal", "-shm", "-journal"}) files << path + ending;
  static const QMap<QString, QStringList> companions{{"shp", {"prj", "qpj", "cpg", "qix", "sbn", "sbx"}},
                                                     {"csv", {"prj", "csvt"}},
                                                     {"asc", {"prj"}},
                                                     {"tif", {"tfw"}}};
  for (const QString &extension : companions.value(QFileInfo(path).suffix().toLower()))
    if (extension != "prj" || ownsProjection(path)) files << stem(path) + extension;
  return files;
}

void removeSidecars(const QString &path) {
  for (const QString &file : staleSidecars(path)) QFile::remove(file);
}

bool copyLayer(OGRLayer &from, GDALDataset &to) {
  CPLStringList options = gdalOptions({"OVERWRITE=YES", "LAUNDER=NO"});
  options.SetNameValue("FID", from.GetFIDColumn());
  if (from.GetGeomType() != wkbNone) options.SetNameValue("GEOMETRY_NAME", from.GetGeometryColumn());
  OGRLayer *layer = to.CreateLayer(from.GetName(), from.GetSpatialRef(), from.GetGeomType(), options.List());
  if (!layer) return false;
  for (int i = 0; i < from.GetLayerDefn()->GetFieldCount(); ++i) {
    if (layer->CreateField(from.GetLayerDefn()->GetFieldDefn(i)) != OGRERR_NONE) return false;
  }
  for (const auto &row : from) {
    OGRFeature copy(layer->GetLayerDefn());
    if (copy.SetFrom(row.get()) != OGRERR_NONE || layer->CreateFeature(&copy) != OGRERR_NONE) return false;
  }
  return true;
}

}  // namespace

QStringList sidecarsOf(const Location &output) {
  return output.kind == Location::Kind::File && output.type != "fileDestination" ? staleSidecars(output.path)
                                                                                 : QStringList();
}

QStringList filesBeside(const StagedOutput &output) {
  const QString &path = output.location().path;
  const QFileInfo staged(output.stagedPath());
  QStringList files;
  for (const QFileInfo &file : staged.dir().entryInfoList(QDir::Files | QDir::Hidden))
    if (file != staged && (file.suffix() != "prj" || ownsProjection(path)))
      files << QFileInfo(path).dir().filePath(file.fileName());
  return files;
}

void publishFile(const StagedOutput &output, const QByteArray &style, Feedback &feedback) {
  const QString &path = output.location().path;
  const QFileInfo staged(output.stagedPath());
  if (!staged.exists()) output.fail(tr("the format made no file of that name"));
  if (output.location().type == "fileDestination") {
    moveOver(output, staged.filePath(), path);
    return;
  }
  removeSidecars(path);
  for (const QString &file : filesBeside(output))
    moveOver(output, staged.dir().filePath(QFileInfo(file).fileName()), file);
  if (staged.isDir() && QFileInfo::exists(path))
    moveOver(output, path, output.scratchPath("replaced"));  // a Zarr store
  moveOver(output, staged.filePath(), path);
  if (ownsStyle(output)) {
    QFile::remove(stem(path) + "qml");
    if (!writeStyleFile(path, style))
      logWarning(feedback, tr("The style of %1 could not be saved.").arg(path));
  } else if (!style.isEmpty()) {
    logWarning(feedback, tr("%1 has no style of its own, because %2 belongs to another file of that name.")
                             .arg(path, stem(path) + "qml"));
  }
}

void publishFolder(const StagedOutput &output, Feedback &feedback) {
  const QDir folder(output.location().path), staged(output.stagedPath());
  if (!folder.exists()) {
    moveOver(output, staged.path(), folder.path());
    return;
  }
  const QStringList rasters = staged.entryList({"*.tif"}, QDir::Files);
  for (const QString &name : rasters) removeSidecars(folder.filePath(name));
  for (const QString &name : staged.entryList(QDir::Files)) {
    moveOver(output, staged.filePath(name), folder.filePath(name));
  }
  const auto others = folder.entryList({"*.tif"}, QDir::Files).size() - rasters.size();
  if (others > 0 && !output.isShared()) {
    logWarning(feedback, tr("%1 also holds %2 rasters that are not from this run.")
                             .arg(folder.path(), QString::number(others)));
  }
}

void publishLayer(const StagedOutput &output) {
  const QString &path = output.location().path;
  if (!QFileInfo::exists(path)) {
    removeSidecars(path);
    moveOver(output, output.stagedPath(), path);
    return;
  }
  // The file is changed in place, because QGIS may have its other layers open.
  const GdalErrors errors;
  const Dataset from = openDataset(output.stagedPath(), GDAL_OF_VECTOR);
  const Dataset to = openDataset(path, GDAL_OF_VECTOR | GDAL_OF_UPDATE);
  if (!from || !to || to->StartTransaction() != OGRERR_NONE) output.fail(errors.first());
  if (!copyLayer(*from->GetLayer(0), *to)) {
    to->RollbackTransaction();
    output.fail(errors.first());
  }
  if (to->CommitTransaction() != OGRERR_NONE) output.fail(errors.first());
}

}  // namespace curvekrige
