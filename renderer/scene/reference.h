// The scene format, printed from the tables that the loader reads it by.
#pragma once

#include <string>

namespace beltrace {

/// A JSON Schema, for editors.
std::string scene_schema();

/// Every key, as Markdown.
std::string scene_reference();

}  // namespace beltrace
