// The terms that a drift does without, which one warning names.
#pragma once

#include <map>

#include "curvekrige/core/feedback.h"
#include "curvekrige/core/types.h"

namespace curvekrige {

class DroppedTerms {
public:
  enum class Reason { Constant, Repeats, NoGain, Untold };

  void add(const std::string &name, Reason reason) { mNames[reason].push_back(concat('"', name, '"')); }
  /// Adds a term that is constant, or follows from the earlier terms, and says whether it did. `rest` is what
  /// those and the constant leave of its `values`.
  bool addIfRedundant(const std::string &name, const Matrix &values, const Matrix &rest);
  /// Says nothing if there are none.
  void warn(Feedback &feedback) const;

private:
  std::map<Reason, std::vector<std::string>> mNames;
};

bool isConstant(const Matrix &values);

}  // namespace curvekrige
