// What scripts/record-api cannot write down of release 1: its templates, and the classes that programs derive
// from. Like api1.cpp, this must compile for good.
#include "checks.h"
#include "curvekrige/core/parallel.h"
#include "curvekrige/kriging/kriging.h"

namespace curvekrige::release1 {

class OwnFeedback : public Feedback {
public:
  void info(const std::string & /*message*/) override {}
  void warn(const std::string & /*message*/) override {}
  void progress(double /*share*/) override {}
  bool isCancelled() const override { return false; }
};

class OwnKriging : public Kriging {
public:
  OwnKriging(std::shared_ptr<const Network> network, const Process &process)
      : Kriging(std::move(network), process) {}
  Data prepare(Matrix values) const override { return {std::move(values)}; }
  Result predict(const Targets & /*targets*/, const Data & /*data*/, bool /*withVariance*/,
                 const Feedback & /*feedback*/) const override {
    RETURNS(covariance(0, 0), const Covariance &);
    RETURNS(variables(), Index);
    RETURNS(constants(), Index);
    RETURNS(driftTerms(), Index);
    RETURNS(settled(1.0, 0), double);
    HAS_TYPE(mNetwork, std::shared_ptr<const Network>);
    HAS_TYPE(mProcess, Process);
    HAS_TYPE(mFirstRow, Indices);
    return {};
  }
};

void useExtensionPoints() {
  OwnFeedback feedback;
  call(OwnKriging(nullptr, {}));
  RETURNS(concat("a", 1, 2.0), std::string);
  parallelInOrder(
      4, 2, feedback, [](Index first, Index length) { return first + length; },
      [](Index /*first*/, Index /*result*/) {});
}

}  // namespace curvekrige::release1
