#include <fmt/format.h>

#include "field/maps/atlas.h"
#include "scene/types/materials.h"
#include "scene/types/mesh_solids.h"

namespace beltrace {
namespace {

constexpr std::string_view is_open = "this is open, and so has no inside to ";
constexpr std::string_view close_it = "; give it a `thickness`, or `solid: true` to fill its holes";

/// Each in two parts. Open surfaces are refused, unless they are only clipped.
std::vector<SolidsAndSheets> read_members(ShotReader& r, const Properties& props, Operation kind, double reach) {
  const ScopeExit restore([&r, inherited = r.inherited] { r.inherited = inherited; });
  r.inherited.may_be_cut |= kind != Operation::unite;
  r.inherited.needs_solids = true;
  r.inherited.blend_reach += reach;
  std::vector<SolidsAndSheets> members;
  for (const Value* member : props.list("of")) {
    const bool cuts = kind == Operation::subtract && !members.empty();
    if (members.emplace_back(read_node(r, *member)).sheets.empty()) continue;
    if (reach > 0 || kind == Operation::morph || cuts)
      r.problems.error(member->where, fmt::format("{}{}{}", is_open, cuts ? "cut with" : "blend", close_it));
  }
  return members;
}

/// Nothing, met with anything or less anything, is nothing.
Node combined(Operation kind, std::vector<Node> members, double smooth = 0) {
  const auto is_empty = [](const Node& node) { return node.local_bounds().empty(); };
  const bool is_nothing = kind == Operation::intersect
                              ? std::ranges::any_of(members, is_empty)
                              : kind == Operation::subtract && !members.empty() && is_empty(members[0]);
  if (is_nothing) return group_of({});
  std::erase_if(members, is_empty);
  return Node(Combination{kind, std::move(members), smooth});
}

/// What is left of one member's open surfaces.
void add_clipped(ShotReader& r, const Properties& props, Operation kind, std::span<const SolidsAndSheets> members,
                 size_t which, std::vector<Node>& found) {
  std::vector<Node> others;
  for (size_t i = 0; i < members.size(); ++i) {
    if (i > which && !members[i].sheets.empty() && kind == Operation::intersect)
      r.problems.error(props.list("of")[i]->where, fmt::format("{}clip another open surface{}", is_open, close_it));
    if (i != which) others.push_back(members[i].solids);
  }
  const bool keeps_inside = kind == Operation::intersect && !others.empty();
  const Node cutter = combined(keeps_inside ? kind : Operation::unite, std::move(others));
  for (const PlacedMesh& sheet : members[which].sheets)
    found.push_back(clipped_by(r, sheet, cutter, keeps_inside, props.whole().where));
}

template <Operation Kind>
Node combine(ShotReader& r, const Properties& props) {
  const double smooth = Kind == Operation::group ? 0 : props.number("smooth");
  if (props.list("of").empty()) props.error("of", "there is nothing to combine; list some nodes");
  std::vector<Node> solids, clipped;
  if (smooth == 0 && (Kind == Operation::unite || Kind == Operation::group)) {
    for (const Value* member : props.list("of")) solids.push_back(read_node(r, *member));
    return combined(Kind, std::move(solids));
  }
  const size_t errors = r.problems.count();
  const std::vector<SolidsAndSheets> members = read_members(r, props, Kind, 2 * smooth);
  for (size_t i = 0; i < members.size(); ++i) {
    solids.push_back(members[i].solids);
    if (!members[i].sheets.empty() && r.problems.count() == errors)
      add_clipped(r, props, Kind, members, i, clipped);
  }
  Node node = combined(Kind, std::move(solids), smooth);
  if (needs_charts(node)) {
    const Charting charting = charting_of(node);
    if (Kind == Operation::unite) survey(charting.charts);  // A blend reads a map beyond its solid.
  }
  if (clipped.empty()) return node;
  clipped.push_back(std::move(node));
  return combined(Operation::group, std::move(clipped));
}

/// Null unless all of its leaves have the same one, with no texture.
MaterialPtr one_plain_material(const Node& node) {
  MaterialPtr found;
  const bool has_others = node.contains([&](const Node& leaf) {
    if (!is_implicit_leaf(leaf)) return false;
    if (!found) found = leaf.paint.front;
    const auto* mesh = std::get_if<MeshSolid>(&leaf.content);
    return leaf.paint.textured || leaf.paint.front != found || (mesh != nullptr && mesh->paints.size() > 1);
  });
  return has_others ? nullptr : found;
}

/// Two plain materials of one kind are mixed by their colours.
Paint morphed_paint(const Node& from, const Node& to, double share) {
  const MaterialPtr a = one_plain_material(from), b = one_plain_material(to);
  if (!a || !b || a == b || a->kind.index() != b->kind.index() || a->opacity != b->opacity) return {};
  Material material = share < 0.5 ? *a : *b;
  material.color = mix(a->color, b->color, share);
  return paint_of(shared_material(std::move(material)));
}

Node build_morph(ShotReader& r, const Properties& props) {
  if (props.list("of").size() != 2) throw InputError("a morph goes from one solid to another; list just two");
  const double share = props.number("t");
  const std::vector<SolidsAndSheets> members = read_members(r, props, Operation::morph, 0);
  const Node &from = members[0].solids, &to = members[1].solids;
  if (from.local_bounds().empty() || to.local_bounds().empty()) return share < 0.5 ? from : to;
  if (!from.local_bounds().finite() || !to.local_bounds().finite())
    throw InputError("a morph needs bounded solids; intersect the plane with a box first");
  const Node morph(Combination{Operation::morph, {from, to}, 0, share}, morphed_paint(from, to, share));
  if (needs_charts(morph)) charting_of(morph);  // Which refuses it.
  return share == 0 ? from : share == 1 ? to : morph;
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
      {{"morph",
        "A solid between two others, by mixing their distances. They should overlap, or it shrinks away between "
        "them.",
        {{"of", "node[]", required, "The two."},
         {"t", "number", "0.5", "0 gives the first, and 1 the second.", unit_range}}},
       build_morph},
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
