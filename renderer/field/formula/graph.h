#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <vector>

namespace beltrace {

class SampledGrid;
class SolidDistance;
class SplineTable;

/// What every formula is reduced to, so that each number type need offer no more.
enum class Op : uint8_t {
  constant,  ///< offset
  x,
  y,
  z,
  linear,  ///< scale · a + offset
  square,
  reciprocal,
  sqrt,       ///< Of max(a, 0).
  log,        ///< Of max(a, 10⁻³⁰), which keeps floats finite.
  exact_log,  ///< Of max(a, 0). Only a Tape has it.
  exp,
  abs,
  sign,
  floor,
  sin,
  cos,
  logistic,  // math/wide_range.h has this and the next two, and `log_sum` and `meet`.
  magnitude,
  mantissa,
  spline,  ///< Of the term's own.
  add,     // From here on, there are two operands.
  subtract,
  multiply,
  min,
  max,
  atan2,
  angle,  ///< atan2, where whole turns make no difference.
  log_sum,
  meet,
  grid,      ///< The term's own, at the point that three operands give.
  distance,  ///< Likewise, from its solid.
};

constexpr int operand_count(Op op) { return op >= Op::grid ? 3 : op >= Op::add ? 2 : op >= Op::linear ? 1 : 0; }

/// Expressions in x, y and z that share their common parts. A term's operands come before it.
class Graph {
 public:
  using Id = uint32_t;

  struct Term {
    Op op = Op::constant;
    Id a = 0;
    Id b = 0;
    double scale = 0;
    double offset = 0;
    Id c = 0;
    const SplineTable* spline = nullptr;
    const SampledGrid* grid = nullptr;
    const SolidDistance* solid = nullptr;

    std::array<Id, 3> operands() const { return {a, b, c}; }
    /// Puts `other(id)` in place of each operand.
    template <class Other>
    Term with_operands(const Other& other) const {
      Term term = *this;
      if (operand_count(op) >= 1) term.a = other(a);
      if (operand_count(op) >= 2) term.b = other(b);
      if (operand_count(op) >= 3) term.c = other(c);
      return term;
    }
    template <class Visit>
    void each_operand(const Visit& visit) const {
      for (int i = 0; i < operand_count(op); ++i) visit(operands()[i]);
    }

    std::partial_ordering operator<=>(const Term&) const = default;  // NOLINT(*-nullptr): it sees the generated 0.
  };

  const std::vector<Term>& terms() const { return terms_; }
  std::optional<double> constant_value(Id id) const;
  /// Whether the term's form shows that it is never below zero.
  bool never_negative(Id id) const { return never_negative_[id]; }

  Id constant(double value);
  Id coordinate(int axis);
  Id linear(Id a, double scale, double offset = 0);
  /// Folds constants and simplifies.
  Id apply(Op op, Id a, Id b = 0);
  Id divide(Id a, Id b);
  Id look_up(std::shared_ptr<const SplineTable> spline, Id a);
  Id look_up(std::shared_ptr<const SampledGrid> grid, const std::array<Id, 3>& indices);
  Id look_up(std::shared_ptr<const SolidDistance> solid, const std::array<Id, 3>& point);
  /// A term whose operands are of this graph, folded and simplified.
  Id apply(const Term& term);
  /// e to a constant power, which stays a term if it is too great or too small to be a constant.
  Id exponential(double power);

  Id length_squared(const std::array<Id, 3>& v);
  /// x² + y² + z²
  Id radius_squared() { return length_squared({coordinate(0), coordinate(1), coordinate(2)}); }
  /// Through a grid or a solid's distance, it is only an estimate.
  std::array<Id, 3> gradient(Id id);

  /// Takes in another graph, unchanged. Returns what each of its terms is here.
  std::vector<Id> absorb(const Graph& other);
  /// The same, with these for its x, y and z.
  std::vector<Id> substitute(const Graph& other, const std::array<Id, 3>& point);
  /// Makes an Op::angle of each atan2 that reaches these terms only by way of sines and cosines of its whole
  /// multiples.
  void free_angles(std::span<const Id> outputs);

  /// What its terms point to.
  using Tables = std::set<std::shared_ptr<const void>>;
  const Tables& tables() const { return tables_; }

 private:
  Id intern(const Term& term);
  std::optional<Id> simplified(Op op, Id a, Id b);
  Id derivative(Id id, Id da, Id db);
  Id table_derivative(Term term, std::array<Id, 3> along);

  std::vector<Term> terms_;
  std::vector<bool> never_negative_;
  std::map<Term, Id> known_;
  Tables tables_;
};

}  // namespace beltrace
