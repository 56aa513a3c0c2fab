// Names that tell how much time a row's value covers.
#pragma once

#include <optional>
#include <string_view>

#include "processing/input/table/table.h"

namespace curvekrige::input {

/// Whether the name is of a span's end, as DatetimeEnd and "hour ending" are, or of its start.
bool namesEnd(const QString &name);
bool namesStart(const QString &name);

/// The column that has the other edge of the span, as DatetimeEnd has of DatetimeBegin or of Datetime.
int otherEdge(const QStringList &names, int column);

/// Whether the name is of a span's length, as "Days of accumulation" and AveragingTime are.
bool namesLength(const QString &name);
/// Whether it might be, as "days since last reading" is and "frost days" is not. Only the rows can tell.
bool mayNameLength(const QString &name);

/// The days in a unit of time that the name holds, such as "Period (hours)"; else nothing.
std::optional<double> daysOfUnitIn(const QString &name);

/// The days in a length such as "day", "24 HOUR", "15min" or "PT1H"; nothing for a bare number.
std::optional<double> parseLength(std::string_view text);

}  // namespace curvekrige::input
