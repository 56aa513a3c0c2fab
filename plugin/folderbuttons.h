// Lets the dialogs pick a folder where QGIS's own button takes only a file.
#pragma once

#include <QObject>

namespace curvekrige {

/// Adds a button beside each of the provider's tables in a panel of parameters. `owner` takes them with it.
void addFolderButtons(const QObject &panel, QObject &owner);

}  // namespace curvekrige
