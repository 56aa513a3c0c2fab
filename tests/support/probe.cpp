#include "tests/support/probe.h"

#include <QDir>

#include "processing/compat.h"

namespace curvekrige {

Recipe OutputTest::probe(const Body &body) {
  static Body current;
  current = body;
  const auto declare = [](Declaration &declaration) {
    declaration.add(
        new QgsProcessingParameterFeatureSource("INPUT", "", {static_cast<int>(compat::kTableSource)}), "");
    declareGrid(declaration);
    declareCurveLayout(declaration);
    createdByDefault(declareRaster(declaration, "RASTER", "Map", ""));
    declareRaster(declaration, "SECOND", "", "");
    declareFolder(declaration, "FOLDER", "", "");
    declareTable(declaration, "TABLE", "Rows", Shape::Point, "");
    declareTable(declaration, "OTHER", "", Shape::None, "");
    declareReport(declaration, "");
  };
  return {"probe", Group::Curves, "", "", "", declare, [](Run &run) { current(run); }};
}

OutputTest::Body OutputTest::mapping(const Bands &bands, Index tileCells) {
  return [=](Run &run) {
    RasterWriter writer(run, readGrid(run, Matrix(0, 2), {}), {{{"RASTER", "FOLDER"}, bands}});
    const auto fill = [](Tile &tile) {
      Eigen::MatrixXf &values = tile.values[0];
      const double *xy = tile.xy.data();
      float *cell = values.data();
      for (Index band = 0, bands = values.cols(), cells = values.rows(); band < bands; ++band) {
        for (Index i = 0; i < cells; ++i) *cell++ = surface(xy[i], xy[cells + i], band);
      }
    };
    writer.write(run, fill, tileCells);
  };
}

OutputTest::Body OutputTest::listing(int rows, const Style &style) {
  return [=](Run &run) {
    TableWriter table(
        run, "TABLE",
        {makeFields({textField("id"), numberField("value")}), Shape::Point, epsg(32613), style});
    for (int i = 0; i < rows; ++i) {
      table.add(QVector<QVariant>{QString::number(i), i / 7.0}, 500000 + i, 4e6 + i % 5);
      run.progress(1.0 * i / rows);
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
