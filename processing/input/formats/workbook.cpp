#include "processing/input/formats/workbook.h"

#include <ogrsf_frmts.h>

#include <QFileInfo>
#include <QRegularExpression>

#include "processing/input/data/messages.h"
#include "processing/input/table/roles.h"
#include "processing/input/text/strings.h"

namespace curvekrige::input {
namespace {

constexpr int kDaysFrom1900To1904 = 1462;

bool countsFrom1904(const QString &path) {
  static const QRegularExpression flag(R"(date1904\s*=\s*["'](1|true)["'])");
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  GByte *bytes = nullptr;
  const QString member = "/vsizip/{" + path + "}/xl/workbook.xml";
  if (!VSIIngestFile(nullptr, member.toUtf8().constData(), &bytes, nullptr, 1 << 24)) return false;
  const std::unique_ptr<GByte, decltype(&VSIFree)> owner(bytes, VSIFree);
  return QString::fromUtf8(reinterpret_cast<const char *>(bytes)).contains(flag);
}

/// OGR writes a date with slashes where its column also holds text. Hyphens come from a column of dates.
QString moved(const QString &text, QChar mark) {
  const QString format = QString("yyyy-MM-dd").replace('-', mark);
  const QDate date = QDate::fromString(text.left(10), format);
  return date.isValid() ? date.addDays(kDaysFrom1900To1904).toString(format) + text.mid(10) : text;
}

}  // namespace

QString dataSheet(const QString &path) {
  if (!QStringList{"xlsx", "xlsm", "xls", "ods"}.contains(QFileInfo(path).suffix(), Qt::CaseInsensitive))
    return {};
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  const GDALDatasetUniquePtr book(GDALDataset::Open(path.toUtf8().constData(), GDAL_OF_VECTOR));
  if (!book || book->GetLayerCount() < 2) return {};
  for (OGRLayer *sheet : book->GetLayers()) {
    if (sheet->GetLayerDefn()->GetFieldCount() < 3) continue;
    return QString::fromUtf8(sheet->GetName());
  }
  return {};
}

void applyDateSystem(Table &table, const FeatureSnapshot &layer, const ReadSettings &settings,
                     Feedback &feedback) {
  if (table.format != "XLSX" || !countsFrom1904(layer.uri["path"].toString())) return;
  logInfo(feedback, tr("The workbook counts its dates from 1904, and is read so."));
  const Roles roles(table.names);
  const auto markOf = [&](int column) { return layer.fields.at(column).isDateOrTime() ? '-' : '/'; };
  const auto move = [&](const QString &text, int column) {
    const double serial = text.toDouble();
    const bool holdsSerials =
        roles[column] == Role::Date || settings.timeFields.contains(table.names[column]);
    if (holdsSerials && serial > 1e4 && serial < 1e5 && settings.dateFormat != "number")
      return fromUtf8(numberText(serial + kDaysFrom1900To1904));
    return moved(text, markOf(column));
  };
  Cells cells;
  for (Index row = 0; row < table.rowCount(); ++row) {
    reportRow(feedback, row, table.rowCount());
    cells.beginRow();
    for (int column = 0; column < table.columnCount(); ++column)
      cells.append(move(table.text(row, column), column).toStdString());
  }
  table.cells = std::move(cells);
  for (int column = 0; column < table.columnCount(); ++column)
    table.names[column] = moved(table.names[column], markOf(column));
}

}  // namespace curvekrige::input
