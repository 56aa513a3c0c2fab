// Seeded stations and curves with a known variogram, and the textbook solvers that the engine must equal.
#pragma once

#include <gmock/gmock.h>

#include "curvekrige/fitting/fit.h"

namespace curvekrige::support {

Matrix uniform(Index rows, Index columns, unsigned seed);
Matrix normal(Index rows, Index columns, unsigned seed);
Points pointsOf(const Matrix &xy);
Variogram variogramOf(const std::string &text);

/// Stations on a square of side 100, with independent slices of this variogram about a seasonal cycle.
Observations simulate(Index stations, Index times, const std::string &variogram, unsigned seed);

/// The same, but each place has a level of its own, and its weather lasts for some slices.
Observations persistent(Index stations, Index times, unsigned seed);

/// From the formulas, one lag at a time.
double naiveSemivariance(const Variogram &variogram, double dx, double dy);

struct Kriged {
  Vector values;
  double variance;
};
/// Universal cokriging of variable `predicted` at one place, from the bordered system of semivariances. Each
/// variable has its own unknown mean, and the first has the drift too. `data` has variable above variable.
Kriged naiveKriging(const Coregionalisation &model, const std::vector<Matrix> &xy, const Matrix &data,
                    const Eigen::RowVector2d &at, Index predicted = 0, const Matrix &drift = {},
                    const Vector &driftAt = {});

/// Collects messages, from one thread.
struct Log : Feedback {
  void info(const std::string &message) override { infos += message + '\n'; }
  void warn(const std::string &message) override { warnings += message + '\n'; }
  std::string infos, warnings;
};

Fit fit(const Observations &observations, const FitOptions &options = {});
/// The message of the InputError that `step` throws; empty if it throws none.
std::string refusalOf(const std::function<void()> &step);
/// The largest absolute difference; infinite if the shapes or the places of NaN differ.
double distance(const Matrix &a, const Matrix &b);
/// The root mean square of the entries that are not NaN.
double rms(const Matrix &values);

}  // namespace curvekrige::support
