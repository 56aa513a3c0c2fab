// From the tables of a request to its stations and their readings.
#pragma once

#include "processing/input/data/sites.h"
#include "processing/input/layout/observations.h"
#include "processing/input/readers/fielduses.h"
#include "processing/input/readers/layerinput.h"

namespace curvekrige::input {

/// What a request's tables yield.
struct Yield {
  Readings readings;
  Sites sites;
  int idColumn = kNoColumn, tableIdColumn = kNoColumn;
};

/// Opens INPUT and TABLE, filters and joins them, and detects the layout. `name` learns the layer's name, and
/// `uses`, if given, what became of each field.
Yield readTables(const LayerInput &input, QString &name, std::vector<FieldUse> *uses, Feedback &feedback);

/// The readings of a table that names known stations by their ids.
Readings readKnownStations(const Sites &stations, const LayerInput &table, QString &name, Feedback &log);

/// Reads every row as a site, with its id and all fields.
Sites loadSites(const LayerInput &layer, Feedback &feedback);

}  // namespace curvekrige::input
