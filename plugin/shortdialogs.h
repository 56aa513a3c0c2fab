// Moves the outputs that are marked as advanced into that section of a dialog, as QGIS does only for inputs.
#pragma once

#include <QObject>

namespace curvekrige {

/// Acts on this provider's dialogs for as long as it lives. One that is not laid out as expected stays as it
/// is.
class ShortDialogs : public QObject {
public:
  ShortDialogs();

protected:
  bool eventFilter(QObject *object, QEvent *event) override;
};

}  // namespace curvekrige
