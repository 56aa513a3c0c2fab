// The C entry points that the Python loader calls.
#include <qgsapplication.h>
#include <qgsprocessingregistry.h>

#include "processing/provider.h"

extern "C" {

Q_DECL_EXPORT void curvekrigeAddProvider() {
  QgsProcessingRegistry *registry = QgsApplication::processingRegistry();
  if (!registry->providerById(curvekrige::Provider::kId)) registry->addProvider(new curvekrige::Provider);
}

Q_DECL_EXPORT void curvekrigeRemoveProvider() {
  QgsApplication::processingRegistry()->removeProvider(curvekrige::Provider::kId);
}
}
