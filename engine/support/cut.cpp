#include "curvekrige/support/cut.h"

#include "curvekrige/laws/law.h"

namespace curvekrige {
namespace {

class CutLaw final : public Law {
public:
  CutLaw(Distribution whole, Matrix blanks) : mWhole(std::move(whole)), mBlanks(std::move(blanks)) {}

  Matrix mean() const override { return mWhole.mean() + mBlanks; }
  Matrix median() const override { return mWhole.quantile(0.5) + mBlanks; }
  Matrix sd() const override { return mWhole.sd() + mBlanks; }
  Matrix quantile(double probability) const override { return mWhole.quantile(probability) + mBlanks; }
  Matrix probabilityAbove(double threshold) const override {
    return mWhole.probabilityAbove(threshold) + mBlanks;
  }
  Matrix confidenceHolding(const Matrix &observed) const override {
    return mWhole.confidenceHolding(observed) + mBlanks;
  }
  Matrix standardised(const Matrix &observed) const override {
    return mWhole.standardised(observed) + mBlanks;
  }
  Matrix atScores(const ConstMatrixRef &scores) const override { return mWhole.atScores(scores) + mBlanks; }
  LatentCurves latent(Index first, Index count) const override {
    LatentCurves curves = mWhole.latent(first, count);
    curves.centres += mBlanks.middleRows(first, count).cast<float>().array();
    return curves;
  }

private:
  Distribution mWhole;
  Matrix mBlanks;  ///< 0, or kNoData
};

}  // namespace

Cover coverOf(const Vector &slices, const Vector &last) {
  if (last.size() == 0) return {};
  Cover cover{Matrix(last.size(), slices.size()), Matrix::Zero(last.size(), slices.size())};
  for (Index t = 0; t < slices.size(); ++t) {
    cover.above.col(t) = (last.array() >= slices[t]).cast<double>();
    if (t + 1 == slices.size()) break;
    const Eigen::ArrayXd share = (last.array() - slices[t]) / (slices[t + 1] - slices[t]);
    cover.below.col(t) = (share >= 1).select(1, (share > 0).select(2 * share, 0));
  }
  return cover;
}

Distribution cutBelow(Distribution whole, const Vector &slices, const Vector &last) {
  Matrix blanks(last.size(), slices.size());
  for (Index t = 0; t < slices.size(); ++t)
    blanks.col(t) = (last.array() >= slices[t]).select(Vector::Zero(last.size()), kNoData);
  const Model &model = whole.model();
  const Vector traceVariance = whole.traceVariance();
  return {model, std::make_shared<CutLaw>(std::move(whole), std::move(blanks)), traceVariance};
}

}  // namespace curvekrige
