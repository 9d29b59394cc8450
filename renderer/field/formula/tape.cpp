#include "field/formula/tape.h"

#include <map>

namespace beltrace {

Tape::Tape(const Graph& graph, Graph::Id output) {
  const auto& terms = graph.terms();
  const auto each_operand = [&](Graph::Id id, const auto& visit) {
    if (operand_count(terms[id].op) >= 1) visit(terms[id].a);
    if (operand_count(terms[id].op) == 2) visit(terms[id].b);
  };
  std::vector<int> uses(output + 1);
  uses[output] = 1;
  for (Graph::Id id = output + 1; id-- > 0;) {
    if (uses[id] > 0) each_operand(id, [&](Graph::Id operand) { ++uses[operand]; });
  }
  std::map<std::pair<Op, Graph::Id>, Graph::Id> circular;
  for (Graph::Id id = 0; id <= output; ++id) {
    if (uses[id] > 0 && (terms[id].op == Op::sin || terms[id].op == Op::cos))
      circular[{terms[id].op, terms[id].a}] = id;
  }

  steps_.clear();
  register_count_ = 0;
  std::vector<uint32_t> home(output + 1, unused);
  std::vector<uint32_t> spare;
  const auto allocate = [&](Graph::Id id) {
    if (spare.empty()) spare.push_back(static_cast<uint32_t>(register_count_++));
    home[id] = spare.back();
    spare.pop_back();
    return home[id];
  };
  for (Graph::Id id = 0; id <= output; ++id) {
    if (uses[id] == 0) continue;
    Step step{terms[id]};
    const Op op = step.term.op;
    const bool paired = (op == Op::sin || op == Op::cos) && circular.contains({Op::sin, step.term.a}) &&
                        circular.contains({Op::cos, step.term.a});
    if (operand_count(op) >= 1) step.term.a = home[terms[id].a];
    step.term.b = operand_count(op) == 2 ? home[terms[id].b] : step.term.a;
    each_operand(id, [&](Graph::Id operand) {
      if (--uses[operand] == 0) spare.push_back(home[operand]);
    });
    if (home[id] != unused) continue;  // The later of a pair.
    step.out = allocate(paired ? circular[{Op::sin, terms[id].a}] : id);
    if (paired) step.cosine_out = allocate(circular[{Op::cos, terms[id].a}]);
    steps_.push_back(step);
  }
  result_ = home[output];
}

std::pair<double, double> Tape::range(const Bounds& box) const {
  using Affine = AffineForm<double>;
  constexpr int cells = 16;
  const Vec size = (box.high - box.low) / cells;
  const auto slab = [&](int axis, int i) {
    return Affine::between(box.low[axis] + size[axis] * i, box.low[axis] + size[axis] * (i + 1));
  };
  double low = infinity;
  double high = -infinity;
  std::vector<Vec3<Affine>> row(cells);
  for (int i = 0; i < cells * cells; ++i) {
    for (int k = 0; k < cells; ++k) row[k] = {slab(0, i / cells), slab(1, i % cells), slab(2, k)};
    for (const Affine& value : std::span(run<Affine>(row), row.size())) {
      if (!std::isfinite(value.high())) return {-infinity, infinity};
      low = min(low, value.low());
      high = max(high, value.high());
    }
  }
  return {low, high};
}

}  // namespace beltrace
