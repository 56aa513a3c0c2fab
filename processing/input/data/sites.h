// Points read from a layer, and the curves that they hold.
#pragma once

#include <QHash>
#include <map>
#include <memory>

#include "curvekrige/core/types.h"
#include "processing/input/data/crs.h"
#include "processing/input/data/field.h"
#include "processing/input/data/timeaxis.h"
#include "processing/input/data/variable.h"

namespace curvekrige {

class Waters;

struct Sites {
  QStringList ids;
  Matrix xy;                           ///< A row per site: easting or longitude, northing or latitude
  Crs crs;                             ///< Invalid for plain planar coordinates
  Fields fields;                       ///< The layer's fields, without those that hold the curve
  std::vector<Attributes> attributes;  ///< Their values, a row per site
  /// For a site that stands for several stations at one place: the attributes of the others.
  std::map<Index, std::vector<Attributes>> twins;
  QHash<QString, QString> names;         ///< By id, of a saved model, which keeps no fields
  std::shared_ptr<const Waters> waters;  ///< That their distances run through; null for straight lines

  Index size() const { return xy.rows(); }
};

/// Slices of one variable: what they stand for, and where they lie, in increasing order.
struct Slices {
  TimeAxis axis;
  Vector times;
  Vector usual;  ///< The even slices that outputs have by default, where the times are too uneven; else empty

  Vector ends;        ///< Where they stand for periods or intervals of depth; else empty
  QStringList names;  ///< Of periods, such as 2024-01 or 0-5 cm; else empty
  Vector complete;    ///< Of periods: the share of each that the record covers; else empty

  double span = 0;  ///< The days that each dated slice covers, where the source tells it

  QString name(Index slice) const {
    return names.isEmpty() ? axis.label(times[slice]) : names[static_cast<int>(slice)];
  }
  bool isIncomplete(Index slice) const { return complete.size() > 0 && complete[slice] < 1; }
  /// For the engine's messages.
  std::vector<std::string> labels() const;
};

/// What is broken in one station's record against its neighbours.
struct BrokenRecord {
  QString id;
  QString kind;    ///< "step", "shifted", or "scale" for a step that no shift mends
  QString reason;  ///< What the station does, as the rest of a sentence
  double strength = 0;
  /// For steps: the station less its neighbours, or over them, before any correction.
  Vector times, differences, steps;
  bool isRatio = false, isAdjusted = false;
};

/// A station's share of a value that covers several slices.
struct SharedValue {
  double time, sd;
};
using SharedValues = std::vector<SharedValue>;

struct CurveLayer {
  QString name;
  Sites sites;
  Slices slices;
  Matrix values;  ///< Sites by times; kNoData marks a gap
  Variable variable;
  std::vector<BrokenRecord> broken;
  std::vector<SharedValues> shared;  ///< By site, or empty

  /// The standard errors of the shared values, as `values`, with zero for the others. Empty if there are
  /// none.
  Matrix sharedErrors() const;

  /// For plots: the variable and its unit, or else the layer's name.
  QString label() const { return variable.label(name); }
};

Sites selectSites(const Sites &sites, const Indices &rows);
CurveLayer selectSites(const CurveLayer &layer, const Indices &rows);

}  // namespace curvekrige
