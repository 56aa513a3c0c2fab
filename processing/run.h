// One execution of an algorithm: its parameter values, log and results.
#pragma once

#include <qgsprocessingalgorithm.h>

#include <memory>
#include <mutex>
#include <optional>

#include "curvekrige/core/feedback.h"
#include "processing/text.h"

namespace curvekrige {

class Staging;

/// A parameter that the algorithm does not declare reads as unset, so shared code can serve every algorithm.
class Run : public Feedback {
public:
  Run(const QgsProcessingAlgorithm &algorithm, QVariantMap parameters, QgsProcessingContext &context,
      QgsProcessingFeedback *feedback);
  ~Run() override;

  const QgsProcessingAlgorithm &algorithm() const { return mAlgorithm; }
  const QVariantMap &parameters() const { return mParameters; }
  QgsProcessingContext &context() const { return mContext; }
  const QgsProcessingParameterDefinition *definition(const QString &name) const;

  /// Whether the parameter has a value, be it the user's or the default. An output is set when asked for.
  bool isSet(const QString &name) const;
  std::optional<double> number(const QString &name) const;
  std::optional<int> integer(const QString &name) const;
  bool flag(const QString &name) const;
  QString text(const QString &name) const;
  /// The word of a choice. An unknown word is refused.
  QString choice(const QString &name) const;
  /// The position of that word among the declared ones; 0 for an undeclared parameter.
  int choiceIndex(const QString &name) const;
  QStringList fields(const QString &name) const;

  void info(const QString &message);
  void warn(const QString &message);
  void info(const std::string &message) override { info(QString::fromStdString(message)); }
  void warn(const std::string &message) override { warn(QString::fromStdString(message)); }
  void progress(double share) override;
  bool isCancelled() const override;
  /// All warnings so far, for reports.
  QStringList warnings() const;

  /// Where outputs wait for the end of the run. The first call checks all destinations.
  Staging &staging();

  void setResult(const QString &name, const QVariant &value) { mResults.insert(name, value); }
  const QVariantMap &results() const { return mResults; }

private:
  const QgsProcessingAlgorithm &mAlgorithm;
  QVariantMap mParameters;
  QgsProcessingContext &mContext;
  QgsProcessingFeedback *mFeedback;
  QVariantMap mResults;
  mutable std::mutex mMutex;
  QStringList mWarnings;
  double mProgress = 0;
  std::unique_ptr<Staging> mStaging;
};

}  // namespace curvekrige
