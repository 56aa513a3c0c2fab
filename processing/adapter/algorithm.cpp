#include "processing/adapter/algorithm.h"

#include <qgsexception.h>

#include <utility>

#include "curvekrige/core/parallel.h"
#include "processing/adapter/checkable.h"
#include "processing/adapter/glossary.h"
#include "processing/adapter/identity.h"
#include "processing/adapter/inputrecord.h"
#include "processing/adapter/manual.h"
#include "processing/adapter/rejections.h"
#include "processing/adapter/unknownnames.h"
#include "processing/parameters/common.h"

namespace curvekrige {

QString Algorithm::group() const {
  return QStringList{tr("Explore curves"), tr("Predict maps"), tr("Find patterns"), tr("Plan and simulate")}
      .at(static_cast<int>(mDefinition.group));
}

QString Algorithm::groupId() const {
  return QStringList{"curves", "prediction", "patterns", "networks"}.at(static_cast<int>(mDefinition.group));
}

QString Algorithm::helpUrl() const { return manualUrl("reference", name()).toString(QUrl::FullyEncoded); }

QString Algorithm::svgIconPath() const { return QStringLiteral(":/curvekrige/%1.svg").arg(mDefinition.id); }

bool Algorithm::checkParameterValues(const QVariantMap &parameters, QgsProcessingContext &context,
                                     QString *message) const {
  const CheckableParameters checkable(*this, parameters);
  if (QgsProcessingAlgorithm::checkParameterValues(checkable.values(), context, message)) return true;
  if (!message) return false;
  const QString explanation = explainRejection(*this, checkable.values(), context);
  *message = (QStringList{explanation.isEmpty() ? *message : withLabels(explanation, *this)} +
              unknownNameWarnings(*this, parameters))
                 .join(' ');
  return false;
}

void Algorithm::initAlgorithm(const QVariantMap & /*configuration*/) {
  // QGIS deletes the provider with the plugin, while dialogs, models and running tasks keep their copies.
  static auto *const lasting = new ProviderIdentity;
  if (provider() && provider()->algorithm(name()) != nullptr) setProvider(lasting);
  Declaration declaration;
  mDefinition.declare(declaration);
  mDeclared = declaration.mParameters;
  for (auto &parameter : declaration.mDefinitions) addParameter(parameter.release());
  for (auto &result : declaration.mResults) addOutput(result.release());
}

bool Algorithm::prepareAlgorithm(const QVariantMap &parameters, QgsProcessingContext &context,
                                 QgsProcessingFeedback * /*feedback*/) {
  try {
    const Arguments arguments = argumentsOf(parameters, context);
    mPrepared.staging = arguments.staging();
    if (arguments.declares(kThreads)) mPrepared.threads = arguments[kThreads].value_or(0);
    mPrepared.job = mDefinition.prepare(arguments);
    mPrepared.staging->setProvenance(recordInputs(arguments));
  } catch (...) {
    // QGIS only logs what is thrown here, so that a calling script would not get the message.
    mPrepared = {.error = std::current_exception()};
  }
  mPrepared.warnings = unknownNameWarnings(*this, parameters);
  return true;
}

QVariantMap Algorithm::processAlgorithm(const QVariantMap & /*parameters*/, QgsProcessingContext &context,
                                        QgsProcessingFeedback *feedback) {
  try {
    const Prepared prepared = std::exchange(mPrepared, {});
    Log log(feedback, [this](const QString &message) { return withLabels(message, *this); });
    for (const QString &warning : prepared.warnings) logWarning(log, warning);
    if (prepared.error) std::rethrow_exception(prepared.error);
    const ThreadLimit limit(prepared.threads);
    QVariantMap results = prepared.job(log).values();
    for (const QString &name : results.keys())
      if (!outputDefinition(name)) throw std::logic_error(name.toStdString() + " is set but not declared.");
    log.throwIfCancelled();
    results.insert(prepared.staging->commit(context, log));
    log.progress(1);
    return results;
  } catch (const QgsException &error) {
    throw QgsProcessingException(error.what());
  } catch (const std::bad_alloc &) {
    throw QgsProcessingException(
        withLabels(tr("There is not enough memory. Use fewer stations, slices or NEIGHBOURS."), *this));
  } catch (const std::exception &error) {
    throw QgsProcessingException(withLabels(QString::fromUtf8(error.what()), *this));
  }
}

}  // namespace curvekrige
