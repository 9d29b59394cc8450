#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "beltrace/error.h"
#include "field/formula/graph.h"
#include "field/grids/placed_grid.h"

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

  /// The value of a grid's interpolant, which is undefined beyond the grid and beside a NaN.
  static Expression of_grid(const std::string& name, const PlacedGrid& grid);
  static Expression of_solid(std::shared_ptr<const SolidDistance> solid);

  /// Takes in another, with these terms for its x, y and z, and returns its value. This one is then defined only
  /// where that one is.
  Graph::Id call(const Expression& other, const std::array<Graph::Id, 3>& point);
  /// The first grid's, or else a box round the first solid. Nothing if it reads neither.
  std::optional<Parallelepiped> extent() const;

  Graph graph;
  Graph::Id value = 0;
  std::vector<Graph::Id> domain;    ///< It is defined where none of these is negative,
  std::vector<Graph::Id> divisors;  ///< and has poles only where one of these is zero.
  std::vector<Graph::Id> edges;     ///< Those of `domain` at whose zeros a grid ends. Its slope is tame there.
  std::vector<std::pair<std::string, PlacedGrid>> grids;  ///< Those that it reads, with their names, in order.
  std::optional<Bounds> solid;                            ///< Of the first whose distance it reads.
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
  std::function<std::shared_ptr<const Expression>(const std::string&)> field{};  ///< Null if there is none.
  std::function<std::vector<std::string>()> field_names{};                       ///< For advice.

  bool is_of_space() const { return variables == std::vector<std::string>{"x", "y", "z"}; }
};

/// Throws SyntaxError.
Expression parse_expression(std::string_view text, const Scope& scope);

}  // namespace beltrace
