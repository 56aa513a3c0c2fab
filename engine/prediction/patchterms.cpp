#include "curvekrige/prediction/patchterms.h"

#include "curvekrige/kernels/elementary.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

/// From a feature before its logarithm to its part in the logarithm of the local factor.
void weighFeature(Singles &values, const LocalVariance &local, LocalVariance::Feature feature) {
  const auto bound = [](double logarithm) {
    return static_cast<float>(std::exp(std::clamp(logarithm, -80.0, 80.0)));
  };
  values = values.cwiseMax(bound(local.low[feature])).cwiseMin(bound(local.high[feature]));
  takeLogarithms(values.data(), values.size(), 0);
  values *= static_cast<float>(local.coefficients[feature]);
}

Singles repeatedRow(const Eigen::Ref<const Eigen::RowVectorXf> &row, Index rows) {
  Singles result(rows, row.size());
  for (Index t = 0; t < row.size(); ++t) result.col(t).setConstant(row[t]);
  return result;
}

}  // namespace

PatchTerms PatchTerms::ofPlaces(const Indices &places) const {
  PatchTerms some;
  for (const SingleWeights &weights : ofRecords) some.ofRecords.push_back(weights.ofPlaces(places));
  some.ofCurves = selectRows(ofCurves, places);
  for (Index k = 0; k < std::ssize(places); ++k)
    if (std::ranges::binary_search(unknown, places[k])) some.unknown.push_back(k);
  if (ofProfiles.size() == 0) return some;
  some.ofProfiles = ofProfiles(places, Eigen::all);
  some.localFactors = localFactors(places);
  for (const auto part : {&PatchTerms::ofOwn, &PatchTerms::ofShared, &PatchTerms::ofRatios})
    some.*part = (this->*part).ofPlaces(places);
  return some;
}

Matrix PatchTerms::centres(const CentreTables &tables, Index first, Index count) const {
  Singles kriged = Singles::Zero(ofCurves.rows(), count);
  for (size_t k = 0; k < ofRecords.size(); ++k) {
    const CentreTables::Record &record = tables.records[k];
    const Index from = std::max(first, record.first),
                size = std::min(first + count, record.first + record.values.columns()) - from;
    if (size > 0)
      ofRecords[k].addTo(kriged.middleCols(from - first, size), record.values, from - record.first);
  }
  Matrix result(kriged.rows(), count);
  for (Index t = 0; t < count; ++t)
    widen(kriged.col(t).data(), kriged.rows(), 1, tables.offset[first + t], result.col(t).data());
  if (ofCurves.cols() > 0)
    multiply(ofCurves, tables.curves.middleCols(first, count), result,
             {.update = ProductOptions::Update::Add});
  result(unknown, Eigen::all).setConstant(kNoData);
  return result;
}

Singles PatchTerms::observationVariances(const ErrorTables &tables, Index first, Index count) const {
  const auto holes = tables.holes.segment(first, count);
  if (tables.own.stations() == 0) return repeatedRow(holes, ofProfiles.rows());
  Singles variances = repeatedRow(tables.meanShared.segment(first, count), ofProfiles.rows());
  ofShared.addTo(variances, tables.shared, first);
  for (Index t = 0; t < count; ++t) variances.col(t) = variances.col(t).array().square() + holes[t];
  ofOwn.addTo(variances, tables.own, first);
  return variances;
}

Matrix PatchTerms::deviations(const ErrorTables &tables, const LocalVariance &local, Index first, Index count,
                              const ConstMatrixRef &centres, const ConstSinglesRef &more) const {
  Singles kriging = singleProduct(ofProfiles, tables.profiles.middleCols(first, count)),
          variances = observationVariances(tables, first, count);
  if (more.size() > 0) kriging += localFactors.asDiagonal() * more;
  if (local.isEmpty()) {
    variances += kriging;
  } else {
    Singles factors = Singles::Ones(kriging.rows(), count);
    ofRatios.addTo(factors, tables.ratios, first);
    weighFeature(factors, local, LocalVariance::kSliceRoughness);
    if (tables.levels.size() > 0) {
      Singles levels(kriging.rows(), count);
      for (Index t = 0; t < count; ++t)
        levels.col(t) = ((centres.col(t).array().max(0) + local.levelShift) * (1 / tables.levels[first + t]))
                            .cast<float>();
      weighFeature(levels, local, LocalVariance::kLevel);
      factors += levels;
    }
    takeExponentials(factors.data(), factors.size());
    variances += factors.cwiseProduct(kriging);
  }
  takeSquareRoots(variances.data(), variances.size());
  Matrix result(variances.rows(), count);
  widen(variances.data(), variances.size(), tables.unit, 0, result.data());
  result(unknown, Eigen::all).setConstant(kNoData);
  return result;
}

}  // namespace curvekrige
