#include "processing/adapter/glossary.h"

#include <qgsapplication.h>

#include <QRegularExpression>

#include "processing/common/compat.h"
#include "processing/common/text.h"

namespace curvekrige {

QString withLabels(const QString &message, const QgsProcessingAlgorithm &algorithm) {
  if (QgsApplication::platform() == "qgis_process") return message;
  static const QRegularExpression word(R"(\b[A-Z][A-Z_]*\b)");
  QStringList entries;
  for (auto matches = word.globalMatch(message); matches.hasNext();) {
    const QString name = matches.next().captured();
    const QgsProcessingParameterDefinition *parameter = algorithm.parameterDefinition(name);
    if (!parameter || parameter->name() != name || parameter->description().isEmpty()) continue;
    const QString form =
        parameter->flags().testFlag(compat::kAdvanced) ? tr("%1 is '%2' (advanced)") : tr("%1 is '%2'");
    entries << form.arg(name, parameter->description());
  }
  entries.removeDuplicates();
  return entries.isEmpty() ? message : message + '\n' + tr("In the dialog, %1.").arg(entries.join(", "));
}

}  // namespace curvekrige
