// The scene format, printed from the tables that the loader reads it by.
#pragma once

#include <string>
#include "document/key_table.h"

namespace beltrace {

/// Every table of keys.
std::vector<const Family*> families();

/// A JSON Schema, for editors.
std::string scene_schema();

/// Every key, as Markdown.
std::string scene_reference();

}  // namespace beltrace
