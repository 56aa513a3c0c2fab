#include "processing/common/log.h"

#include <qgsprocessingfeedback.h>

namespace curvekrige {

void Log::info(const std::string &message) {
  const std::lock_guard lock(mMutex);
  if (mTarget) mTarget->pushInfo(QString::fromStdString(message));
}

void Log::warn(const std::string &message) {
  const QString text = QString::fromStdString(message);
  const std::lock_guard lock(mMutex);
  if (mWarnings.contains(text)) return;
  mWarnings << text;
  if (mTarget) mTarget->pushWarning(mAnnotate(text));
}

void Log::progress(double share) {
  const std::lock_guard lock(mMutex);
  // Each report is a signal to the desktop, and a large grid has a million tiles.
  if (share <= mProgress || (share < mProgress + 1e-3 && share < 1)) return;
  mProgress = share;
  if (mTarget) mTarget->setProgress(100 * share);
}

bool Log::isCancelled() const { return mTarget && mTarget->isCanceled(); }

QStringList Log::warnings() const {
  const std::lock_guard lock(mMutex);
  return mWarnings;
}

}  // namespace curvekrige
