// The headings under which a dialog groups its advanced parameters.
#pragma once

#include <QStringList>

class QgsProcessingParameterDefinition;

namespace curvekrige {

/// Translated, in the dialog's order.
QStringList topicTitles();

/// An index of those.
int topicOf(const QgsProcessingParameterDefinition &parameter);

}  // namespace curvekrige
