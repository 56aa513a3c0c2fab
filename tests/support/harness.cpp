#include "tests/support/harness.h"

#include <gdal_priv.h>
#include <qgsapplication.h>
#include <qgsprocessingfeedback.h>
#include <qgsprocessingregistry.h>
#include <qgsproject.h>
#include <qgsvectorlayer.h>
#include <QProcess>

#include "processing/provider.h"

namespace curvekrige {
namespace {

class Recorder : public QgsProcessingFeedback {
public:
  Recorder(Outcome &outcome, double cancelAt) : QgsProcessingFeedback(false), mOutcome(outcome) {
    connect(
        this, &QgsFeedback::progressChanged, this,
        [this, cancelAt](double percent) {
          mOutcome.progress.push_back(percent);
          if (percent > cancelAt) cancel();
        },
        Qt::DirectConnection);
  }
  void pushInfo(const QString &message) override { mOutcome.log += message + '\n'; }
  void pushWarning(const QString &message) override { mOutcome.warnings += message + '\n'; }
  void reportError(const QString &message, bool /*fatal*/) override { mOutcome.error += message; }

private:
  Outcome &mOutcome;
};

Outcome execute(const QgsProcessingAlgorithm &algorithm, const QVariantMap &parameters, double cancelAt) {
  Outcome outcome;
  QgsProcessingContext context;
  context.setProject(QgsProject::instance());
  Recorder feedback(outcome, cancelAt);
  if (algorithm.checkParameterValues(parameters, context, &outcome.error)) {
    outcome.results = algorithm.run(parameters, context, &feedback, &outcome.ok);
  }
  return outcome;
}

}  // namespace

QString AlgorithmTest::write(const QString &name, const QByteArray &contents) const {
  QFile file(path(name));
  EXPECT_TRUE(file.open(QIODevice::WriteOnly));
  file.write(contents);
  return path(name);
}

QString AlgorithmTest::zip(const QString &name, const std::map<QString, QByteArray> &members) const {
  void *archive = CPLCreateZip(path(name).toUtf8(), nullptr);
  for (const auto &[member, contents] : members) {
    CPLCreateFileInZip(archive, member.toUtf8(), nullptr);
    CPLWriteFileInZip(archive, contents.data(), static_cast<int>(contents.size()));
    CPLCloseFileInZip(archive);
  }
  CPLCloseZip(archive);
  return path(name);
}

std::map<QString, QByteArray> AlgorithmTest::unzip(const QString &archive) {
  const QString root = "/vsizip/{" + archive + '}';
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  const CPLStringList names(VSIReadDirRecursive(root.toUtf8()));
  std::map<QString, QByteArray> members;
  for (int k = 0; k < names.size(); ++k) {
    GByte *bytes = nullptr;
    vsi_l_offset size = 0;
    if (!QString(names[k]).endsWith('/') &&
        VSIIngestFile(nullptr, (root + '/' + names[k]).toUtf8(), &bytes, &size, -1))
      members[names[k]] = QByteArray(reinterpret_cast<const char *>(bytes), static_cast<int>(size));
    VSIFree(bytes);
  }
  return members;
}

QString AlgorithmTest::ncgen(const QString &name, const QByteArray &cdl) const {
  const QString text = write("source.cdl", "netcdf file {\n" + cdl + "\n}\n");
  EXPECT_EQ(QProcess::execute("ncgen", {"-o", path(name), text}), 0) << cdl.toStdString();
  QFile::remove(text);
  return path(name);
}

QString AlgorithmTest::example(const QString &name) {
  return CURVEKRIGE_SOURCE_DIR "/examples/colorado/" + name;
}

Outcome AlgorithmTest::attempt(const AlgorithmDefinition &definition, const QVariantMap &parameters,
                               double cancelAt) {
  const std::unique_ptr<QgsProcessingAlgorithm> algorithm(Algorithm(definition).create());
  return execute(*algorithm, parameters, cancelAt);
}

Outcome AlgorithmTest::attempt(const QString &id, const QVariantMap &parameters, double cancelAt) {
  const auto *algorithm = QgsApplication::processingRegistry()->algorithmById("curvekrige:" + id);
  if (!algorithm) throw std::logic_error("No algorithm " + id.toStdString());
  return execute(*algorithm, parameters, cancelAt);
}

Outcome AlgorithmTest::run(const QString &id, const QVariantMap &parameters) {
  Outcome outcome = attempt(id, parameters);
  if (!outcome.ok) throw std::runtime_error("The run failed: " + outcome.error.toStdString());
  return outcome;
}

QString AlgorithmTest::refusal(const QString &id, const QVariantMap &parameters) {
  const Outcome outcome = attempt(id, parameters);
  EXPECT_FALSE(outcome.ok) << "The run was not refused";
  return outcome.error;
}

Rows AlgorithmTest::readRows(const QString &file) {
  const QgsVectorLayer layer(file, "rows", "ogr");
  EXPECT_TRUE(layer.isValid()) << file.toStdString();
  const QStringList names = layer.fields().names();
  Rows rows;
  QgsFeature feature;
  for (QgsFeatureIterator features = layer.getFeatures(); features.nextFeature(feature);) {
    rows.append(Rows::value_type());
    for (int i = 0; i < names.size(); ++i) {
      const QVariant value = feature.attribute(i);
      rows.last().insert(names[i], value.isNull() ? QString() : value.toString());
    }
  }
  return rows;
}

std::vector<double> AlgorithmTest::column(const QString &file, const QString &name) const {
  std::vector<double> values;
  for (const auto &row : readRows(path(file)))
    values.push_back(row[name].isEmpty() ? kNoData : row[name].toDouble());
  return values;
}

RasterFile AlgorithmTest::readRaster(const QString &file) {
  const GDALDatasetUniquePtr dataset(GDALDataset::Open(file.toUtf8().constData(), GDAL_OF_RASTER));
  if (!dataset) throw std::runtime_error("Cannot open " + file.toStdString());
  RasterFile raster{dataset->GetRasterXSize(), dataset->GetRasterYSize()};
  dataset->GetGeoTransform(raster.transform.data());
  for (GDALRasterBand *band : dataset->GetBands()) {
    raster.bandNames << band->GetDescription();
    float *cells = raster.bands.emplace_back(raster.columns * raster.rows).data();
    EXPECT_EQ(band->RasterIO(GF_Read, 0, 0, raster.columns, raster.rows, cells, raster.columns, raster.rows,
                             GDT_Float32, 0, 0, nullptr),
              CE_None);
  }
  return raster;
}

QByteArray AlgorithmTest::readBytes(const QString &file) {
  QFile source(file);
  EXPECT_TRUE(source.open(QIODevice::ReadOnly)) << file.toStdString();
  return source.readAll();
}

QVariantMap operator|(QVariantMap base, const QVariantMap &changes) {
  base.insert(changes);
  return base;
}

}  // namespace curvekrige

int main(int argc, char **argv) {
  testing::InitGoogleMock(&argc, argv);
  const QTemporaryDir profile;
  qputenv("QT_QPA_PLATFORM", "offscreen");
  qputenv("XDG_RUNTIME_DIR", profile.path().toUtf8());
  const QgsApplication application(argc, argv, true, profile.path());
  QgsApplication::setPrefixPath(CURVEKRIGE_QGIS_PREFIX, true);
  QgsApplication::initQgis();
  QgsApplication::processingRegistry()->addProvider(new curvekrige::Provider);
  const int status = RUN_ALL_TESTS();
  QgsApplication::exitQgis();
  return status;
}
