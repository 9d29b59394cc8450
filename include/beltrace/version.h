#pragma once

namespace beltrace {

/// Such as "0.1.0".
const char* version();

}  // namespace beltrace
