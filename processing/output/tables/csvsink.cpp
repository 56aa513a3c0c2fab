// GDAL's own CSV writer keeps 15 digits, and is several times slower.
#include <qgsgeometry.h>

#include <QFile>
#include <QFileInfo>

#include "processing/common/qtcompat.h"
#include "processing/output/tables/rowsink.h"

namespace curvekrige {
namespace {

constexpr int kBufferBytes = 1 << 18;

bool isNumber(const QString &text) {
  bool ok = false;
  text.toDouble(&ok);
  return ok;
}

/// Whether a spreadsheet would evaluate it.
bool isFormula(const QString &text) {
  return text.size() > 1 && QStringView(u"=+-@\t\r").contains(text.front()) && !isNumber(text);
}

QByteArray csvType(const Field &field) {
  switch (field.type()) {
    case QMetaType::Double:
      return "Real";
    case QMetaType::Int:
    case QMetaType::LongLong:
      return "Integer64";
    case QMetaType::Bool:
      return "Integer(Boolean)";
    case QMetaType::QDate:
      return "Date";
    case QMetaType::QDateTime:
      return "DateTime";
    default:
      return "String";
  }
}

class CsvSink final : public RowSink {
public:
  CsvSink(const StagedOutput &output, const TableSpec &spec, CoordinateColumns columns)
      : mOutput(output), mFile(output.stagedPath()), mHasPolygons(spec.shape == Shape::Polygon) {
    if (mFile.fileName().endsWith(".tsv", Qt::CaseInsensitive)) mSeparator = '\t';
    if (!mFile.open(QIODevice::WriteOnly | QIODevice::Unbuffered)) output.fail(mFile.errorString());
    mBuffer.reserve(2 * kBufferBytes);
    QByteArrayList types;
    for (const Field &field : spec.fields) {
      types << (types.size() == columns.x ? "CoordX" : types.size() == columns.y ? "CoordY" : csvType(field));
      appendText(field.name(), isNumber(field.name()));  // or else GDAL takes the header for data
      mBuffer += mSeparator;
    }
    if (mHasPolygons) {
      types << "WKT";
      mBuffer += QByteArray("WKT") + mSeparator;
    }
    endRow();
    writeSidecar("csvt", types.join(',') + '\n');
    if (spec.shape != Shape::None && spec.crs.isValid()) writeSidecar("prj", spec.crs.toWkt().toUtf8());
  }

  void add(const Attributes &row, const QgsGeometry &geometry) override {
    for (const QVariant &value : row) {
      if (!compat::isNull(value)) appendValue(value);
      mBuffer += mSeparator;
    }
    if (mHasPolygons) mBuffer += '"' + geometry.asWkt().toUtf8() + '"' + mSeparator;
    endRow();
    if (mBuffer.size() > kBufferBytes) flush();
  }

  void close() override {
    flush();
    mFile.close();
    if (mFile.error() != QFile::NoError) mOutput.fail(mFile.errorString());
  }

private:
  void appendValue(const QVariant &value) {
    switch (value.userType()) {
      case QMetaType::Double:
        return appendNumber(mBuffer, value.toDouble());
      case QMetaType::Bool:
        mBuffer += value.toBool() ? '1' : '0';
        return;
      default:
        return appendText(toText(value), false);
    }
  }

  void appendText(const QString &text, bool isQuoted) {
    QByteArray bytes = text.toUtf8();
    if (isFormula(text)) bytes.prepend('\'');
    isQuoted = isQuoted || std::any_of(bytes.cbegin(), bytes.cend(), [](char c) {
                 return c == ',' || c == ';' || c == '"' || c == '\t' || c == '\n' || c == '\r';
               });
    if (isQuoted) bytes = '"' + bytes.replace('"', "\"\"") + '"';
    mBuffer += bytes;
  }

  void endRow() { mBuffer.back() = '\n'; }

  void flush() {
    if (mFile.write(mBuffer) != mBuffer.size()) mOutput.fail(qt_error_string());
    mBuffer.resize(0);
  }

  void writeSidecar(const QString &extension, const QByteArray &contents) const {
    const QFileInfo table(mFile);
    mOutput.writeWhole(table.path() + '/' + table.completeBaseName() + '.' + extension, contents);
  }

  const StagedOutput &mOutput;
  QFile mFile;
  bool mHasPolygons;
  char mSeparator = ',';
  QByteArray mBuffer;
};

}  // namespace

std::unique_ptr<RowSink> csvSink(const StagedOutput &output, const TableSpec &spec,
                                 CoordinateColumns columns) {
  return std::make_unique<CsvSink>(output, spec, columns);
}

}  // namespace curvekrige
