#include "curvekrige/support/mixedperiods.h"

#include "curvekrige/laws/momentlaw.h"
#include "curvekrige/support/parterrors.h"
#include "curvekrige/support/splice.h"

namespace curvekrige {

Distribution ofMixedPeriods(const Periods &periods, const PeriodSums &sums, std::vector<PeriodPart> standIns,
                            const Distribution &slices, bool isArea, const Cover &cover) {
  const auto combined = [&](const Periods &by, const Distribution &some) {
    return isArea ? by.ofAreas(some, cover) : by.ofPlaces(some, true, cover);
  };
  Distribution plain = combined(periods, slices);
  if (standIns.empty()) return plain;

  const Model &model = slices.model();
  const auto withMoments = [&](const Matrix &means, const Matrix &deviations, const Transform &bounds) {
    return Distribution::ofAggregate(model, std::make_shared<MomentLaw>(model, means, deviations), {},
                                     bounds);
  };
  const Matrix means = slices.mean(), deviations = slices.sd(), totals = plain.mean();
  const Matrix ones = Matrix::Ones(means.rows(), means.cols()), weights = sums.parts(ones, true).values;
  Matrix own = ones;
  for (const PeriodPart &part : standIns) own -= part.shares;
  const Mask isMixed = sums.parts(ones - own, true).values.array() > 0;
  standIns.push_back({&periods, own.cwiseMax(0)});
  PartErrors errors(totals.rows(), totals.cols());
  for (const PeriodPart &part : standIns) {
    const Matrix some = deviations.cwiseProduct(part.shares);
    errors.add(sums.totals(some, true, cover), combined(*part.periods, withMoments(means, some, {})).sd(),
               sums.parts(part.shares, true).values.cwiseQuotient(weights));
  }
  return overlaid(std::move(plain), withMoments(totals, errors.total(), sums.boundsFrom(model.transform)),
                  isMixed, true);
}

}  // namespace curvekrige
