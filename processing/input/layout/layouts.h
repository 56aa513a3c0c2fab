// A reader for each layout, and the choice between them.
#pragma once

#include "processing/input/layout/family.h"
#include "processing/input/layout/observations.h"
#include "processing/input/layout/timefields.h"

namespace curvekrige::input {

/// A table whose rows have been assigned to stations.
struct Sheet {
  const Table &table;
  const Roles &roles;
  const RowStations &rows;
  const ReadSettings &settings;
  Columns free;  ///< The columns that are neither ids nor coordinates
};

/// The columns that may hold curves or times: all but ids, the key, their flags and those `taken`.
Columns freeColumns(const Table &table, const Roles &roles, const Columns &taken);

/// The columns of VARIABLE or FIELDS, with patterns expanded. Empty if it is unset, or need not fit this
/// table and does not.
Columns statedColumns(const Table &table, const ReadSettings &settings);

/// The column of lists that holds the curves, if there is one.
int arrayColumn(const Table &table, const Roles &roles, const ReadSettings &settings);

/// Replaces times by those of TIMES, in the same order. Returns false if it is unset or does not apply.
bool applyStatedTimes(Readings &observations, const ReadSettings &settings);

/// Refuses where a second family could as well be meant, and warns of a field that looks left out by mistake.
void checkRivals(const Sheet &sheet, const FieldFamily &family, Feedback &feedback);

Readings readArrays(const Sheet &sheet, int column, Feedback &feedback);
Readings readWide(const Sheet &sheet, Feedback &feedback);
Readings readLong(const Sheet &sheet, const TimeFields &time, Feedback &feedback);
/// Rows that each hold a year of months, a month of days or a day of hours. Nothing if they do not.
std::optional<Readings> readPeriodRows(const Sheet &sheet, const TimeFields &time, Feedback &feedback);

/// Whether the rows are stations at times, by LAYOUT or by their looks.
bool hasRepeatedRows(const Sheet &sheet);
/// For a table in which stations have several rows.
Readings readRepeatedRows(const Sheet &sheet, Feedback &feedback);
/// For a table with a row per station.
Readings readSingleRows(const Sheet &sheet, Feedback &feedback);

}  // namespace curvekrige::input
