// The Processing provider.
#pragma once

#include "processing/adapter/identity.h"

namespace curvekrige {

class Provider final : public ProviderIdentity {
protected:
  void loadAlgorithms() override;
};

}  // namespace curvekrige
