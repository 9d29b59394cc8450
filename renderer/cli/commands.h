#pragma once

#include "cli/arguments.h"

namespace beltrace {

/// Returns the exit status, or throws.
int run_command(const Arguments& arguments);

}  // namespace beltrace
