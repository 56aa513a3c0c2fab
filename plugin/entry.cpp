// The C entry points that the Python loader calls.
#include <qgsapplication.h>
#include <qgsprocessingregistry.h>

#include "plugin/classsizes.h"
#include "plugin/desktop.h"
#include "processing/adapter/manual.h"
#include "processing/provider.h"

namespace {

curvekrige::Desktop *desktop = nullptr;

}  // namespace

extern "C" {

Q_DECL_EXPORT const char *curvekrigeGrownClass(bool withWidgets) {
  static QByteArray name;
  name = curvekrige::grownClass(withWidgets).toUtf8();
  return name.constData();
}

Q_DECL_EXPORT void curvekrigeAddProvider() {
  QgsProcessingRegistry *registry = QgsApplication::processingRegistry();
  if (!registry->providerById(curvekrige::Provider::kId)) registry->addProvider(new curvekrige::Provider);
}

Q_DECL_EXPORT void curvekrigeRemoveProvider() {
  QgsApplication::processingRegistry()->removeProvider(curvekrige::Provider::kId);
}

Q_DECL_EXPORT void curvekrigeStartDesktop(QgisInterface *qgis) {
  if (!desktop)
    desktop = new curvekrige::Desktop(
        *qgis, QCoreApplication::instance()->property(curvekrige::kFolderProperty).toString());
}

Q_DECL_EXPORT void curvekrigeStopDesktop() { delete std::exchange(desktop, nullptr); }
}
