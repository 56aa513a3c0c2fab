#include "curvekrige/kriging/kriging.h"

#include "curvekrige/kriging/globalkriging.h"
#include "curvekrige/kriging/localkriging.h"

namespace curvekrige {

bool Process::fits(const Network &network) const {
  const Index variables = std::ssize(sets);
  return variables > 0 && sets[0] == 0 && std::ranges::is_sorted(sets) &&
         sets.back() < std::ssize(network.options().sets) &&
         std::ssize(model.entries) == variables * (variables + 1) / 2;
}

std::unique_ptr<Kriging> Kriging::create(std::shared_ptr<const Network> network, const Process &process,
                                         const Feedback &feedback) {
  if (network && network->isLocal()) return std::make_unique<LocalKriging>(std::move(network), process);
  return std::make_unique<GlobalKriging>(std::move(network), process, feedback);
}

Kriging::Kriging(std::shared_ptr<const Network> network, const Process &process)
    : mNetwork(std::move(network)), mProcess(process), mFirstRow{0} {
  if (!mNetwork || !process.fits(*mNetwork))
    throw InputError(
        "The process does not fit the network. Give each variable one of the network's sets, in order from "
        "set 0, and each pair of variables a variogram.");
  // Data that do not vary are predicted by their mean, as under a nugget, but with certainty.
  mCertain = variables() == 1 && process.model.entries[0].sill() == 0;
  if (mCertain) mProcess.model.entries[0] = {.nugget = 1};
  for (const Variogram &variogram : mProcess.model.entries) {
    if (!variogram.isBounded() && !mNetwork->options().estimateMean)
      throw InputError(
          "The power model has no sill, which MEAN=sample needs. Use another model, or MEAN=estimated.");
    mCovariances.emplace_back(variogram, mNetwork->diameter());
  }
  for (const Index set : process.sets) mFirstRow.push_back(mFirstRow.back() + mNetwork->stations(set).rows());
}

void Kriging::requireRows(const Matrix &values) const {
  if (values.rows() != mFirstRow.back())
    throw InputError(concat("The data have ", values.rows(), " rows for ", mFirstRow.back(),
                            " stations. Give a row for each station of each variable."));
}

double Kriging::settled(double variance, Index variable) const {
  if (std::isnan(variance)) return variance;
  return mCertain || variance < 1e-12 * covariance(variable, variable).variance() ? 0 : variance;
}

}  // namespace curvekrige
