// Sorts the advanced section of a dialog under headings, and moves the advanced outputs there, as QGIS does
// only for inputs.
#pragma once

#include <QObject>

namespace curvekrige {

/// `panel` holds a Processing dialog's parameters. Another provider's, or one that is not laid out as
/// expected, stays as it is.
void shortenDialog(const QObject &panel);

}  // namespace curvekrige
