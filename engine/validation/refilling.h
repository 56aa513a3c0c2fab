// Takes a held-out station out of its neighbours' filled gaps.
//
// Those fills were made partly from its values, so kriging from them would hand it back its own data. The
// record is therefore filled again without each group of folds, and a held-out prediction changes by the
// kriged difference between the two fillings.
//
// A long record is filled again only at its pilot's times. For the others, let v be the station's kriging
// variance from its nearest neighbours, and v' that from the nearest that have a value at the time. Were the
// gaps filled by kriging from that time alone, a held-out error e would become e v' / v. So it changes by b g
// e, where g = v' / v - 1, and b makes the pilot's errors come out at their right mean square.
#pragma once

#include "curvekrige/kriging/network.h"

namespace curvekrige {

class GapFiller;
class Refiller;

/// Stations by times: what to add to each station's held-out prediction. `labels` are the folds of the
/// network's first set. There are as many groups as the filler's budget allows, and nearby folds go to
/// different ones.
Matrix refillingCorrections(const GapFiller &filler, const Network &network, const Vector &errors,
                            const Indices &labels, const Feedback &feedback);

/// The same corrections of a long record, for some stations and times at once. Immutable and thread-safe.
class Refilling {
public:
  /// `filler` must have a pilot, and outlive this.
  Refilling(const GapFiller &filler, const Network &network, const Vector &errors, const Indices &labels,
            const Feedback &feedback);

  /// Those `stations` by those `times`.
  Matrix at(const Indices &stations, const Indices &times, const Feedback &feedback) const;

private:
  const GapFiller &mFiller;
  std::shared_ptr<const Refiller> mRefiller;
  double mFactor = 0;  // b
};

}  // namespace curvekrige
