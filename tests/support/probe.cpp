#include <QDir>

#include "processing/parameters/grid.h"
#include "tests/support/probe.h"

namespace curvekrige {
namespace {

constexpr VectorLayer kProbeInput("INPUT", "");
constexpr RasterOutput kRaster("RASTER", "Map"), kSecond("SECOND", "");
constexpr FolderOutput kFolder("FOLDER", "");
constexpr TableOutput kTable("TABLE", "Rows", "", Shape::Point), kOther("OTHER", "", "", Shape::None);

}  // namespace

AlgorithmDefinition OutputTest::probe(const Body &body) {
  static Body current;
  current = body;
  const auto declare = [](Declaration &declaration) {
    declaration.add(kProbeInput);
    declareGrid(declaration);
    declaration.add(kPointsLayout);
    declaration.add(kRaster).createdByDefault();
    declaration.add(kSecond);
    declaration.add(kFolder);
    declaration.add(kTable);
    declaration.add(kOther);
    declaration.add(kOutputReport);
  };
  const auto prepare = [](const Arguments &arguments) -> Job {
    Probe probe;
    probe.grid = readGrid(arguments);
    probe.layout = arguments[kPointsLayout];
    probe.raster = arguments[kRaster];
    probe.second = arguments[kSecond];
    probe.folder = arguments[kFolder];
    probe.table = arguments[kTable];
    probe.other = arguments[kOther];
    probe.report = arguments[kOutputReport];
    return [probe](Log &feedback) {
      current(probe, feedback);
      return Results();
    };
  };
  return {"probe", Group::Curves, "", "", "", declare, prepare};
}

OutputTest::Body OutputTest::mapping(const Bands &bands, Index tileCells) {
  return [=](const Probe &probe, Log &feedback) {
    RasterWriter writer(makeGrid(probe.grid, Matrix(0, 2), {}, feedback),
                        {{{probe.raster, probe.folder}, bands}}, feedback);
    const auto fill = [](Tile &tile) {
      Eigen::MatrixXf &values = tile.values[0];
      const double *xy = tile.xy.data();
      float *cell = values.data();
      for (Index band = 0, bands = values.cols(), cells = values.rows(); band < bands; ++band) {
        for (Index i = 0; i < cells; ++i) *cell++ = surface(xy[i], xy[cells + i], band);
      }
    };
    writer.write(feedback, fill, tileCells);
  };
}

OutputTest::Body OutputTest::listing(int rows, const Style &style) {
  return [=](const Probe &probe, Log &feedback) {
    TableWriter table(probe.table,
                      {makeFields({textField("id"), numberField("value")}), Shape::Point, epsg(32613), style},
                      feedback);
    for (int i = 0; i < rows; ++i) {
      table.add(QVector<QVariant>{QString::number(i), i / 7.0}, 500000 + i, 4e6 + i % 5);
      feedback.progress(1.0 * i / rows);
    }
    table.finish();
  };
}

QString OutputTest::writePolygons(const QString &wkt, int code) const {
  const QString json =
      R"({"type": "FeatureCollection", "crs": {"type": "name", "properties": {"name": "EPSG:%1"}},
      "features": [{"type": "Feature", "properties": {}, "geometry": %2}]})";
  return write("mask.geojson", json.arg(code).arg(QgsGeometry::fromWkt(wkt).asJson()).toUtf8());
}

QStringList OutputTest::listed(const QString &folder) const {
  return QDir(path(folder)).entryList(QDir::AllEntries | QDir::Hidden | QDir::NoDotAndDotDot, QDir::Name);
}

}  // namespace curvekrige
