// A job's messages and progress, on their way to QGIS.
#pragma once

#include <QStringList>
#include <functional>
#include <mutex>

#include "processing/common/text.h"

class QgsProcessingFeedback;

namespace curvekrige {

/// A Feedback that gives each warning once, and keeps them for the report.
class Log final : public Feedback {
public:
  using Annotation = std::function<QString(const QString &)>;
  /// `target` may be null. It gets the warnings as `annotate` returns them.
  Log(QgsProcessingFeedback *target, Annotation annotate) : mTarget(target), mAnnotate(std::move(annotate)) {}

  void info(const std::string &message) override;
  void warn(const std::string &message) override;
  void progress(double share) override;
  bool isCancelled() const override;
  /// All so far.
  QStringList warnings() const;

private:
  QgsProcessingFeedback *mTarget;
  Annotation mAnnotate;
  mutable std::mutex mMutex;
  QStringList mWarnings;
  double mProgress = 0;
};

}  // namespace curvekrige
