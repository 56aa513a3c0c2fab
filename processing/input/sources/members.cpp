#include "processing/input/sources/members.h"

#include <cpl_vsi.h>
#include <gdal.h>
#include <qgsprocessingcontext.h>

#include <QRegularExpression>
#include <QUuid>
#include <mutex>

#include "processing/input/data/messages.h"
#include "processing/input/formats/delimited.h"
#include "processing/input/formats/layer.h"
#include "processing/input/formats/netcdf.h"
#include "processing/input/text/strings.h"

namespace curvekrige::input {
namespace {

constexpr std::pair<FileKind, std::string_view> kSuffixes[] = {
    {FileKind::Text, "csv tsv txt psv dat rdb dly inv cnv"},
    {FileKind::NetCdf, "nc nc4 cdf netcdf"},
    {FileKind::Layer, "xlsx xlsm xls ods shp gpkg geojson sqlite fgb gml kml tab mif parquet"},
    {FileKind::Sidecar,
     "prj csvt qml qmd qpj cpg shx dbf sbn sbx qix gfs xsd mid properties gpkg-wal gpkg-shm db ini"},
    {FileKind::Document,
     "pdf html htm md rtf doc docx png jpg jpeg gif svg xml json log md5 sha256 tif tiff ckm qgz qgs"},
};

/// A copy in GDAL's memory, for a driver that cannot read within an archive.
class MemoryFile {
public:
  MemoryFile(const QString &name, std::string bytes)
      : path("/vsimem/" + QUuid::createUuid().toString(QUuid::Id128) + '/' + name), mBytes(std::move(bytes)) {
    VSIFCloseL(VSIFileFromMemBuffer(path.toUtf8().constData(), reinterpret_cast<GByte *>(mBytes.data()),
                                    mBytes.size(), FALSE));
  }
  ~MemoryFile() { VSIUnlink(path.toUtf8().constData()); }
  MemoryFile(const MemoryFile &) = delete;
  MemoryFile &operator=(const MemoryFile &) = delete;

  const QString path;

private:
  std::string mBytes;
};

QString sidecar(const Member &member, const QString &suffix, const Feedback &feedback) {
  const QString path = member.path.left(member.path.lastIndexOf('.') + 1) + suffix;
  VSIStatBufL status{};
  if (path == suffix || VSIStatL(path.toUtf8().constData(), &status) != 0) return {};
  return QString::fromStdString(readBytes({path, {}, status.st_size}, feedback));
}

void readTextMember(const Member &member, const ReadSettings &settings,
                    const std::optional<QSet<qint64>> &records, const std::function<void(Part)> &take,
                    Feedback &feedback) {
  const QString projection = sidecar(member, "prj", feedback);
  const QStringList types = sidecar(member, "csvt", feedback).remove('"').simplified().split(',');
  for (Part &part : readText(readBytes(member, feedback), settings, records, feedback)) {
    Table &table = part.table;
    if (!projection.isEmpty()) table.crs = Crs::fromWkt(projection);
    if (types.size() == table.columnCount()) {
      table.xColumn = static_cast<int>(types.indexOf("CoordX"));
      table.yColumn = static_cast<int>(types.indexOf("CoordY"));
    }
    take(std::move(part));
  }
}

Part readThroughQgis(const QString &path, const ReadSettings &settings, Feedback &feedback) {
  static std::mutex mutex;  // QGIS's providers are made to be opened one at a time
  const std::lock_guard lock(mutex);
  QgsProcessingContext context;
  return {readLayer(openFeatures(path, context), settings, feedback)};
}

}  // namespace

FileKind kindOf(const Member &member) {
  static const QRegularExpression notes(R"((^|/)(read.?me|licen[cs]e|citation|copying)[^/]*$)",
                                        QRegularExpression::CaseInsensitiveOption);
  if (member.name.endsWith(".aux.xml")) return FileKind::Sidecar;
  const std::string suffix = member.suffix().toStdString();
  if (member.name.contains(notes) && (suffix.empty() || suffix == "txt")) return FileKind::Document;
  for (const auto &[kind, suffixes] : kSuffixes)
    if (isAmong(suffix, suffixes)) return kind;
  return FileKind::Unknown;
}

bool lacksDriver(const Member &member) {
  return member.suffix() == "parquet" && !GDALGetDriverByName("Parquet");
}

void readMember(const Member &member, const ReadSettings &settings,
                const std::optional<QSet<qint64>> &records, const std::function<void(Part)> &take,
                Feedback &feedback) {
  const FileKind kind = kindOf(member);
  const bool isCompressed = member.path.endsWith(".gz", Qt::CaseInsensitive);
  if (kind == FileKind::NetCdf) {
    std::optional<MemoryFile> copy;
    if (isCompressed || member.path.startsWith("/vsi"))
      copy.emplace(member.path.section('/', -1).chopped(isCompressed ? 3 : 0), readBytes(member, feedback));
    if (!readNetCdf(copy ? copy->path : member.path, settings, take, feedback))
      take(readThroughQgis(member.path, settings, feedback));
  } else if (kind == FileKind::Layer || (isCompressed && member.suffix() == "json")) {
    if (lacksDriver(member)) {
      refuse(tr(
          "It is a Parquet file, and the GDAL of this QGIS has no Parquet driver. Install one, as "
          "conda-forge's libgdal-arrow-parquet is, or convert the files to CSV, as DuckDB or pandas can."));
    }
    take(readThroughQgis((isCompressed ? "/vsigzip/" : "") + member.path, settings, feedback));
  } else {
    readTextMember(member, settings, records, take, feedback);
  }
}

}  // namespace curvekrige::input
