// A released path, which forwards to the header's place in the layers.
#pragma once

#include "curvekrige/prediction/distribution.h"
