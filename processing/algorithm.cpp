#include "processing/algorithm.h"

#include <qgsexception.h>

#include "curvekrige/core/parallel.h"
#include "processing/input/table/source.h"
#include "processing/output/staging.h"
#include "processing/parameters/glossary.h"
#include "processing/provider.h"

namespace curvekrige {

QString Algorithm::group() const {
  return QStringList{tr("Explore curves"), tr("Predict maps"), tr("Find patterns"), tr("Plan and simulate")}
      .at(static_cast<int>(mRecipe.group));
}

QString Algorithm::groupId() const {
  return QStringList{"curves", "prediction", "patterns", "networks"}.at(static_cast<int>(mRecipe.group));
}

QString Algorithm::svgIconPath() const { return QStringLiteral(":/curvekrige/%1.svg").arg(mRecipe.id); }

bool Algorithm::checkParameterValues(const QVariantMap &parameters, QgsProcessingContext &context,
                                     QString *message) const {
  const input::CheckableParameters checkable(*this, parameters);
  return QgsProcessingAlgorithm::checkParameterValues(checkable.values(), context, message);
}

void Algorithm::initAlgorithm(const QVariantMap & /*configuration*/) {
  // QGIS deletes the provider with the plugin, while dialogs, models and running tasks keep their copies.
  static auto *const lasting = new Provider;
  if (provider() && provider()->algorithm(name()) != nullptr) setProvider(lasting);
  Declaration declaration;
  mRecipe.declare(declaration);
  for (auto &parameter : declaration.mParameters) addParameter(parameter.release());
  for (auto &result : declaration.mResults) addOutput(result.release());
}

QVariantMap Algorithm::processAlgorithm(const QVariantMap &parameters, QgsProcessingContext &context,
                                        QgsProcessingFeedback *feedback) {
  try {
    Run run(*this, parameters, context, feedback);
    const ThreadLimit limit(run.integer("THREADS").value_or(0));
    Staging &staging = run.staging();
    mRecipe.execute(run);
    run.throwIfCancelled();
    staging.commit();
    run.progress(1);
    return run.results();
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
