#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "beltrace/error.h"
#include "field/formula/graph.h"

namespace beltrace {

inline constexpr size_t max_formula_length = 20'000;
inline constexpr int max_formula_nesting = 100;

/// A parsed formula, with the places where it is not defined.
struct Expression {
  Graph graph;
  Graph::Id value = 0;
  std::vector<Graph::Id> domain;    ///< It is defined where none of these is negative,
  std::vector<Graph::Id> divisors;  ///< and has poles only where one of these is zero.
};

class SyntaxError : public InputError {
 public:
  SyntaxError(size_t offset, const std::string& message, std::string unknown_name = {})
      : InputError(message), offset(offset), unknown_name(std::move(unknown_name)) {}

  size_t offset;  ///< In bytes from the start of the formula.
  std::string unknown_name;
};

/// The names that a formula may use, beside pi, tau, e, phi and the functions.
struct Scope {
  /// These stand for x, y and z. If they are those three, r is the distance from the origin.
  std::vector<std::string> variables{};
  std::function<std::optional<double>(std::string_view)> constant{};
};

/// Throws SyntaxError.
Expression parse_expression(std::string_view text, const Scope& scope);

}  // namespace beltrace
