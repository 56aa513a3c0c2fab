#include "processing/input/formats/seabird.h"

#include <QRegularExpression>

#include "processing/input/data/messages.h"
#include "processing/input/table/roles.h"
#include "processing/input/text/strings.h"

namespace curvekrige::input {

std::optional<std::string> seaBirdToTabs(std::string_view text) {
  static const QRegularExpression column(
      R"(^# name \d+ = ([^:]+): *(\w*)[^\[]*(?:\[(?:[^\]]*,)?\s*([^\],]+)\])?)"),
      place(R"(^\*+\s*(?:NMEA )?(Latitude|Longitude)\s*[=:]\s*(.*\S))"), mark(R"(^# bad_flag = (\S+))");
  constexpr Index kWidth = 11;
  const size_t end = text.starts_with("* Sea-Bird") ? text.find("*END*") : kNowhere;
  if (end == kNowhere) return std::nullopt;
  QStringList preamble, names, axes;
  QString gap;
  for (const std::string_view bytes : linesOf(text.substr(0, end))) {
    const QString line = fromUtf8(bytes);
    if (const auto match = column.match(line); match.hasMatch()) {
      // Each kind of sensor has its own code for a pressure or a depth.
      const QString kind = match.captured(2).toLower(), unit = match.captured(3);
      const bool isAxis = (kind == "depth" || (kind == "pressure" && unit == "db")) && !axes.contains(kind);
      const QString name = isAxis && !isVerticalName(match.captured(1)) ? kind : match.captured(1);
      if (isAxis) axes << kind;
      names << (unit.isEmpty() ? name : name + " [" + (unit == "db" ? "dbar" : unit) + ']');
    }
    if (const auto match = place.match(line); match.hasMatch())
      preamble << "# " + match.captured(1) + ": " + match.captured(2);
    if (const auto match = mark.match(line); match.hasMatch()) gap = match.captured(1);
  }
  std::string result = (preamble << names.join('\t')).join('\n').toStdString() + '\n';
  for (const std::string_view line : linesOf(text.substr(end + 5))) {
    QStringList cells = fromUtf8(line).split(' ', Qt::SkipEmptyParts);
    // A number that fills its eleven characters touches the one before it.
    if (cells.size() < names.size() && std::ssize(line) == kWidth * names.size()) {
      cells.clear();
      for (size_t at = 0; at < line.size(); at += kWidth) cells << fromUtf8(trimmed(line.substr(at, kWidth)));
    }
    // The last column, flag, condemns its whole scan.
    if (cells.isEmpty() || (names.endsWith("flag") && cells.last() == gap)) continue;
    std::replace(cells.begin(), cells.end(), gap, QString());
    result.append(cells.join('\t').toStdString()).push_back('\n');
  }
  return result;
}

}  // namespace curvekrige::input
