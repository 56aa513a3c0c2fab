// Slices of time that follow each other without a break, and what stations have in them.
#pragma once

#include "processing/input/layout/observations.h"
#include "processing/input/time/duration.h"

namespace curvekrige::input {

/// A value over a span, in milliseconds since 1970, so that edges meet exactly.
struct SpanValue {
  int station;
  qint64 start, end;
  double value;

  qint64 length() const { return end - start; }
};

class Lattice {
public:
  /// The slices that suit these values, which are in order of station and start: of the shortest length that
  /// a quarter of the stations usually have, and three if there are five. With `withinDays`, only calendar
  /// months may be longer than a day. Nothing if few values of that length meet the next.
  static std::optional<Lattice> suiting(const std::vector<SpanValue> &values, Index stations,
                                        bool withinDays);

  const Duration &duration() const { return mDuration; }
  Index size() const { return std::ssize(mEdges) - 1; }
  qint64 start(Index slice) const { return mEdges[slice]; }
  qint64 length(Index slice) const { return mEdges[slice + 1] - mEdges[slice]; }
  /// The first slice that a value overlaps, and one past the last.
  std::pair<Index, Index> reach(const SpanValue &value) const;
  /// The share of a slice that a value covers.
  double covered(const SpanValue &value, Index slice) const;
  bool isSlice(const SpanValue &value) const;
  /// A value's length, in slices.
  double slicesIn(const SpanValue &value) const;

private:
  Duration mDuration;
  std::vector<qint64> mEdges;
};

/// What the stations have in each slice, from values that may cover it in parts.
class SliceTable {
public:
  SliceTable(Index stations, Index slices, bool areTotals);

  /// `value` is what the whole slice would have at that rate.
  void add(Index station, Index slice, double share, double value);
  void clear(Index station, Index first, Index count);
  /// Stations by slices. A total needs its whole slice, and a mean three quarters; else it is kNoData.
  Matrix values() const;

private:
  Matrix mSums, mShares;
  bool mAreTotals;
};

}  // namespace curvekrige::input
