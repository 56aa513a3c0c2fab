// What the viewer shows of one place.
#pragma once

#include "processing/input/data/sites.h"
#include "processing/report/plot.h"

namespace curvekrige {

struct CurveView {
  struct Neighbour {
    QString id, distance;
    Eigen::RowVector2d xy;  ///< In `stationCrs`
    Vector values;          ///< At `stationTimes`
    QString name;           ///< Or else its id
  };

  Slices slices;
  Vector values, lower, upper;  ///< The last two are empty without a band
  QString label, bandLabel;
  std::vector<Neighbour> neighbours;  ///< Nearest first
  Vector stationTimes;
  Crs stationCrs;
  QStringList notes;  ///< What is missing, and how to get it
  Variable variable;

  /// `xy` is in the stations' CRS.
  void addNeighbours(const CurveLayer &stations, const Matrix &xy, int count);
  static QString neighbourColour(size_t rank) { return categoryColour(static_cast<int>(rank) + 1); }

  /// With a line at `current` unless that is NaN.
  Plot plot(double current) const;
  /// A row for each time that the curve or a station has.
  QByteArray csv() const;
};

}  // namespace curvekrige
