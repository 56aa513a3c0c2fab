// Where one of a job's outputs goes.
#pragma once

#include "processing/output/files/staging.h"

namespace curvekrige {

/// One made by default stands for an output that was not asked for.
class Destination {
public:
  Destination() = default;
  Destination(QString parameter, std::shared_ptr<Staging> staging)
      : mParameter(std::move(parameter)), mStaging(std::move(staging)) {}

  const QString &parameter() const { return mParameter; }
  bool isWanted() const { return mStaging && mStaging->has(mParameter); }
  /// Null unless it is wanted. What is opened must be finished.
  StagedOutput *open() const { return mStaging ? mStaging->open(mParameter) : nullptr; }
  /// See Staging::protect(). It guards against all of the run's outputs, whether this one is wanted or not.
  void protect(const QString &owner, const QString &source) const {
    if (mStaging) mStaging->protect(owner, source);
  }
  /// Only of one that is wanted.
  const Staging &staging() const { return *mStaging; }

private:
  QString mParameter;
  std::shared_ptr<Staging> mStaging;
};

/// Writes a file output, if it was asked for. It gets its name when the run succeeds.
void writeFile(const Destination &destination, const QByteArray &contents);

}  // namespace curvekrige
