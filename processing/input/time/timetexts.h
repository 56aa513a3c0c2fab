// Reads many times together, since only the whole set tells day from month, or a date from a number.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "curvekrige/core/feedback.h"
#include "processing/input/data/sites.h"

namespace curvekrige::input {

/// When plain numbers stand for dates.
enum class SerialDates {
  Never,
  Clocks,  ///< Seconds or milliseconds since 1970
  Likely,  ///< Also a spreadsheet's day numbers
};

struct TimeHints {
  QString dateFormat;  ///< DATE_FORMAT
  SerialDates serials = SerialDates::Never;
  bool dotsAreMangled = false;  ///< R has replaced the separators, so dots do not suggest the day first
};

/// Whether the folded text alone could be a time, and of which sort.
enum class TimeSort { None, Number, Month, Date };
TimeSort timeSort(std::string_view text);

/// A time for each text, in their order. Nothing unless all are times of one kind. Ambiguous dates are
/// refused.
std::optional<Slices> tryTimeTexts(std::vector<std::string> texts, const TimeHints &hints,
                                   Feedback &feedback);

/// The same, but refuses the first text that does not fit. `place` names the field or parameter.
Slices parseTimeTexts(const std::vector<std::string> &texts, const TimeHints &hints, const QString &place,
                      Feedback &feedback);

}  // namespace curvekrige::input
