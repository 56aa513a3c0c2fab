// Feeds each parser arbitrary text. The first byte picks the parser, unless PARSER is set to 0 (times), 1
// (arrays), 2 (tables) or 3 (variograms). Any of them may refuse, and none may crash.
#include <cmath>
#include <cstdlib>
#include <numeric>

#include "curvekrige/variogram/notation.h"
#include "processing/input/data/messages.h"
#include "processing/input/layout/family.h"
#include "processing/input/table/header.h"
#include "processing/input/text/arrays.h"
#include "processing/input/text/csv.h"
#include "processing/input/text/decode.h"
#include "processing/input/time/times.h"

namespace curvekrige {

using namespace input;

namespace {

void insist(bool holds) {
  if (!holds) std::abort();
}

void fuzzTimes(std::string_view text) {
  const Slices slices = parseTimes(fromUtf8(text), "TIMES");
  insist(slices.times.size() > 0 && slices.times.allFinite());
  insist(!slices.axis.label(slices.times[0]).isEmpty());
}

void fuzzArray(std::string_view text) {
  NumberSurvey survey;
  for (const std::string_view item : splitArray(text).value_or(std::vector<std::string_view>())) {
    survey.add(item);
    parseDegrees(item);
    insist(!std::isinf(NumberFormat{survey.mark(), survey.unit()}.parse(item).value_or(0)));
  }
}

void fuzzCsv(std::string_view bytes) {
  Feedback silent;
  const std::string text = decodeText(std::string(bytes), {}, silent);
  Table table;
  table.cells = splitCsv(text, findSeparator(text), silent);
  takeHeader(table, silent);
  Columns columns(table.columnCount());
  std::iota(columns.begin(), columns.end(), 0);
  table.numberFormat(columns, {});
  truncatedFamily(table.names);
  largestFamily(table.names, columns).slices({}, silent);
}

void fuzzNotation(std::string_view text) {
  const std::string written = toText(parseVariograms(text), 17);
  try {
    insist(toText(parseVariograms(written), 17) == written);
  } catch (const InputError &) {
    insist(false);
  }
}

}  // namespace
}  // namespace curvekrige

extern "C" int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  using namespace curvekrige;
  static const char *const only = std::getenv("PARSER");
  if (size == 0) return 0;
  try {
    std::array{fuzzTimes, fuzzArray, fuzzCsv,
               fuzzNotation}[static_cast<uint8_t>(only ? only[0] : data[0]) % 4](
        {reinterpret_cast<const char *>(data) + 1, size - 1});
  } catch (const InputError &) {
    return 0;
  }
  return 0;
}
