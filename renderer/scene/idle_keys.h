// Keys that are valid, but can have no effect.
#pragma once

#include "document/value.h"

namespace beltrace {

/// A shot may include a scene of its own size and rate, but a film has one of each.
bool is_of_the_film(std::string_view section, std::string_view key);

void warn_of_idle_keys(const Value& root, Problems& problems);

}  // namespace beltrace
