#include "field/formula/tape.h"

#include <algorithm>
#include <map>

namespace beltrace {

Tape::Tape(const Graph& graph, std::span<const Graph::Id> outputs) : tables_(graph.tables()) {
  const Graph::Id last = std::ranges::max(outputs);
  const auto& terms = graph.terms();
  std::vector<int> uses(last + 1);
  for (const Graph::Id output : outputs) ++uses[output];
  for (Graph::Id id = last + 1; id-- > 0;) {
    if (uses[id] > 0) terms[id].each_operand([&](Graph::Id operand) { ++uses[operand]; });
  }
  std::map<std::pair<Op, Graph::Id>, Graph::Id> circular;
  for (Graph::Id id = 0; id <= last; ++id) {
    if (uses[id] > 0 && (terms[id].op == Op::sin || terms[id].op == Op::cos))
      circular[{terms[id].op, terms[id].a}] = id;
  }

  steps_.clear();
  register_count_ = 0;
  std::vector<uint32_t> home(last + 1, unused);
  std::vector<uint32_t> spare;
  const auto allocate = [&](Graph::Id id) {
    if (spare.empty()) spare.push_back(static_cast<uint32_t>(register_count_++));
    home[id] = spare.back();
    spare.pop_back();
    return home[id];
  };
  for (Graph::Id id = 0; id <= last; ++id) {
    if (uses[id] == 0) continue;
    Step step{terms[id]};
    const Op op = step.term.op;
    const bool paired = (op == Op::sin || op == Op::cos) && circular.contains({Op::sin, step.term.a}) &&
                        circular.contains({Op::cos, step.term.a});
    step.term = terms[id].with_operands([&](Graph::Id operand) { return home[operand]; });
    if (operand_count(op) < 2) step.term.b = step.term.a;
    terms[id].each_operand([&](Graph::Id operand) {
      if (--uses[operand] == 0) spare.push_back(home[operand]);
    });
    if (home[id] != unused) continue;  // The later of a pair.
    step.out = allocate(paired ? circular[{Op::sin, terms[id].a}] : id);
    if (paired) step.cosine_out = allocate(circular[{Op::cos, terms[id].a}]);
    steps_.push_back(step);
  }
  results_.clear();
  for (const Graph::Id output : outputs) results_.push_back(home[output]);
}

Interval Tape::range(const Bounds& box) const {
  constexpr int cells = 8;
  const Vec size = (box.high - box.low) / cells;
  std::vector<Vec3<Interval>> boxes;
  for (int i = 0; i < cells * cells * cells; ++i) {
    const Vec low = box.low + size * Vec3<int>{i % cells, i / cells % cells, i / (cells * cells)}.as<double>();
    boxes.push_back(box_between(low, low + size));
  }
  Interval all(infinity, -infinity);
  for (const Interval& value : std::span(run<Interval>(boxes), boxes.size()))
    all = {min(all.low, value.low), max(all.high, value.high)};
  return all;
}

}  // namespace beltrace
