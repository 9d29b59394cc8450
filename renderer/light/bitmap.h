#pragma once

#include <vector>

#include "math/vec.h"

namespace beltrace {

/// Linear RGB, top row first.
struct Bitmap {
  int width = 0;
  int height = 0;
  std::vector<Vec3<float>> texels;
  std::vector<float> alphas{};  ///< None if it is opaque. The texels are not multiplied by them.
};

}  // namespace beltrace
