// The mean curves of zones. The zones' styles carry them, so that the viewer can show a clicked zone's.
#pragma once

#include <optional>

#include "processing/output/styles/qml.h"

namespace curvekrige {

struct ZoneCurves {
  struct OfVariable {
    Variable variable;
    Slices slices;
    Matrix means, deviations;  ///< Zones by slices

    /// A zone's mean over the slices that all zones have.
    double level(Index zone) const;
  };

  std::vector<OfVariable> variables;

  Index zones() const { return variables.at(0).means.rows(); }
  /// Whether the layer has one of these styles.
  static bool isIn(const QgsMapLayer &layer);
  /// Nothing for a layer without one.
  static std::optional<ZoneCurves> of(const QgsMapLayer &layer);

  /// Zone n, from 1, takes categoryColour(n - 1) in both.
  QByteArray rasterStyle() const;
  QByteArray polygonStyle(const QString &field) const;
};

}  // namespace curvekrige
