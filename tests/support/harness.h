// Runs algorithms inside the test process, on files in a folder of the test's own.
#pragma once

#include <gmock/gmock.h>

#include <QTemporaryDir>
#include <QVariantMap>
#include <map>
#include <ostream>

#include "processing/adapter/algorithm.h"

inline void PrintTo(const QString &text, std::ostream *stream) {
  *stream << '"' << text.toStdString() << '"';
}

namespace curvekrige {

MATCHER_P(Mentions, word, "") { return arg.contains(word); }

struct Outcome {
  bool ok = false;
  QVariantMap results;
  QString error, log, warnings;
  std::vector<double> progress;
};

/// A file's attributes as text, a map per feature.
using Rows = QList<QMap<QString, QString>>;

struct RasterFile {
  int columns = 0, rows = 0;
  std::array<double, 6> transform{};
  QStringList bandNames;
  std::vector<std::vector<float>> bands;
};

class AlgorithmTest : public testing::Test {
protected:
  QString path(const QString &name) const { return mFolder.filePath(name); }
  /// Writes a file in the test's folder and returns its path.
  QString write(const QString &name, const QByteArray &contents) const;
  /// Writes an archive of these files in the test's folder.
  QString zip(const QString &name, const std::map<QString, QByteArray> &members) const;
  static std::map<QString, QByteArray> unzip(const QString &archive);
  /// Writes a NetCDF file from the body of its CDL text.
  QString ncgen(const QString &name, const QByteArray &cdl) const;
  /// A file of examples/colorado.
  static QString example(const QString &name);
  /// For rasters, beside which QGIS stores statistics.
  QString copyOfExample(const QString &name) const { return write(name, readBytes(example(name))); }

  /// Cancels once progress passes `cancelAt` per cent.
  static Outcome attempt(const AlgorithmDefinition &definition, const QVariantMap &parameters,
                         double cancelAt = 200);
  static Outcome attempt(const QString &id, const QVariantMap &parameters, double cancelAt = 200);
  /// Fails the test unless the run succeeds.
  static Outcome run(const QString &id, const QVariantMap &parameters);
  /// Fails the test unless the run is refused, and returns the message.
  static QString refusal(const QString &id, const QVariantMap &parameters);

  static Rows readRows(const QString &file);
  /// The numbers of a table in the test's folder, with NaN for an empty one.
  std::vector<double> column(const QString &file, const QString &name = "value") const;
  static auto near(const std::vector<double> &values, double tolerance = 0.01) {
    return testing::Pointwise(testing::NanSensitiveDoubleNear(tolerance), values);
  }
  static RasterFile readRaster(const QString &file);
  static QByteArray readBytes(const QString &file);

private:
  QTemporaryDir mFolder;
};

/// `base` with `changes` laid over it.
QVariantMap operator|(QVariantMap base, const QVariantMap &changes);

}  // namespace curvekrige
