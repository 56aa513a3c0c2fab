// How long operations talk to their caller.
//
// Supported: part of curvekrige.h.
#pragma once

#include <string>

#include "curvekrige/core/error.h"

namespace curvekrige {

/// Receives messages and progress, and asks for cancellation. This base ignores all and never cancels.
/// Implementations must allow calls from several threads.
class Feedback {
public:
  virtual ~Feedback() = default;
  virtual void info(const std::string & /*message*/) {}
  virtual void warn(const std::string & /*message*/) {}
  /// The share of the operation that is done, from 0 to 1.
  virtual void progress(double /*share*/) {}
  virtual bool isCancelled() const { return false; }

  void throwIfCancelled() const {
    if (isCancelled()) throw Cancelled();
  }
};

/// One step of a longer operation: its progress from 0 to 1 fills `first` to `last` of the parent's.
class Phase : public Feedback {
public:
  Phase(Feedback &parent, double first, double last) : mParent(parent), mFirst(first), mLast(last) {}
  void info(const std::string &message) override { mParent.info(message); }
  void warn(const std::string &message) override { mParent.warn(message); }
  void progress(double share) override { mParent.progress(mFirst + share * (mLast - mFirst)); }
  bool isCancelled() const override { return mParent.isCancelled(); }

private:
  Feedback &mParent;
  double mFirst, mLast;
};

/// Passes on cancellation alone, for trials whose messages would mislead.
class Quiet : public Feedback {
public:
  explicit Quiet(const Feedback &parent) : mParent(parent) {}
  bool isCancelled() const override { return mParent.isCancelled(); }

private:
  const Feedback &mParent;
};

}  // namespace curvekrige
