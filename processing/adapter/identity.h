// How the provider presents itself.
#pragma once

#include <qgsprocessingprovider.h>

#include "processing/common/compat.h"

namespace curvekrige {

/// A provider without algorithms.
class ProviderIdentity : public compat::ProviderWithZarr {
public:
  static constexpr const char *kId = "curvekrige";

  QString id() const override { return kId; }
  QString name() const override { return QStringLiteral("CurveKrige"); }
  QString svgIconPath() const override { return QStringLiteral(":/curvekrige/curvekrige.svg"); }
  QIcon icon() const override { return QIcon(svgIconPath()); }

protected:
  void loadAlgorithms() override {}
};

}  // namespace curvekrige
