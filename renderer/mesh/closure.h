#pragma once

#include <cstdint>

namespace beltrace {

/// What is known of whether some triangles bound a solid.
enum class Closure : uint8_t {
  exact,    ///< It is closed if it has no gap to speak of, and has two sides.
  scanned,  ///< Likewise, once its small holes are filled.
  closed,   ///< It is, and all its holes are filled.
  open,
};

}  // namespace beltrace
