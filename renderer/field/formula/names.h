// What the words in a formula stand for.
#pragma once

#include "field/formula/expression.h"

namespace beltrace {

/// A variable, a constant or r: as written first, so that a parameter R can stand beside r, and else in lower case.
std::optional<Graph::Id> value_named(const std::string& word, size_t offset, const Scope& scope, Expression& e);

/// For a word that names nothing, such as xy or xsin: the length of its first factor. `is_call` says that a bracket
/// follows. Throws SyntaxError, with advice that leads to no other surface, unless it is a product in just one way.
size_t first_factor(const std::string& word, size_t offset, bool is_call, const Scope& scope);

}  // namespace beltrace
