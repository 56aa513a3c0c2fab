#include "curvekrige/support/splice.h"

#include "curvekrige/kernels/linalg.h"
#include "curvekrige/laws/law.h"

namespace curvekrige {
namespace {

class SplicedLaw final : public Law {
public:
  SplicedLaw(Distribution whole, Distribution part, Indices slices)
      : mWhole(std::move(whole)), mPart(std::move(part)), mSlices(std::move(slices)) {}

  Matrix mean() const override { return joined(mWhole.mean(), mPart.mean()); }
  Matrix sd() const override { return joined(mWhole.sd(), mPart.sd()); }
  Matrix quantile(double probability) const override {
    return joined(mWhole.quantile(probability), mPart.quantile(probability));
  }
  Matrix probabilityAbove(double threshold) const override {
    return joined(mWhole.probabilityAbove(threshold), mPart.probabilityAbove(threshold));
  }
  Matrix confidenceHolding(const Matrix &observed) const override {
    return joined(mWhole.confidenceHolding(observed),
                  mPart.confidenceHolding(selectColumns(observed, mSlices)));
  }
  Matrix standardised(const Matrix &observed) const override {
    return joined(mWhole.standardised(observed), mPart.standardised(selectColumns(observed, mSlices)));
  }
  Matrix atScores(const ConstMatrixRef &scores) const override {
    return joined(mWhole.atScores(scores), mPart.atScores(selectColumns(scores, mSlices)));
  }

private:
  Matrix joined(Matrix whole, const Matrix &part) const {
    whole(Eigen::all, mSlices) = part;
    return whole;
  }

  Distribution mWhole, mPart;
  Indices mSlices;
};

}  // namespace

Distribution spliced(Distribution whole, Distribution part, const Indices &slices, bool areMeans) {
  const Model &model = whole.model();
  const Vector traceVariance = whole.traceVariance();
  const auto law = std::make_shared<SplicedLaw>(std::move(whole), std::move(part), slices);
  return areMeans ? Distribution::ofAggregate(model, law, traceVariance, model.transform)
                  : Distribution(model, law, traceVariance);
}

}  // namespace curvekrige
