// Writes small rasters whose values follow a formula.
#pragma once

#include <gdal_priv.h>

#include "processing/input/raster/rastersampler.h"
#include "tests/processing/input/fixture.h"

namespace curvekrige {

class RasterFiles : public ReaderTest {
protected:
  using Field = std::function<double(double x, double y, int band)>;
  struct Layout {
    std::array<double, 6> transform{10, 1, 0, 50, 0, -1};
    int columns = 10, rows = 10, bands = 1;
    QString crs = "EPSG:4326";
  };

  /// `finish` may change the file before it is closed.
  QString writeGrid(const QString &name, Layout layout, const Field &field,
                    const std::function<void(GDALDataset &)> &finish = {}) const {
    const GDALDatasetUniquePtr file(GetGDALDriverManager()->GetDriverByName("GTiff")->Create(
        path(name).toUtf8(), layout.columns, layout.rows, layout.bands, GDT_Float64, nullptr));
    file->SetGeoTransform(layout.transform.data());
    if (!layout.crs.isEmpty()) file->SetProjection(QgsCoordinateReferenceSystem(layout.crs).toWkt().toUtf8());
    std::vector<double> cells;
    for (int band = 0; band < layout.bands; ++band) {
      for (int cell = 0; cell < layout.columns * layout.rows; ++cell) {
        const int row = cell / layout.columns;
        double x = 0, y = 0;
        GDALApplyGeoTransform(layout.transform.data(), cell % layout.columns + 0.5, row + 0.5, &x, &y);
        cells.push_back(field(x, y, band));
      }
    }
    EXPECT_EQ(file->RasterIO(GF_Write, 0, 0, layout.columns, layout.rows, cells.data(), layout.columns,
                             layout.rows, GDT_Float64, layout.bands, nullptr, 0, 0, 0, nullptr),
              CE_None);
    if (finish) finish(*file);
    return path(name);
  }

  /// Two by two cells, which hold k + 1 at the kth time.
  QString writeSeries(const QString &name, const QByteArray &attributes, const std::vector<double> &times,
                      const QByteArray &bounds = {}) const {
    QByteArrayList counts, values;
    for (const double time : times) {
      counts << QByteArray::number(time, 'g', 15);
      for (int cell = 0; cell < 4; ++cell) values << QByteArray::number(counts.size());
    }
    return ncgen(
        name,
        "dimensions: time = " + QByteArray::number(counts.size()) +
            R"(; lat = 2; lon = 2; nv = 2; variables: double time(time);)" + attributes +
            R"(double lat(lat); lat:units = "degrees_north"; double lon(lon); lon:units = "degrees_east"; float v(time, lat, lon);)" +
            (bounds.isEmpty() ? "" : R"(time:bounds = "b"; double b(time, nv);)") +
            "data: lat = 40, 50; lon = 10, 20; time = " + counts.join(',') + "; v = " + values.join(',') +
            ';' + (bounds.isEmpty() ? "" : "b = " + bounds + ';'));
  }

  static RasterSampler open(const QString &source) { return RasterSampler(RasterReference::ofPath(source)); }

  const QgsCoordinateReferenceSystem kDegrees{"EPSG:4326"};
};

}  // namespace curvekrige
