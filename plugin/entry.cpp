// The C entry points that the Python loader calls.
#include <qgsapplication.h>
#include <qgsprocessingregistry.h>

#include "plugin/desktop.h"
#include "processing/provider.h"

namespace {

curvekrige::Desktop *desktop = nullptr;

}  // namespace

extern "C" {

Q_DECL_EXPORT void curvekrigeAddProvider() {
  QgsProcessingRegistry *registry = QgsApplication::processingRegistry();
  if (!registry->providerById(curvekrige::Provider::kId)) registry->addProvider(new curvekrige::Provider);
}

Q_DECL_EXPORT void curvekrigeRemoveProvider() {
  QgsApplication::processingRegistry()->removeProvider(curvekrige::Provider::kId);
}

/// `loader` is the path of __init__.py.
Q_DECL_EXPORT void curvekrigeStartDesktop(QgisInterface *qgis, const char *loader) {
  if (!desktop) desktop = new curvekrige::Desktop(*qgis, QFileInfo(QFile::decodeName(loader)).path());
}

Q_DECL_EXPORT void curvekrigeStopDesktop() { delete std::exchange(desktop, nullptr); }
}
