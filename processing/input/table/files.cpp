#include "processing/input/table/files.h"

#include <ogrsf_frmts.h>

#include <QDir>
#include <QFileInfo>

#include "processing/input/data/limits.h"
#include "processing/input/data/messages.h"
#include "processing/input/table/header.h"
#include "processing/input/text/csv.h"
#include "processing/input/text/decode.h"

namespace curvekrige::input {
namespace {

bool isFileOfType(const QString &path, const QStringList &suffixes) {
  const QFileInfo file(path);
  return suffixes.contains(file.suffix(), Qt::CaseInsensitive) && file.isFile();
}

std::string readBytes(const QString &path) {
  QFile file(path);
  if (!file.open(QIODevice::ReadOnly)) refuse(tr("The file cannot be read: %1.").arg(file.errorString()));
  checkTableBytes(file.size());
  std::string bytes(file.size(), '\0');
  if (file.read(bytes.data(), std::ssize(bytes)) != std::ssize(bytes)) {
    refuse(tr("The file cannot be read: %1.").arg(file.errorString()));
  }
  return bytes;
}

}  // namespace

bool isTextTable(const QString &path) { return isFileOfType(path, {"csv", "tsv", "txt", "psv", "dat"}); }

Table readTextTable(const QString &path, const ReadSettings &settings,
                    const std::optional<QgsFeatureIds> &records, Feedback &feedback) {
  const QFileInfo file(path);
  std::string text = decodeText(readBytes(path), settings.encoding, feedback);
  checkTableBytes(std::ssize(text));
  Table table;
  table.name = file.completeBaseName();
  table.separator = findSeparator(text);
  table.cells = splitCsv(std::move(text), table.separator, feedback);
  if (records) {
    std::vector<bool> isRemoved(table.rowCount());
    for (Index row = 0; row < table.rowCount(); ++row) {
      table.featureIds.push_back(row);
      isRemoved[row] = row > 0 && !records->contains(row);
    }
    table.removeRows(isRemoved);
  }
  takeHeader(table, feedback);
  const QString projection = file.dir().filePath(table.name + ".prj");
  if (QFileInfo::exists(projection)) {
    table.crs = QgsCoordinateReferenceSystem::fromWkt(QString::fromStdString(readBytes(projection)));
  }
  if (const QString types = file.dir().filePath(table.name + ".csvt"); QFileInfo::exists(types)) {
    const QStringList list = QString::fromStdString(readBytes(types)).remove('"').simplified().split(',');
    if (list.size() == table.columnCount()) {
      table.xColumn = static_cast<int>(list.indexOf("CoordX"));
      table.yColumn = static_cast<int>(list.indexOf("CoordY"));
    }
  }
  return table;
}

QString dataSheet(const QString &path) {
  if (!isFileOfType(path, {"xlsx", "xlsm", "xls", "ods"})) return {};
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  const GDALDatasetUniquePtr book(GDALDataset::Open(path.toUtf8().constData(), GDAL_OF_VECTOR));
  if (!book || book->GetLayerCount() < 2) return {};
  for (OGRLayer *sheet : book->GetLayers()) {
    if (sheet->GetLayerDefn()->GetFieldCount() < 3) continue;
    return QString::fromUtf8(sheet->GetName());
  }
  return {};
}

}  // namespace curvekrige::input
