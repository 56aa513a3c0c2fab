#include "processing/run.h"

#include <qgsprocessingfeedback.h>

#include <cmath>

#include "processing/output/staging.h"
#include "processing/parameters/glossary.h"

namespace curvekrige {

Run::Run(const QgsProcessingAlgorithm &algorithm, QVariantMap parameters, QgsProcessingContext &context,
         QgsProcessingFeedback *feedback)
    : mAlgorithm(algorithm), mParameters(std::move(parameters)), mContext(context), mFeedback(feedback) {}

Run::~Run() = default;

Staging &Run::staging() {
  if (!mStaging) mStaging = std::make_unique<Staging>(*this);
  return *mStaging;
}

const QgsProcessingParameterDefinition *Run::definition(const QString &name) const {
  return mAlgorithm.parameterDefinition(name);
}

bool Run::isSet(const QString &name) const {
  const QgsProcessingParameterDefinition *declared = definition(name);
  if (!declared) return false;
  QVariant value = mParameters.value(name);
  if (value.isNull() && !declared->isDestination()) value = declared->defaultValue();
  if (value.userType() == qMetaTypeId<QgsProcessingOutputLayerDefinition>()) {
    const QgsProperty sink = value.value<QgsProcessingOutputLayerDefinition>().sink;
    value = sink.valueAsString(mContext.expressionContext());
  }
  if (value.isNull()) return false;
  switch (value.userType()) {
    case QMetaType::QString:
      return !value.toString().trimmed().isEmpty();
    case QMetaType::QStringList:
    case QMetaType::QVariantList:
      return !value.toList().isEmpty();
    default:
      return true;
  }
}

std::optional<double> Run::number(const QString &name) const {
  if (!isSet(name)) return std::nullopt;
  const double value = QgsProcessingParameters::parameterAsDouble(definition(name), mParameters, mContext);
  if (!std::isfinite(value)) refuse(tr("%1 must be a finite number.").arg(name));
  return value;
}

std::optional<int> Run::integer(const QString &name) const {
  if (!isSet(name)) return std::nullopt;
  return QgsProcessingParameters::parameterAsInt(definition(name), mParameters, mContext);
}

bool Run::flag(const QString &name) const {
  return isSet(name) && QgsProcessingParameters::parameterAsBoolean(definition(name), mParameters, mContext);
}

QString Run::text(const QString &name) const {
  if (!isSet(name)) return {};
  return QgsProcessingParameters::parameterAsString(definition(name), mParameters, mContext).trimmed();
}

int Run::choiceIndex(const QString &name) const {
  const auto *declared = dynamic_cast<const QgsProcessingParameterEnum *>(definition(name));
  if (!declared) return 0;
  const QString word = text(name);
  if (word.isEmpty()) return 0;
  const auto index = static_cast<int>(declared->options().indexOf(word));
  if (index < 0) {
    refuse(tr("%1 cannot be '%2'. Choose one of: %3.").arg(name, word, declared->options().join(", ")));
  }
  return index;
}

QString Run::choice(const QString &name) const {
  const auto *declared = dynamic_cast<const QgsProcessingParameterEnum *>(definition(name));
  return declared ? declared->options().at(choiceIndex(name)) : QString();
}

QStringList Run::fields(const QString &name) const {
  if (!isSet(name)) return {};
  const QVariant value = mParameters.value(name);
  const bool isList =
      value.userType() == QMetaType::QStringList || value.userType() == QMetaType::QVariantList;
  QStringList names;
  for (const QString &item : isList ? value.toStringList() : QStringList{text(name)}) {
    names += item.split(';', Qt::SkipEmptyParts);
  }
  return names;
}

void Run::info(const QString &message) {
  const std::lock_guard lock(mMutex);
  if (mFeedback) mFeedback->pushInfo(message);
}

void Run::warn(const QString &message) {
  const std::lock_guard lock(mMutex);
  if (mWarnings.contains(message)) return;
  mWarnings << message;
  if (mFeedback) mFeedback->pushWarning(withLabels(message, mAlgorithm));
}

void Run::progress(double share) {
  const std::lock_guard lock(mMutex);
  // Each report is a signal to the desktop, and a large grid has a million tiles.
  if (share <= mProgress || (share < mProgress + 1e-3 && share < 1)) return;
  mProgress = share;
  if (mFeedback) mFeedback->setProgress(100 * share);
}

bool Run::isCancelled() const { return mFeedback && mFeedback->isCanceled(); }

QStringList Run::warnings() const {
  const std::lock_guard lock(mMutex);
  return mWarnings;
}

}  // namespace curvekrige
