// A released path, which forwards to the header's place in the layers.
#pragma once

#include "curvekrige/kernels/linalg.h"
