// Decides whether dates give the day, the month or the year first.
#pragma once

#include <QString>
#include <string>
#include <vector>

#include "curvekrige/core/feedback.h"
#include "curvekrige/core/types.h"
#include "processing/input/time/dates.h"

namespace curvekrige::input {

struct DateFormat {
  std::optional<DateOrder> order;
  bool isSerial = false;  ///< Numbers are a spreadsheet's days
  bool isNumber = false;  ///< Numbers are never dates
};

/// Reads DATE_FORMAT: dmy, mdy, ymd, a pattern such as dd/MM/yyyy or %m/%d/%Y, serial or number.
DateFormat parseDateFormat(const QString &text);

/// The times of folded texts, in the stated order or the only one that fits all. Nothing if none fits; a
/// refusal if several do.
std::optional<Vector> parseDates(const std::vector<std::string> &texts, std::optional<DateOrder> stated,
                                 bool dotsAreMangled, Feedback &feedback);

}  // namespace curvekrige::input
