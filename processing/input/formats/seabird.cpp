#include "processing/input/formats/seabird.h"

#include <QRegularExpression>

#include "processing/input/data/messages.h"
#include "processing/input/text/strings.h"

namespace curvekrige::input {

std::optional<std::string> seaBirdToTabs(std::string_view text) {
  static const QRegularExpression column(R"(^# name \d+ = ([^:]+):[^\[]*(?:\[(?:[^\]]*,)?\s*([^\],]+)\])?)"),
      place(R"(^\*+\s*(?:NMEA )?(Latitude|Longitude)\s*[=:]\s*(.*\S))"), mark(R"(^# bad_flag = (\S+))");
  const size_t end = text.starts_with("* Sea-Bird") ? text.find("*END*") : kNowhere;
  if (end == kNowhere) return std::nullopt;
  QStringList preamble, names;
  QString gap;
  for (const std::string_view bytes : linesOf(text.substr(0, end))) {
    const QString line = fromUtf8(bytes);
    if (const auto match = column.match(line); match.hasMatch()) {
      const QString name = match.captured(1) == "depSM" ? "depth" : match.captured(1),
                    unit = match.captured(2);
      names << (unit.isEmpty() ? name : name + " [" + (unit == "db" ? "dbar" : unit) + ']');
    }
    if (const auto match = place.match(line); match.hasMatch())
      preamble << "# " + match.captured(1) + ": " + match.captured(2);
    if (const auto match = mark.match(line); match.hasMatch()) gap = match.captured(1);
  }
  std::string result = (preamble << names.join('\t')).join('\n').toStdString() + '\n';
  for (const std::string_view line : linesOf(text.substr(end + 5))) {
    QStringList cells = fromUtf8(line).split(' ', Qt::SkipEmptyParts);
    // The last column, flag, condemns its whole scan.
    if (cells.isEmpty() || (names.endsWith("flag") && cells.last() == gap)) continue;
    std::replace(cells.begin(), cells.end(), gap, QString());
    result.append(cells.join('\t').toStdString()).push_back('\n');
  }
  return result;
}

}  // namespace curvekrige::input
