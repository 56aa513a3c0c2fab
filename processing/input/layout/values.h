// Parses the cells that hold curves, with what their flags and limits say.
#pragma once

#include "processing/input/layout/units.h"
#include "processing/input/table/flags.h"

namespace curvekrige::input {

class ValueReader {
public:
  /// `axis` are the columns of times: a failed flag of theirs fails the row.
  ValueReader(const Table &table, const Roles &roles, const Columns &columns, const Columns &axis,
              const ReadSettings &settings, Feedback &feedback);
  /// For the items of lists.
  ValueReader(const Table &table, NumberFormat format, const ReadSettings &settings, Feedback &feedback);

  /// Refuses stray text, naming the station and the column.
  double read(Index row, int column, const QString &station);
  double read(std::string_view text, int column, const QString &station);
  /// Logs how many values were flagged, or lay beyond a limit.
  void summarise(Feedback &feedback) const;

private:
  /// A column of flags, with the verdict and count of each that was met.
  struct Judge {
    FlagColumn flags;
    std::map<std::string, std::pair<Verdict, Index>, std::less<>> met;
  };

  Verdict judge(Index row, int column, bool hasValue);
  double readCell(Index row, int column, const QString &station);
  double restorePressure(double value, Index row);
  void warnOfStrangeFlags(int column, Feedback &feedback) const;
  double readText(std::string_view text, int column, const QString &station, double limit);
  double limitAt(Index row);
  double nonDetect(double limit, const QString &station);
  const NumberFormat &formatOf(int column) const { return mIsTyped[column] ? mTypedFormat : mFormat; }

  const Table &mTable;
  const ReadSettings &mSettings;
  NumberFormat mFormat, mTypedFormat;
  std::vector<bool> mIsTyped;
  std::vector<Judge> mJudges;
  std::vector<std::vector<size_t>> mJudgesOf;  ///< By column
  std::optional<UnitConverter> mUnits;
  std::string mUsualGap;  ///< The latest word that meant a gap and nothing else
  int mLimit = kNoColumn;
  int mPressure = kNoColumn, mPressureCount = kNoColumn;  ///< GSOD's STP, and the number of its observations
  Index mBelow = 0, mAbove = 0, mTraces = 0, mVague = 0, mMarked = 0, mRestored = 0, mUnobserved = 0;
};

}  // namespace curvekrige::input
