#include "processing/adapter/unknownnames.h"

#include <qgsapplication.h>
#include <qgsprocessingregistry.h>
#include <qgsstringutils.h>

#include <algorithm>

#include "processing/adapter/identity.h"
#include "processing/input/data/messages.h"

namespace curvekrige {

namespace {

QStringList algorithmsWith(const QString &parameter) {
  QStringList owners;
  if (const QgsProcessingProvider *provider =
          QgsApplication::processingRegistry()->providerById(ProviderIdentity::kId)) {
    for (const QgsProcessingAlgorithm *other : provider->algorithms()) {
      if (const auto *found = other->parameterDefinition(parameter); found && found->name() == parameter)
        owners << other->name();
    }
  }
  return owners;
}

}  // namespace

QStringList unknownNameWarnings(const QgsProcessingAlgorithm &algorithm, const QVariantMap &parameters) {
  QStringList known, warnings;
  for (const QgsProcessingParameterDefinition *definition : algorithm.parameterDefinitions())
    known << definition->name();
  for (const QString &name : parameters.keys()) {
    if (known.isEmpty() || known.contains(name)) continue;
    const QString shown = input::excerpt(name);
    if (const QStringList owners = algorithmsWith(name); !owners.isEmpty()) {
      warnings << tr("There is no parameter %1 here, so it is ignored. It belongs to: %2.")
                      .arg(shown, owners.join(", "));
      continue;
    }
    const auto distance = [&](const QString &other) {
      return QgsStringUtils::levenshteinDistance(shown, other);
    };
    warnings << tr("There is no parameter %1, so it is ignored. The nearest name is %2.")
                    .arg(shown, std::ranges::min(known, {}, distance));
  }
  return warnings;
}

}  // namespace curvekrige
