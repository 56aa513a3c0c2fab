// The members of a Budget: each place where a fit does less because the data are large.
//
// All the numbers are round choices. Each goes through upTo() or sample(), so an exact budget lifts it. A new
// one belongs here, with a row in tests/engine/fitting/shortcuts_test.cpp.
#pragma once

#include <algorithm>

#include "curvekrige/core/budget.h"
#include "curvekrige/core/types.h"

namespace curvekrige {

/// As many items as hold about `values` values together, within limits.
struct SampleSize {
  Index values, fewest, most;

  constexpr Index forItemsOf(Index valuesEach) const { return std::clamp(values / valuesEach, fewest, most); }
};

struct Budget {
  /// More than any data have, and small enough to be multiplied by a count of stations or of times.
  static constexpr Index kUnlimited = Index{1} << 40;

  bool isExact = false;

  constexpr Index upTo(Index usual) const { return isExact ? kUnlimited : usual; }
  constexpr SampleSize sample(Index values, Index fewest, Index most = kUnlimited) const {
    return {upTo(values), upTo(fewest), upTo(most)};
  }

  // A long record has at least so many times, and more than so many values. It keeps its variances and
  // standardised errors to few digits, and its held-out prediction is kept for cross-validation.
  Index longRecordTimes = upTo(256), longRecordValues = upTo(300'000);
  constexpr bool isLongRecord(Index times, Index values) const {
    return times >= longRecordTimes && values > longRecordValues;
  }

  // Several stages
  Index valuesRanked = upTo(200'000);     ///< For the quantiles of the data and of their held-out errors
  Index stationsForSpacing = upTo(1000);  ///< Whose distance to the nearest gives the typical one
  /// These stand for a record that is at least twice as long, in calibrating and in cross-validating unasked.
  SampleSize recordTimes = sample(300'000, 256);

  // Choosing the scale and the covariates
  Index pilotStations = upTo(300);  ///< Of a larger network, in compact patches

  // Filling gaps
  Index pilotValues = upTo(60'000);  ///< Of a long record, that are filled again in cross-validation
  SampleSize stationsPaired = sample(200'000, 30);       ///< For the variogram along the curve
  SampleSize markovSeries = sample(30'000, 8);           ///< For the covariance along the curve
  Index fillSlices = upTo(100);                          ///< For the covariance in space
  SampleSize fillStations = sample(400'000, 100, 1000);  ///< For the departures from the neighbours
  SampleSize listedNeighbours =
      sample(1'000'000, 32, 200);  ///< Among which a gap finds stations with a value
  Index lagValues = upTo(8000);    ///< Of a station, for its regression on its neighbours' lags
  SampleSize trialStations = sample(100'000, 24, 300);  ///< Of a larger record, on which forms are tried
  Index mostTrialValues = upTo(400'000);      ///< Beyond these, that is done on a run of its times too
  SampleSize fillTrials = sample(50'000, 1);  ///< Each withholds other values, and there are at most four

  // Fitting the drift
  /// Beyond these, predictions blend neighbourhoods. A variance costs stations² a cell from all of them, and
  /// at about this many that passes a solve among 32.
  Index globalStations = upTo(800);
  Index driftSlices = upTo(60);              ///< For that choice, and for the variogram of a straight drift
  Index straightDriftStations = upTo(1500);  ///< Beyond these, slopes come from a composite likelihood
  Index splineSlices = upTo(100);            ///< For a spline drift's smoothing parameters
  Index varyingDriftSlices = upTo(200);      ///< For the pilot variogram of covariates that vary in time
  Index varyingDriftStations = upTo(1000);   ///< Beyond these, their slopes come from a composite likelihood

  // Fitting variograms
  Index variogramSlices = upTo(200);
  Index variogramCoordinates = upTo(256);  ///< Of a long record, for its sill and its bins
  Index fillProbes = upTo(8);              ///< Columns of random signs that stand for the fills' errors
  Index likelihoodStations = upTo(500);    ///< Beyond these, the likelihood is summed over groups
  /// How many groups, and their size, which is halved beyond `halvedGroupsBeyond` stations.
  Index likelihoodGroups = upTo(24), likelihoodGroupSize = upTo(200), halvedGroupsBeyond = upTo(1500);
  Index jointRows = upTo(450), jointGroups = upTo(8), jointGroupRows = upTo(240);  ///< The same for cokriging
  /// Beyond so many pairs, or pairs times coordinates, an empirical variogram takes a sample of the stations.
  Index pairs = upTo(10'000'000), cloudPairs = upTo(500'000), pairValues = upTo(2'000'000'000);
  Index stationsForPairs = upTo(200);  ///< From which the number of pairs is estimated

  // Selecting the model
  /// A few smooth functions cannot follow the weather of a longer record, and trying them is slow.
  Index timesSmoothedUnasked = upTo(1500);
  SampleSize smoothedStations = sample(100'000, 10);  ///< On which a basis is chosen
  Index smoothedHoles = upTo(30);                     ///< The longest, in which a basis must not swing
  Index exactComponents = upTo(400);  ///< With more stations and more times, components are iterated
  Index stabilitySlices = upTo(20), stabilityStations = upTo(20'000);  ///< On which added nuggets are tried
  /// The kriging systems that one model may average. Each costs a map stations² a cell, or a solve per
  /// neighbourhood.
  Index systems = upTo(12), largeNetwork = upTo(250), largeNetworkSystems = upTo(7), localSystems = upTo(5);

  // Holding stations out
  SampleSize validationStations = sample(2'000'000, 200, 2000);  ///< On which candidates are compared
  SampleSize scoredTimes = sample(50'000, 20);                   ///< At which they are scored
  Index driftRefits = upTo(30);                                  ///< More folds share them
  SampleSize refills = sample(2'000'000, 4, 12);  ///< Of the gaps, each without a group of folds
  /// Up to here cross-validation costs next to nothing, so it is run unasked, and at every station.
  Index stationsValidatedUnasked = upTo(2000), valuesValidatedUnasked = upTo(3'000'000);
  Index baselineValues = upTo(20'000);  ///< Of a long record, on which plain kriging is compared

  // Calibrating
  /// With so many stations for each fitted parameter, they flatter the model by under 2%, so Akaike's
  /// estimate of that stands in for choosing it again without each fold.
  Index stationsAParameter = upTo(50), mostStationsChosenAgain = upTo(1000);
  SampleSize timesChosenAgain = sample(10'000, 24);
  SampleSize localVarianceTimes = sample(100'000, 20);  ///< At each station
  Index localVarianceStride = isExact ? 1 : 5;          ///< Of a long record's times, in weighing that fit
  SampleSize rainTimes = sample(50'000, 20);            ///< At each gauge

  // Predicting
  SampleSize updateTimes = sample(20'000, 12, 200);  ///< Of the record, that are kept beside new observations
  /// From so many times and stations, compressing a patch's weights costs less than it saves. Beyond the most
  /// times, a patch takes too much memory.
  Index patchTimes = upTo(500), patchStations = upTo(64), mostPatchTimes = upTo(40'000);
};

/// For the variograms of a record whose times are sampled. Its slices are so many replicates that smaller
/// groups of stations, and fewer pairs, tell as much.
inline constexpr Budget kBudgetOfManySlices{.likelihoodStations = 250,
                                            .likelihoodGroups = 16,
                                            .likelihoodGroupSize = 100,
                                            .halvedGroupsBeyond = Budget::kUnlimited,
                                            .pairValues = 400'000'000};

}  // namespace curvekrige
