#include "curvekrige/kriging/kriging.h"

#include "curvekrige/kriging/globalkriging.h"
#include "curvekrige/kriging/localkriging.h"

namespace curvekrige {

std::unique_ptr<Kriging> Kriging::create(std::shared_ptr<const Network> network, const Process &process,
                                         const Feedback &feedback) {
  if (network->isLocal()) return std::make_unique<LocalKriging>(std::move(network), process);
  return std::make_unique<GlobalKriging>(std::move(network), process, feedback);
}

Kriging::Kriging(std::shared_ptr<const Network> network, const Process &process)
    : mNetwork(std::move(network)), mProcess(process), mFirstRow{0} {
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

double Kriging::settled(double variance, Index variable) const {
  if (std::isnan(variance)) return variance;
  return mCertain || variance < 1e-12 * covariance(variable, variable).variance() ? 0 : variance;
}

}  // namespace curvekrige
