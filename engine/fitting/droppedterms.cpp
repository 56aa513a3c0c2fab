#include "curvekrige/fitting/droppedterms.h"

#include "curvekrige/filling/messages.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {

bool isConstant(const Matrix &values) { return centred(values).norm() <= 1e-12 * values.norm(); }

bool DroppedTerms::addIfRedundant(const std::string &name, const Matrix &values, const Matrix &rest) {
  constexpr double kDependent = 1e-6;  // allows for a raster that holds a field's values in single precision
  const bool isLevel = isConstant(values);
  if (!isLevel && rest.norm() > kDependent * centred(values).norm()) return false;
  add(name, isLevel ? Reason::Constant : Reason::Repeats);
  return true;
}

void DroppedTerms::warn(Feedback &feedback) const {
  constexpr size_t kMostNamedTerms = 12;
  std::string line;
  for (const auto &[reason, names] : mNames) {
    const bool isOne = names.size() == 1;
    const std::string listed = listOf(names, kMostNamedTerms);
    line += line.empty() ? "" : " ";
    if (reason == Reason::NoGain)
      line += concat("The stations are predicted no better with ", listed);
    else if (reason == Reason::Untold)
      line += concat(
          "The stations lie too nearly along a line to tell the trend across it, and the intervals do "
          "not allow for one. The trend's ",
          isOne ? "term " : "terms ", listed, " would give wild values away from that line");
    else if (reason == Reason::Constant)
      line += concat(isOne ? "The drift term " : "The drift terms ", listed, isOne ? " is" : " are",
                     " the same at every station");
    else
      line += concat(isOne ? "The drift term " : "The drift terms ", listed, isOne ? " repeats" : " repeat",
                     " what the other terms say");
    line += isOne ? ", so it is dropped." : ", so they are dropped.";
  }
  if (!line.empty()) feedback.warn(line);
}

}  // namespace curvekrige
