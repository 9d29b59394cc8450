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

inline constexpr std::string_view phi_is_no_angle =
    "phi is the golden ratio, and not an angle; define it, as in parameters: {phi: 1}, or for the ratio write "
    "goldenratio";

/// A parsed formula, with the places where it is not defined.
struct Expression {
  /// Something that is valid, but may well not be what was meant.
  struct Doubt {
    size_t offset;
    std::string message;
    std::optional<Graph::Id> if_negative{};  ///< It holds only if this term is negative somewhere.
  };

  Graph graph;
  Graph::Id value = 0;
  std::vector<Graph::Id> domain;    ///< It is defined where none of these is negative,
  std::vector<Graph::Id> divisors;  ///< and has poles only where one of these is zero.
  std::vector<Doubt> doubts;
  bool has_variables = false;  ///< If so, a constant past the range of doubles is kept as a term.
};

class SyntaxError : public InputError {
 public:
  SyntaxError(size_t offset, const std::string& message) : InputError(message), offset(offset) {}

  size_t offset;  ///< In bytes from the start of the formula.
};

/// The names that a formula may use, beside pi, tau, e, phi and the functions.
struct Scope {
  /// These stand for x, y and z. If they are those three, r is the distance from the origin.
  std::vector<std::string> variables{};
  std::function<std::optional<double>(std::string_view)> constant{};
  std::function<std::vector<std::string>()> constant_names{};  ///< For advice.
  /// Whether it may be an equation or an inequality. Its value is then negative where the lesser side is less.
  bool is_relation = false;
};

/// Throws SyntaxError.
Expression parse_expression(std::string_view text, const Scope& scope);

}  // namespace beltrace
