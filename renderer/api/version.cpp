#include "beltrace/version.h"

namespace beltrace {

const char* version() { return BELTRACE_VERSION; }

}  // namespace beltrace
