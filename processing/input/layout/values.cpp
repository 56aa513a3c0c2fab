#include "processing/input/layout/values.h"

#include <QRegularExpression>
#include <cmath>

#include "processing/input/data/messages.h"
#include "processing/input/text/strings.h"
#include "processing/input/text/textindex.h"

namespace curvekrige::input {
namespace {

/// "Not detected" to a chemist, and "no data" to many others.
bool isVagueNonDetect(std::string_view text) {
  return text.size() <= 4 && isAmong(foldedText(text), "nd n.d. n/d");
}

}  // namespace

ValueReader::ValueReader(const Table &table, const Roles &roles, const Columns &columns, const Columns &axis,
                         const ReadSettings &settings, Feedback &feedback)
    : ValueReader(table, table.numberFormat(columns, settings), settings, feedback) {
  // What is said of a whole row speaks of its value only where it has one.
  const bool isSingle = columns.size() == 1 && !axis.empty();
  std::vector<FlagColumn> all = findFlags(table.names);
  if (isSingle) std::ranges::copy(findSigns(table), std::back_inserter(all));
  for (const FlagColumn &flags : all) {
    if (std::ranges::count(columns, flags.column) > 0) continue;
    const bool isOfRow = flags.owner == kNoColumn ? isSingle : std::ranges::count(axis, flags.owner) > 0;
    for (const int column : isOfRow ? columns : Columns{flags.owner})
      if (column != kNoColumn) mJudgesOf[column].push_back(mJudges.size());
    mJudges.push_back({flags});
  }
  mUnits.emplace(table, roles, columns, settings);
  if (!isSingle || roles[columns[0]] == Role::Limit) return;
  mLimit = roles.first(Role::Limit);
  warnOfStrangeFlags(columns[0], feedback);
  if (nameKey(table.names[columns[0]]) != "stp") return;
  for (const FlagColumn &flags : findFlags(table.names))
    if (flags.owner == columns[0] && nameKey(table.names[flags.column]) == "stpattributes")
      mPressureCount = flags.column;
  const auto lacksThousand = [&](Index row) {
    const std::string_view text = table.at(row, columns[0]);
    return text.size() == 5 && text[0] == '0' && text[3] == '.';
  };
  if (mPressureCount != kNoColumn || table.find("FRSHTT") != kNoColumn ||
      std::ranges::any_of(table.sampleRows(5000), lacksThousand))
    mPressure = columns[0];
}

void ValueReader::warnOfStrangeFlags(int column, Feedback &feedback) const {
  constexpr int kMostFlags = 30;
  for (const int flags : strangeFlags(mTable.names, column)) {
    TextIndex texts;
    for (Index row = 0; row < mTable.rowCount() && texts.size() <= kMostFlags; ++row)
      if (!mTable.at(row, column).empty()) texts.add(mTable.at(row, flags));
    // One flag for all values singles none out.
    if (texts.size() < 2 || texts.size() > kMostFlags) continue;
    QStringList found;
    for (const std::string &text : texts.texts())
      if (!text.empty()) found << fromUtf8(text);
    logWarning(feedback,
               tr("The field '%1' looks like flags whose meaning is not known, so no value is left out "
                  "for them. It holds %2. FILTER can leave rows out.")
                   .arg(mTable.names[flags], firstNames(found, 8)));
  }
}

/// GSOD writes 1004.6 hPa as 004.6, and a day without observations as 999.9, which may also be a real value.
double ValueReader::restorePressure(double value, Index row) {
  if (value == 999.9 &&
      (mPressureCount == kNoColumn || parseNumber(mTable.at(row, mPressureCount)).value_or(0) == 0)) {
    ++mUnobserved;
    return kNoData;
  }
  if (!(value >= 0 && value < 100)) return value;
  ++mRestored;
  return value + 1000;
}

ValueReader::ValueReader(const Table &table, NumberFormat format, const ReadSettings &settings,
                         Feedback &feedback)
    : mTable(table),
      mSettings(settings),
      mFormat(std::move(format)),
      mTypedFormat(mFormat),
      mJudgesOf(table.columnCount()) {
  mTypedFormat.mark = DecimalMark::Point;
  for (int column = 0; column < table.columnCount(); ++column) mIsTyped.push_back(table.isTyped(column));
  if (mFormat.mark == DecimalMark::Comma) logInfo(feedback, tr("Numbers are read with a decimal comma."));
  if (!mFormat.unit.empty())
    logInfo(feedback, tr("The unit '%1' after the numbers is ignored.").arg(fromUtf8(mFormat.unit)));
}

Verdict ValueReader::judge(Index row, int column, bool hasValue) {
  Verdict worst = Verdict::Good;
  for (const size_t index : mJudgesOf[column]) {
    Judge &judge = mJudges[index];
    const std::string_view flag = judge.flags.flagIn(mTable.at(row, judge.flags.column));
    if (flag.empty()) continue;
    auto met = judge.met.find(flag);
    if (met == judge.met.end()) met = judge.met.emplace(flag, std::pair(judge.flags.judge(flag), 0)).first;
    const Verdict verdict = met->second.first;
    met->second.second += hasValue;
    if (verdict != Verdict::Failed || !mSettings.keepsFailed || !parseNumber(mTable.at(row, column)))
      worst = std::max(worst, verdict);
  }
  return worst;
}

double ValueReader::limitAt(Index row) {
  if (mLimit == kNoColumn) return kNoData;
  const DecimalMark mark = mIsTyped[mLimit] ? DecimalMark::Point : mFormat.mark;
  return mUnits->inRowUnit(parseNumber(mTable.at(row, mLimit), mark).value_or(kNoData), row);
}

double ValueReader::nonDetect(double limit, const QString &station) {
  ++mBelow;
  if (mSettings.nonDetects == NonDetects::Zero) return 0;
  if (mSettings.nonDetects == NonDetects::Gap) return kNoData;
  if (!(limit >= 0)) {
    refuse(
        tr("Station '%1' has a value that was not detected, and no limit is given. Write it as <0.5, or set "
           "NONDETECTS to zero or gap.")
            .arg(station));
  }
  return mSettings.nonDetects == NonDetects::Half ? limit / 2 : limit;
}

double ValueReader::read(Index row, int column, const QString &station) {
  const double value = readCell(row, column, station);
  return column == mPressure ? restorePressure(value, row) : mUnits->convert(value, row);
}

double ValueReader::readCell(Index row, int column, const QString &station) {
  const std::string_view text = mTable.at(row, column);
  const Verdict verdict = mJudgesOf[column].empty() ? Verdict::Good : judge(row, column, !text.empty());
  if (verdict == Verdict::Failed) return kNoData;
  if (verdict == Verdict::AboveLimit && withoutBound(text) == text) {
    ++mAbove;
    if (isGapText(text)) return limitAt(row);
  }
  // USGS writes Ice and the like in place of the value.
  if (!text.empty() && !isDigit(text.back()) && !mJudgesOf[column].empty() && text.size() > 2 &&
      mJudges[mJudgesOf[column][0]].flags.judge(text) == Verdict::Failed)
    return kNoData;
  if (verdict == Verdict::BelowLimit && withoutBound(text) == text) {
    const double given = formatOf(column).parse(text).value_or(kNoData);
    return nonDetect(given > 0 ? given : limitAt(row), station);
  }
  const bool mayNeedLimit = mLimit != kNoColumn && (isVagueNonDetect(text) || isNonDetectText(text));
  return readText(text, column, station, mayNeedLimit ? limitAt(row) : kNoData);
}

double ValueReader::read(std::string_view text, int column, const QString &station) {
  return readText(text, column, station, kNoData);
}

double ValueReader::readText(std::string_view text, int column, const QString &station, double limit) {
  if (text == mUsualGap) return kNoData;
  const NumberFormat &format = formatOf(column);
  const std::optional<double> value = format.parse(text);
  if (value && std::isnan(*value) && isVagueNonDetect(text) &&
      std::ranges::count(format.gapTexts, foldedText(text)) == 0) {
    if (!std::isnan(limit) || mSettings.nonDetects == NonDetects::Zero) return nonDetect(limit, station);
    mVague += mSettings.nonDetects != NonDetects::Gap;
  } else if (value && std::isnan(*value) && std::ranges::none_of(text, isDigit)) {
    mUsualGap = text;
  }
  if (value) return *value;
  const std::string_view bare = withoutBound(text);
  if (const std::optional<double> bound =
          bare.size() < text.size() && !bare.empty() ? format.parse(bare) : std::nullopt) {
    if (!text.starts_with('>') && !text.starts_with("≥")) return nonDetect(*bound, station);
    ++mAbove;
    return *bound;
  }
  if (text.size() > 1 && isDigit(text[text.size() - 2]) && (text.back() == '*' || text.back() == '#')) {
    ++mMarked;
    return readText(text.substr(0, text.size() - 1), column, station, limit);
  }
  if (isNonDetectText(text)) return nonDetect(limit, station);
  if (isTraceText(text)) {
    ++mTraces;
    return 0;
  }
  static const QRegularExpression belowLimit(R"([<≤]|^(n\.?d|bdl)(\b|\d)|detect|\d ?u$)",
                                             QRegularExpression::CaseInsensitiveOption);
  if (fromUtf8(text).contains(belowLimit)) {
    refuse(tr("Station '%1' has the text '%2' in the field '%3', which looks like a value below a limit. "
              "Write it "
              "as <0.5, with the limit as a number.")
               .arg(station, excerpt(fromUtf8(text)), mTable.names[column]));
  }
  refuse(tr("Station '%1' has the text '%2' in the field '%3'. Correct it to a number, or list it in NODATA "
            "if it "
            "marks a gap.")
             .arg(station, excerpt(fromUtf8(text)), mTable.names[column]));
}

void ValueReader::summarise(Feedback &feedback) const {
  std::map<Verdict, QStringList> lists;
  std::map<Verdict, Index> totals;
  for (const Judge &judge : mJudges) {
    for (const auto &[flag, met] : judge.met) {
      if (met.second == 0) continue;
      lists[met.first] << tr("%1 with '%2' in %3")
                              .arg(QString::number(met.second), fromUtf8(flag),
                                   mTable.names[judge.flags.column]);
      totals[met.first] += met.second;
    }
  }
  if (totals[Verdict::Failed] > 0) {
    logWarning(feedback,
               (mSettings.keepsFailed
                    ? tr("Values that the file flags as failed are kept, as QUALITY asks: %1.")
                    : tr("Values that the file flags as failed are gaps: %1. QUALITY=keep keeps them."))
                   .arg(firstNames(lists[Verdict::Failed])));
  }
  if (totals[Verdict::Unknown] > 0) {
    logWarning(feedback,
               tr("Values with flags whose meaning is not known are kept: %1. FILTER can leave them out.")
                   .arg(firstNames(lists[Verdict::Unknown])));
  }
  if (totals[Verdict::Doubtful] > 0) {
    logWarning(feedback,
               tr("Values that the file flags as incomplete or uncertain are kept: %1. FILTER can leave "
                  "them out.")
                   .arg(firstNames(lists[Verdict::Doubtful])));
  }
  if (mUnits) mUnits->summarise(feedback);
  if (mRestored + mUnobserved > 0) {
    logWarning(feedback, tr("STP is read as GSOD's station pressure: %1 value(s) below 100 get back their "
                            "thousand, and %2 of 999.9 with no observations are gaps.")
                             .arg(mRestored)
                             .arg(mUnobserved));
  }
  if (mBelow > 0) {
    const QStringList uses{tr("half the limit"), tr("the limit"), tr("zero"), tr("gaps")};
    logWarning(feedback, tr("%1 value(s) were not detected, or lie below a limit, and are read as %2. "
                            "NONDETECTS changes that.")
                             .arg(QString::number(mBelow), uses.at(static_cast<int>(mSettings.nonDetects))));
  }
  if (mVague > 0 && mBelow > 0) {
    refuse(tr("Beside values below a limit, %1 read ND and have no limit. Write them as ND<0.5, empty them "
              "if ND means no data, or set NONDETECTS to zero or gap.")
               .arg(mVague));
  }
  if (mVague > 0)
    logWarning(feedback,
               tr("%1 cell(s) read ND, and are gaps. If that means not detected, set NONDETECTS to zero.")
                   .arg(mVague));
  if (mMarked > 0)
    logWarning(feedback,
               tr("%1 value(s) end in * or #, which often marks an estimate, and are kept.").arg(mMarked));
  if (mAbove > 0)
    logWarning(feedback, tr("%1 value(s) lie above a limit, and are read as that limit.").arg(mAbove));
  if (mTraces > 0)
    logWarning(feedback,
               tr("%1 trace amount(s) are read as zero. If their mark means a gap, list it in NODATA.")
                   .arg(mTraces));
}

}  // namespace curvekrige::input
