#include "curvekrige/support/splice.h"

#include "curvekrige/kernels/linalg.h"
#include "curvekrige/laws/law.h"

namespace curvekrige {
namespace {

class SplicedLaw final : public Law {
public:
  /// `part` has the `slices`, or else the shape of `where`.
  SplicedLaw(Distribution whole, Distribution part, Indices slices, Mask where)
      : mWhole(std::move(whole)),
        mPart(std::move(part)),
        mSlices(std::move(slices)),
        mWhere(std::move(where)) {}

  Matrix mean() const override { return joined(mWhole.mean(), mPart.mean()); }
  Matrix unfadedMean() const override {
    const Matrix whole = mWhole.unfadedMean(), part = mPart.unfadedMean();
    return whole.size() > 0 && part.size() > 0 ? joined(whole, part) : Matrix();
  }
  Matrix sd() const override { return joined(mWhole.sd(), mPart.sd()); }
  Matrix quantile(double probability) const override {
    return joined(mWhole.quantile(probability), mPart.quantile(probability));
  }
  Matrix probabilityAbove(double threshold) const override {
    return joined(mWhole.probabilityAbove(threshold), mPart.probabilityAbove(threshold));
  }
  Matrix confidenceHolding(const Matrix &observed) const override {
    return joined(mWhole.confidenceHolding(observed), mPart.confidenceHolding(ofPart(observed)));
  }
  Matrix standardised(const Matrix &observed) const override {
    return joined(mWhole.standardised(observed), mPart.standardised(ofPart(observed)));
  }
  Matrix atScores(const ConstMatrixRef &scores) const override {
    return joined(mWhole.atScores(scores), mPart.atScores(ofPart(scores)));
  }
  LatentCurves latent(Index first, Index count) const override {
    if (mWhere.size() == 0) return Law::latent(first, count);
    LatentCurves curves = mWhole.latent(first, count);
    const LatentCurves part = mPart.latent(first, count);
    curves.centres = mWhere.middleRows(first, count).select(part.centres, curves.centres);
    curves.deviations = mWhere.middleRows(first, count).select(part.deviations, curves.deviations);
    return curves;
  }

private:
  Matrix ofPart(const ConstMatrixRef &whole) const {
    return mWhere.size() > 0 ? Matrix(whole) : selectColumns(whole, mSlices);
  }
  Matrix joined(Matrix whole, const Matrix &part) const {
    if (mWhere.size() > 0) return mWhere.select(part, whole);
    whole(Eigen::all, mSlices) = part;
    return whole;
  }

  Distribution mWhole, mPart;
  Indices mSlices;
  Mask mWhere;
};

}  // namespace

Distribution spliced(Distribution whole, Distribution part, const Indices &slices, bool areMeans) {
  const Model &model = whole.model();
  const Vector traceVariance = whole.traceVariance();
  const auto law = std::make_shared<SplicedLaw>(std::move(whole), std::move(part), slices, Mask());
  return areMeans ? Distribution::ofAggregate(model, law, traceVariance, model.transform)
                  : Distribution(model, law, traceVariance);
}

Distribution overlaid(Distribution whole, Distribution part, Mask where, bool areAggregates) {
  const Model &model = whole.model();
  Vector traceVariance = whole.traceVariance();
  if (traceVariance.size() > 0 && part.traceVariance().size() > 0) {
    const Eigen::ArrayXd share = where.cast<double>().rowwise().mean();
    traceVariance.array() += (share > 0).select(share * (part.traceVariance() - traceVariance).array(), 0);
  }
  const auto law =
      std::make_shared<SplicedLaw>(std::move(whole), std::move(part), Indices(), std::move(where));
  return areAggregates ? Distribution::ofAggregate(model, law, traceVariance, {})  // each has its own bounds
                       : Distribution(model, law, traceVariance);
}

}  // namespace curvekrige
