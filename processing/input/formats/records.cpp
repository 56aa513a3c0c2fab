#include "processing/input/formats/records.h"

#include <QRegularExpression>
#include <vector>

#include "processing/input/data/limits.h"
#include "processing/input/data/messages.h"
#include "processing/input/text/strings.h"

namespace curvekrige::input {
namespace {

/// Fields at fixed places, which may go on to a run of values for the days of a month or months of a year.
struct Shape {
  const char *firstLine;
  const char *header;
  std::vector<size_t> starts;  ///< Of the fields, and of what follows the last. Empty for delimited text
  int values = 0;              ///< Each of five characters, and three flags of which the second is of quality
  const char *note = QT_TR_NOOP(
      "The file has no header, and the shape of GHCN's. Its values stay in GHCN's units, which are mostly "
      "tenths.");
  bool isFull = false;  ///< Whether every line has all the fields, with -9999 for a gap
};

const std::vector<Shape> &shapes() {
  static const std::vector<Shape> all{
      {R"(^"?[A-Z][\w-]{10}"?,\d{8},"?[A-Z][A-Z\d]{3}"?,-?\d+(,[^,]*){3,4}$)",
       "id,date,element,value,mflag,qflag,sflag,observed_at"},
      {R"(^[A-Z][\w-]{10}\d{6}[A-Z][A-Z\d]{3}[ \d-]{4}\d)",
       "id\telement\tdate\tvalue\tqflag",
       {0, 11, 17, 21},
       31},
      {R"(^\w[\w-]{10}\d{4}[A-Z]{4}[ \d-]{4}\d)", "id\telement\tdate\tvalue\tqflag", {0, 11, 15, 19}, 12},
      {R"(^[A-Z][\w-]{10} [ \d-]{3}\.\d{4} [ \d-]{4}\.\d{4} [ \d-]{4}\.\d [A-Z ]{2} \S)",
       "id\tlatitude\tlongitude\televation\tstate\tname",
       {0, 11, 20, 30, 37, 40, 71}},
      {R"(^[A-Z][\w-]{10} [ \d-]{3}\.\d{4} [ \d-]{4}\.\d{4} [ \d-]{4}\.\d \S)",
       "id\tlatitude\tlongitude\televation\tname",
       {0, 11, 20, 30, 37, 68}},
      // ISD-Lite. Its last two fields are rain, in which -1 is a trace.
      {R"(^\d{4} [01]\d [0-3]\d [0-2]\d(?: [ \d-]{4}\d){8}$)",
       "# field_11 : (-1 for <0.1 mm)\n# field_12 : (-1 for <0.1 mm)\n"
       "year\tmonth\tday\thour\tfield_5\tfield_6\tfield_7\tfield_8\tfield_9\tfield_10\tfield_11\tfield_12",
       {0, 4, 7, 10, 13, 19, 25, 31, 37, 43, 49, 55, 61},
       0,
       QT_TR_NOOP(
           "The file has no header, and the shape of ISD-Lite. From field_5 on, it has the temperature, dew "
           "point, pressure, wind direction, wind speed, cloud code, and rain in 1 and in 6 hours. All but "
           "the "
           "direction and the code are in tenths."),
       true},
  };
  return all;
}

std::string_view span(std::string_view line, size_t first, size_t end) {
  return trimmed(line.substr(std::min(first, line.size()), end - first));
}

void requireLength(std::string_view line, size_t length) {
  if (line.size() < length) {
    refuse(tr("The line that begins '%1' is cut short. Download the file again.")
               .arg(fromUtf8(line.substr(0, 21))));
  }
}

void appendFields(std::string &text, std::string_view line, const Shape &shape) {
  if (shape.isFull) requireLength(line, shape.starts.back());
  for (size_t k = 1; k < shape.starts.size(); ++k) {
    const std::string_view field = span(line, shape.starts[k - 1], shape.starts[k]);
    text.append(shape.isFull && field == "-9999" ? "NA" : field)
        .push_back(k + 1 < shape.starts.size() ? '\t' : '\n');
  }
}

void appendValues(std::string &text, std::string_view line, const Shape &shape) {
  constexpr size_t kWidth = 8, kDigits = 5;
  const std::vector<size_t> &starts = shape.starts;
  requireLength(line, starts[3] + kWidth * (shape.values - 1) + kDigits);
  const std::string_view period = line.substr(starts[1], starts[2] - starts[1]);
  std::string start(span(line, 0, starts[1]));
  start.append("\t")
      .append(span(line, starts[2], starts[3]))
      .append("\t")
      .append(period.substr(0, 4))
      .append("-");
  if (period.size() > 4) start.append(period.substr(4)).append("-");
  for (int k = 1; k <= shape.values; ++k) {
    const size_t at = starts[3] + kWidth * (k - 1);
    const std::string_view value = span(line, at, at + kDigits);
    if (value == "-9999") continue;
    text.append(start).append(k < 10 ? "0" : "").append(std::to_string(k)).append("\t").append(value);
    text.append("\t").append(span(line, at + kDigits + 1, at + kDigits + 2)).append("\n");
  }
}

}  // namespace

std::optional<std::string> withKnownHeader(std::string_view text, Feedback &feedback) {
  static const std::vector<QRegularExpression> patterns = [] {
    std::vector<QRegularExpression> all;
    for (const Shape &shape : shapes()) all.emplace_back(shape.firstLine);
    return all;
  }();
  const std::string_view start = trimmed(text.substr(0, 400));
  const QString first = fromUtf8(start.substr(0, start.find_first_of("\r\n")));
  for (size_t k = 0; k < patterns.size(); ++k) {
    if (!first.contains(patterns[k])) continue;
    const Shape &shape = shapes()[k];
    logInfo(feedback, tr(shape.note));
    std::string result = shape.header + std::string("\n");
    if (shape.starts.empty()) return result.append(text);
    for (const std::string_view line : linesOf(text)) {
      if (trimmed(line).empty()) continue;
      shape.values > 0 ? appendValues(result, line, shape) : appendFields(result, line, shape);
      checkTableBytes(std::ssize(result));
    }
    return result;
  }
  return std::nullopt;
}

}  // namespace curvekrige::input
