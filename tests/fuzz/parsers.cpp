// Feeds each parser arbitrary text. The first byte picks the parser, unless PARSER is set to 0 (times), 1
// (arrays), 2 (tables), 3 (variograms), 4 (CF times), 5 (NetCDF), 6 (archives) or 7 (flags and units). Any of
// them may refuse, and none may crash.
#include <cpl_vsi.h>
#include <gdal.h>

#include <QTemporaryDir>
#include <cmath>
#include <cstdlib>

#include "curvekrige/variogram/notation.h"
#include "processing/input/data/messages.h"
#include "processing/input/formats/damage.h"
#include "processing/input/formats/delimited.h"
#include "processing/input/formats/netcdf.h"
#include "processing/input/layout/layouts.h"
#include "processing/input/prepare/running.h"
#include "processing/input/prepare/spans.h"
#include "processing/input/prepare/strays.h"
#include "processing/input/sources/listing.h"
#include "processing/input/sources/stack.h"
#include "processing/input/table/compoundids.h"
#include "processing/input/table/flags.h"
#include "processing/input/table/samples.h"
#include "processing/input/table/variables.h"
#include "processing/input/text/arrays.h"
#include "processing/input/time/cftime.h"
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

void readStack(Stack &stack, const ReadSettings &settings) {
  Feedback silent;
  Table table = stack.finish(silent);
  if (table.rowCount() == 0) return;
  chooseVariable(table, settings, silent);
  dropNonSamples(table, settings, silent);
  addCompoundId(table, {});
  truncatedFamily(table.names);
  const Roles roles(table.names);
  RowStations rows{{"A", "B"}, std::vector<int>(table.rowCount()), {0, table.rowCount() - 1}};
  rows.ofRow.back() = 1;
  const Sheet sheet{table, roles, rows, settings, freeColumns(table, roles, {})};
  Readings readings =
      hasRepeatedRows(sheet) ? readRepeatedRows(sheet, silent) : readSingleRows(sheet, silent);
  const Sites sites{rows.ids, Matrix::Identity(2, 2)};
  dropStrayTimes(readings, sites.ids, false, silent);
  warnOfRunningTotal(readings, silent);
  if (table.rowCount() % 4 == 0)
    takeDifferences(readings, sites.ids, silent);
  else
    spanFromStamps(readings, static_cast<Stamp>(table.rowCount() % 4 - 1), silent);
  settleSpans(readings, sites, {.isPooled = table.columnCount() % 2 == 0}, silent);
  for (const Record &record : readings.records)
    insist(record.time >= 0 && record.time < std::ssize(readings.times));
}

void fuzzCsv(std::string_view bytes) {
  Feedback silent;
  const ReadSettings settings{.variable = bytes.size() % 3 == 0 ? "t*" : "",
                              .unit = bytes.size() % 2 == 0 ? "mg/l" : ""};
  Stack stack;
  for (Part &part : readText(std::string(bytes), settings, std::nullopt, silent))
    stack.add({std::move(part), "file.txt", settings});
  readStack(stack, settings);
}

/// Each has a new name, since GDAL remembers archives by theirs.
class ScratchFile {
public:
  ScratchFile(std::string_view bytes, const char *suffix) {
    static const QTemporaryDir folder;
    static int count = 0;
    mFile.setFileName(folder.filePath(QString::number(++count) + suffix));
    insist(mFile.open(QIODevice::WriteOnly));
    mFile.write(bytes.data(), std::ssize(bytes));
    mFile.close();
  }
  ~ScratchFile() { mFile.remove(); }
  QString path() const { return mFile.fileName(); }

private:
  QFile mFile;
};

void fuzzNetCdf(std::string_view bytes) {
  if (GDALGetDriverCount() == 0) GDALAllRegister();
  Feedback silent;
  const ScratchFile file(bytes, ".nc");
  // HDF5 is a library of its own to fuzz, so only its length is checked.
  if (!bytes.starts_with("CDF")) return checkNetCdfLength(file.path());
  const ReadSettings settings{.variable = bytes.size() % 8 < 4 ? "TEMP" : "TEMP_ADJUSTED", .binds = false};
  Stack stack;
  readNetCdf(
      file.path(), settings,
      [&](Part part) {
        stack.add({std::move(part), {}, settings});
      },
      silent);
  readStack(stack, settings);
}

void fuzzArchive(std::string_view bytes) {
  const Feedback silent;
  const bool isZip = bytes.starts_with("PK");
  const ScratchFile file(bytes, isZip ? ".zip" : bytes.starts_with('\x1f') ? ".tgz" : ".tar");
  (isZip ? checkZip : checkTar)(file.path(), silent);
  for (const Member &member : listFiles(file.path(), silent)) readBytes(member, silent);
}

void fuzzFlags(std::string_view text) {
  const QStringList parts = fromUtf8(text).split('\n');
  const std::string cell = parts[0].toStdString();
  for (const FlagColumn &flags : findFlags(parts)) flags.judge(flags.flagIn(cell));
  strangeFlags(parts, 0);
  insist(conversionFactor(parts[0], parts.value(1)).value_or(1) > 0);
  insist(withoutBound(cell).size() <= cell.size());
}

void fuzzCfTime(std::string_view text) {
  const QStringList parts = fromUtf8(text).split('|');
  if (const std::optional<CfTime> time = CfTime::parse(parts[0], parts.value(1)))
    insist(
        !std::isinf(time->decode(parts.value(2).toDouble()) + time->decodeBound(parts.value(2).toDouble())));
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
    std::array{fuzzTimes, fuzzArray, fuzzCsv, fuzzNotation, fuzzCfTime, fuzzNetCdf, fuzzArchive, fuzzFlags}
        [static_cast<uint8_t>((only ? only[0] : data[0]) - '0') % 8](
            {reinterpret_cast<const char *>(data) + 1, size - 1});
  } catch (const InputError &) {
    return 0;
  }
  return 0;
}
