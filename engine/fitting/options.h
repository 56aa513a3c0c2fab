// What a model is fitted to, and how.
//
// Supported: part of curvekrige.h.
#pragma once

#include "curvekrige/core/budget.h"
#include "curvekrige/curves/smoothing.h"
#include "curvekrige/model/model.h"
#include "curvekrige/variogram/fit.h"

namespace curvekrige {

/// Curves of one variable.
struct Sample {
  std::string name;
  Matrix xy;  ///< Map coordinates, a row per station; no two alike
  Vector times;
  Matrix values;  ///< Stations by times; kNoData marks a gap
  Vector errors;  ///< The standard deviation of each station's measurements; empty for none
  std::vector<std::string> ids, labels;  ///< Name the stations and the times in messages; either may be empty
  /// Where some values are estimates, such as each day's share of a weekend's rain: their standard errors, as
  /// `values`, with zero for the others. They widen predictions as filled gaps do, and are never scored.
  Matrix estimateErrors{};

  Sample rows(const Indices &chosen) const;
};

struct Observations {
  Space space;
  Sample primary;
  Covariates covariates;  ///< At the primary's stations and times, without gaps
  std::vector<std::string> fixedNames, varyingNames;
  std::vector<Sample> covariables;
  /// Covariates that an earlier fit had no use for, by their places. They must be constant, and are passed
  /// over without a warning.
  Indices unusedFixed, unusedVarying;
  /// The last of the fixed covariates may be derived from the others, as landforms are from elevation. This
  /// has a number from 0 for each, and those with one number share the variance of their slopes. Their slopes
  /// are never free, and they are passed over without a warning if they are of no use.
  Indices derivedGroups;
  std::vector<std::shared_ptr<const Model>> varyingModels;  ///< As in Model

  /// How many of the fixed covariates come before the derived ones.
  Index ownCovariates() const { return covariates.fixed.cols() - std::ssize(derivedGroups); }
  /// Throws InputError unless the shapes agree, and each covariate has a name.
  void validate() const;
};

enum class Method { Auto, Trace, Scores, Lambda, Pointwise };

/// "auto", "trace" and so on.
std::string methodName(Method method);

enum class DistributionKind { Auto, Normal, Rain, Direction };

/// Whatever is Auto or unset is chosen, or averaged, by its score on held-out stations.
struct FitOptions {
  Method method = Method::Auto;
  SmoothingOptions smoothing;
  /// For Scores, which drops the rest, and Lambda. Unset: a few, and the rest as one group.
  std::optional<Index> components;
  VariogramOptions variogram;
  /// Used instead of fitting: one model, one per component or knot, or cokriging's upper triangle by rows.
  std::vector<Variogram> given;
  bool estimateMean = true;
  std::optional<Index> neighbours;  ///< 0 for all. Unset: all where that is cheap
  double radius = kInfinity;
  Transform transform;
  Trend trend = Trend::None;
  bool smoothDrift = false;  ///< P-splines of the covariates and the coordinates, instead of straight lines
  GamOptions gam;
  /// Stations and values that grossly contradict their neighbours lose their weight, unless variograms are
  /// given.
  bool robust = true;
  /// Auto is Rain for values that are not negative and often zero, unless a transform or variograms are
  /// given. Else it is Normal, which for positive data may be skewed. A stated Normal also keeps screening
  /// from taking negative values among such zeros for codes.
  DistributionKind distribution = DistributionKind::Auto;
  std::optional<Estimate> estimate;  ///< Unset: the mean, or under a transform the median
  bool wereFitted = false;  ///< The given variograms are an earlier automatic fit's, whose ways are kept
  const Budget *budget = &usualBudget();  ///< Or exactBudget(); never null
  /// Where `transform` is of no kind, held-out stations choose one. The fitted variograms are then on the
  /// scale of Model::transform, so a program has to ask for this.
  bool choosesTransform = false;
  /// The given variograms are of what straight slopes leave, so those are fitted once, and shrunk as in an
  /// automatic fit.
  bool fitsSlopesOnce = false;
};

}  // namespace curvekrige
