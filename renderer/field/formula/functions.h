// The functions of the formula language, in terms of the graph's few operations.
#pragma once

#include <span>
#include <string_view>

#include "field/formula/expression.h"

namespace beltrace {

struct Function {
  using Arguments = std::span<const Graph::Id>;

  std::string_view name;
  size_t least;  ///< Arguments.
  size_t most;
  Graph::Id (*build)(Expression&, Arguments);  ///< It may throw InputError.
  /// Scenes older than it may have parameters that spell its name, and those come first.
  bool gives_way = false;
};

std::span<const Function> functions();
/// By its own name, or numpy's or Mathematica's, in any letter case. Null if there is none.
const Function* find_function(std::string_view name);

/// These two note the poles and the domain in the expression. `offset` is the place for a doubt.
Graph::Id quotient(Expression& e, Graph::Id a, Graph::Id b);
Graph::Id power(Expression& e, Graph::Id base, Graph::Id exponent, size_t offset = 0);

// What the words in a formula stand for.
/// A variable, a constant or r: as written first, so that a parameter R can stand beside r, and else in lower case.
std::optional<Graph::Id> value_named(const std::string& word, size_t offset, const Scope& scope, Expression& e);

/// `polar` or `azimuth`.
std::optional<Graph::Id> angle_named(const std::string& word, const Scope& scope, Graph& graph);
/// Whether the word can be read as a product of the scope's variables and parameters.
bool is_product(const std::string& word, bool is_call, const Scope& scope);
/// Whether it means something in every formula of x, y and z, so that no field may have it. phi, tau and e do not
/// count.
bool is_reserved(const std::string& word);

/// For a word that names nothing, such as xy or xsin: the length of its first factor. `is_call` says that a bracket
/// follows. Throws SyntaxError, with advice that leads to no other surface, unless it is a product in just one way.
size_t first_factor(const std::string& word, size_t offset, bool is_call, const Scope& scope);

}  // namespace beltrace
