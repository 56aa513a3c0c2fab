#include "processing/adapter/unknownnames.h"

#include <qgsstringutils.h>

#include <algorithm>

#include "processing/input/data/messages.h"

namespace curvekrige {

QStringList unknownNameWarnings(const QgsProcessingAlgorithm &algorithm, const QVariantMap &parameters) {
  QStringList known, warnings;
  for (const QgsProcessingParameterDefinition *definition : algorithm.parameterDefinitions())
    known << definition->name();
  for (const QString &name : parameters.keys()) {
    if (known.isEmpty() || known.contains(name)) continue;
    const QString shown = input::excerpt(name);
    const auto distance = [&](const QString &other) {
      return QgsStringUtils::levenshteinDistance(shown, other);
    };
    warnings << tr("There is no parameter %1, so it is ignored. The nearest name is %2.")
                    .arg(shown, std::ranges::min(known, {}, distance));
  }
  return warnings;
}

}  // namespace curvekrige
