// Names the layer in the messages that come from reading it.
#pragma once

#include "processing/input/data/messages.h"

namespace curvekrige::input {

class LabelledFeedback : public Phase {
public:
  LabelledFeedback(Feedback &parent, const QString &label)
      : Phase(parent, 0, 1), mLabel(label.toStdString() + ": ") {}
  void info(const std::string &message) override { Phase::info(mLabel + message); }
  void warn(const std::string &message) override { Phase::warn(mLabel + message); }

private:
  std::string mLabel;
};

/// Calls `step(feedback)`, and puts the label before its messages and its refusal.
template <typename Step>
auto labelled(const QString &label, Feedback &feedback, const Step &step) {
  LabelledFeedback log(feedback, label);
  try {
    return step(log);
  } catch (const InputError &error) {
    refuse(label + ": " + QString::fromUtf8(error.what()));
  }
}

}  // namespace curvekrige::input
