#include "processing/output/files/inputfiles.h"

#include <qgsdatasourceuri.h>

#include <QDir>
#include <QRegularExpression>
#include <QSet>
#include <QUrl>

#include "processing/input/sources/members.h"
#include "processing/output/files/gdal.h"

namespace curvekrige {
namespace {

constexpr size_t kMostFilesOpened = 2000;

/// The file on disk that a path such as /vsizip/{a.zip}/b.tif lies in.
QString archiveOf(QString path) {
  static const QRegularExpression prefixes(R"(^(/vsi(zip|tar|gzip|7z|rar)/\{?)+)");
  if (!path.contains(prefixes)) return path;
  for (path.remove(prefixes).remove('}'); path.contains('/') && !QFileInfo::exists(path);)
    path = path.section('/', 0, -2);
  return QFileInfo(path).isFile() ? path : QString();
}

/// Takes the file out of DRIVER:"file":part or DRIVER:file:part. `layer` becomes a GeoPackage's part.
QString fileOfSubdataset(const QString &source, QString &layer) {
  static const QRegularExpression quoted(R"re(^\w{3,}:[^"]*"([^"]+)")re"), bare(R"(^\w{3,}:(?!//))");
  if (QFileInfo::exists(source) || !source.contains(bare)) return source;
  if (source.startsWith("GPKG:", Qt::CaseInsensitive)) layer = source.section(':', -1);
  if (const auto match = quoted.match(source); match.hasMatch()) return match.captured(1);
  const QStringList words = source.split(':');
  for (int first = 1; first < words.size(); ++first)
    for (int count = 1; count <= 2; ++count)  // a drive's letter has a colon too
      if (const QString path = words.mid(first, count).join(':'); QFileInfo::exists(archiveOf(path)))
        return path;
  return source;
}

QString firstLayerName(const QString &path) {
  const GdalErrors quiet;
  const Dataset file = openDataset(path, GDAL_OF_VECTOR);
  return file && file->GetLayerCount() > 0 ? QString::fromUtf8(file->GetLayer(0)->GetName()) : QString();
}

/// GDAL would read all of a text table to open it, and only these lie beside one.
QStringList companionsOf(const QString &path) {
  const QFileInfo file(path);
  const QString stem = file.dir().filePath(file.completeBaseName());
  const input::FileKind kind = input::kindOf({path, file.fileName()});
  if (kind == input::FileKind::Text) return {stem + ".prj", stem + ".csvt", stem + ".hdr"};
  if (kind == input::FileKind::Sidecar || kind == input::FileKind::NetCdf) return {};
  const GdalErrors quiet;
  const Dataset dataset = openDataset(path, GDAL_OF_RASTER | GDAL_OF_VECTOR);
  if (!dataset) return {};
  std::array<double, 6> transform{};
  if (dataset->GetRasterCount() > 0)
    GDALGetGeoTransform(dataset.get(), transform.data());  // finds a world file
  const CPLStringList files(dataset->GetFileList());
  QStringList names;
  for (int k = 0; k < files.size(); ++k) names << QString::fromUtf8(files[k]);
  return names;
}

QStringList membersOnDisk(const QString &pattern) {
  QStringList paths;
  if (QFileInfo(pattern).isFile()) return paths;  // an archive
  try {
    for (const input::Member &member : input::listFiles(pattern, Feedback()))
      if (mayBeRead(member.path)) paths << member.path;
  } catch (const InputError &) {
    paths.clear();  // the reader refuses it in its own words
  }
  return paths;
}

}  // namespace

std::optional<Location> locateSource(const QString &owner, QString source) {
  using Kind = Location::Kind;
  if (source.startsWith("delimitedtext://")) source = source.section("://", 1);
  if (source.startsWith("file:")) source = QUrl(source).toLocalFile();
  Location input = fileLocation(owner, source);
  if (source.contains("dbname='")) {
    const QgsDataSourceUri database(source.mid(source.indexOf("dbname='")));
    if (QFileInfo(database.database()).isFile())
      input = {owner, Kind::Layer, database.database(), database.table()};
  }
  input.path = archiveOf(fileOfSubdataset(input.path, input.layer));
  if (input::namesManyFiles(input.path)) return Location{owner, Kind::Pattern, input.path};
  if (input.path.isEmpty() || !QFileInfo::exists(input.path)) return std::nullopt;
  input.path = resolved(input.path);
  if (input.layer.isEmpty() && input.path.endsWith(".gpkg", Qt::CaseInsensitive))
    input.layer = firstLayerName(input.path);
  return input;
}

std::vector<Location> filesReadWith(const Location &input) {
  std::vector<Location> found{input};
  QSet<QString> seen{input.path};
  for (size_t next = 0; next < found.size(); ++next) {
    const QString path = found[next].path;
    // Opening each of very many files would take longer than the run.
    if (found.size() > kMostFilesOpened && !path.endsWith(".vrt", Qt::CaseInsensitive)) continue;
    for (const QString &name :
         found[next].kind == Location::Kind::Pattern ? membersOnDisk(path) : companionsOf(path)) {
      std::optional<Location> file = locateSource(input.parameter, name);
      if (!file || seen.contains(file->path)) continue;
      seen << file->path;
      file->layer.clear();  // a list of files does not say which is read
      found.push_back(*file);
    }
  }
  found.erase(found.begin());
  return found;
}

}  // namespace curvekrige
