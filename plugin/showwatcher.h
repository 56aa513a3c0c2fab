// Notices windows of QGIS's own as they appear.
#pragma once

#include <QCoreApplication>
#include <QEvent>
#include <functional>

namespace curvekrige {

/// While it lives, calls `listener` whenever a widget of that class is shown. The class goes by its name,
/// as Debian ships no usable header for those that matter here.
class ShowWatcher : public QObject {
public:
  ShowWatcher(const char *className, std::function<void(QObject &)> listener)
      : mClassName(className), mListener(std::move(listener)) {
    QCoreApplication::instance()->installEventFilter(this);
  }

protected:
  bool eventFilter(QObject *object, QEvent *event) override {
    if (event->type() == QEvent::Show && object->inherits(mClassName)) mListener(*object);
    return false;
  }

private:
  const char *mClassName;
  std::function<void(QObject &)> mListener;
};

}  // namespace curvekrige
