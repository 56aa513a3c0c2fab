// An algorithm made of the shared outputs, whose body each test supplies.
#pragma once

#include <sys/resource.h>

#include <csignal>

#include "processing/output/rasters/rasters.h"
#include "processing/output/tables/curvetable.h"
#include "tests/support/harness.h"

namespace curvekrige {

/// What the probe's parameters come to.
struct Probe {
  GridOptions grid;
  CurveLayout layout = CurveLayout::Long;
  Destination raster, second, folder, table, other, report;
};

class OutputTest : public AlgorithmTest {
protected:
  using Body = std::function<void(const Probe &, Log &)>;

  /// Has INPUT, the grid's parameters, POINTS_LAYOUT, RASTER, SECOND, FOLDER, TABLE, OTHER and OUTPUT_REPORT.
  static AlgorithmDefinition probe(const Body &body);
  static Outcome perform(const QVariantMap &parameters, const Body &body, double cancelAt = 200) {
    return attempt(probe(body), parameters, cancelAt);
  }

  /// Writes RASTER and FOLDER, each cell as surface() of its centre and band.
  static Body mapping(const Bands &bands, Index tileCells = RasterWriter::kTileCells);
  static float surface(double x, double y, Index band) {
    return static_cast<float>(x + 1000 * y + 0.25 * band);
  }
  /// Writes that many points to TABLE, with `id` and `value`.
  static Body listing(int rows, const Style &style = Style::values("value"));

  static Slices days(int count) {
    return {{TimeAxis::Kind::Date}, Vector::LinSpaced(count, 19733, 19732 + count)};
  }
  static QgsCoordinateReferenceSystem epsg(int code) {
    return QgsCoordinateReferenceSystem::fromEpsgId(code);
  }
  /// A GeoJSON file of one geometry.
  QString writePolygons(const QString &wkt, int code) const;
  /// The names in a folder of the test's, hidden ones too.
  QStringList listed(const QString &folder = ".") const;
};

/// While it lives, no file grows beyond that size, as on a full disk.
class FullDisk {
public:
  explicit FullDisk(rlim_t bytes) : mHandler(std::signal(SIGXFSZ, SIG_IGN)) {
    getrlimit(RLIMIT_FSIZE, &mLimit);
    const rlimit limit{bytes, mLimit.rlim_max};
    setrlimit(RLIMIT_FSIZE, &limit);
  }
  ~FullDisk() {
    setrlimit(RLIMIT_FSIZE, &mLimit);
    std::signal(SIGXFSZ, mHandler);
  }

private:
  void (*mHandler)(int);
  rlimit mLimit{};
};

}  // namespace curvekrige
