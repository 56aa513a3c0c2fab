// Styles as the text of QGIS's .qml files. Empty text stands for no style, and no function here throws.
#pragma once

#include <QByteArray>
#include <QMap>
#include <QVariant>

#include "processing/input/data/sites.h"
#include "processing/output/styles/style.h"
#include "processing/report/palette.h"

class QgsMapLayer;

namespace curvekrige {

/// The least and greatest of the finite numbers seen.
struct ValueRange {
  double minimum = kInfinity, maximum = -kInfinity;

  void add(double value) {
    if (!std::isfinite(value)) return;
    minimum = std::min(minimum, value);
    maximum = std::max(maximum, value);
  }
  void add(const ValueRange &other) {
    add(other.minimum);
    add(other.maximum);
  }
  bool isEmpty() const { return minimum > maximum; }
  /// What a ramp of this style spans: never an empty interval.
  ValueRange scale(const Style &style) const;
};

Ramp rampOf(const Style &style);

/// What a style needs to know of a field.
struct FieldSummary {
  ValueRange range;
  QMap<QString, QVariant> categories;  ///< The first few hundred distinct values, by their text

  void add(const QVariant &value);
};

/// Draws band 1. With dated `slices`, the raster holds `count` of them from `first` on, and plays in time.
QByteArray rasterStyle(const Style &style, const ValueRange &range, const Slices *slices, Index first,
                       Index count, const QString &unit = {});
QByteArray vectorStyle(const Style &style, Shape shape, const FieldSummary &field,
                       const FieldSummary &colourField);

bool applyStyle(QgsMapLayer &layer, const QByteArray &style);
/// Writes the .qml beside `path`, and tells whether all is well.
bool writeStyleFile(const QString &path, const QByteArray &style);
/// Whether writeStyleFile() wrote `qml` for `path`.
bool isStyleOf(const QString &qml, const QString &path);
/// Makes it the default style of a layer in a GeoPackage.
void storeStyle(const QString &source, const QByteArray &style);
}  // namespace curvekrige
