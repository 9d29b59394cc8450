#include "field/maps/atlas.h"
#include "scene/types/nodes.h"

namespace beltrace {
namespace {

template <Operation Kind>
Node combine(ShotReader& r, const Properties& props) {
  Combination combination{Kind, {}, Kind == Operation::group ? 0 : props.number("smooth")};
  std::vector<Node> nodes;
  const std::vector<const Value*> members = props.list("of");
  if (members.empty()) props.error("of", "there is nothing to combine; list some nodes");
  const bool needs_solids = combination.smooth > 0 || Kind == Operation::intersect || Kind == Operation::subtract;
  if (Kind == Operation::intersect || Kind == Operation::subtract) r.inherited.may_be_cut = true;
  const double outer_reach = r.inherited.blend_reach;
  r.inherited.blend_reach += 2 * combination.smooth;
  for (const Value* member : members) {
    Node node = read_node(r, *member);
    if (needs_solids && node.contains(is_mesh)) {
      r.problems.error(member->where, "a mesh has no inside to cut or blend; put it in a plain union or a group");
    }
    // Nothing, met with anything or less anything, is nothing.
    const bool empty = node.local_bounds().empty();
    if (empty && Kind == Operation::intersect) combination.operation = Operation::group;
    if (empty && Kind == Operation::subtract && member == members.front()) combination.operation = Operation::group;
    if (!empty) nodes.push_back(std::move(node));
  }
  r.inherited.blend_reach = outer_reach;
  combination.members = std::move(nodes);
  if (combination.operation != Kind) return group_of({});
  Node node(std::move(combination));
  if (!needs_solids || !needs_charts(node)) return node;
  const Charting charting = charting_of(node);
  if (Kind == Operation::unite) survey(charting.charts);  // A blend reads a map beyond its solid.
  return node;
}

Node build_part(ShotReader& r, const Properties& props) {
  const std::string name = props.text("use");
  if (const Value* part = r.named(Question::Kind::part, name)) return read_node(r, *part);
  const Value* all = r.scene().find("parts");
  props.error("use", "unknown part " + quote(name) + "; " +
                         (all != nullptr ? suggest(name, all->keys()) : "define it under parts"));
  return group_of({});
}

Node build_strobe(ShotReader& r, const Properties& props) {
  const int count = props.integer("count");
  const double from = props.number("from");
  const double to = props.has("to") ? props.number("to") : r.duration();
  std::vector<Node> instants;
  for (int i = 0; i < count; ++i) {
    for (const Value* member : props.list("of")) {
      instants.push_back(
          r.at_time(mix(from, to, count > 1 ? 1.0 * i / (count - 1) : 0), [&] { return read_node(r, *member); }));
    }
  }
  return group_of(std::move(instants));
}

}  // namespace

NodeTypes combination_types() {
  const Key of{"of", "node[]", required, "The members."};
  const Key smooth{"smooth", "number", "0", "Surfaces nearer to each other than this blend.", not_negative};
  return {
      {{"union", "All that is in any member.", {of, smooth}}, combine<Operation::unite>},
      {{"intersection",
        "All that is in every member. One with no material takes that of the others.",
        {of, smooth}},
       combine<Operation::intersect>},
      {{"difference",
        "The first member less the others. One with no material leaves the first's own on the cut.",
        {of, smooth}},
       combine<Operation::subtract>},
      {{"group", "Nodes that move together but keep their own surfaces, even inside each other.", {of}},
       combine<Operation::group>},
      {{"part", "A copy of a node from `parts`.", {{"use", "text", required, "Its name."}}}, build_part, true},
      {{"strobe",
        "Several instants of some nodes in one picture.",
        {of,
         {"count", "integer", "8", "How many instants.", {1, 10'000}},
         {"from", "number", "0", "The first time."},
         {"to", "number", "", "The last time; by default, the end of the animation."}}},
       build_strobe},
  };
}

}  // namespace beltrace
