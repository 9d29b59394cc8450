#include "field/program.h"

#include <algorithm>

#include "field/meshes/solid_mesh.h"
#include "field/sublevel.h"
#include "system/idioms.h"

namespace beltrace {
namespace {

using namespace instruction;

/// Below this many members, trying them all is quicker than a grid.
constexpr size_t least_grid = 24;
/// Past this bound, ranges along the ray take fewer steps.
constexpr double greatest_useful_bound = 400;

bool is_sharp_union(const Combination& c) {
  return c.operation == Operation::group || (c.operation == Operation::unite && c.smooth == 0);
}

/// Whether its value may be far from the distance, so that the least of several need not be the nearest.
bool has_own_scale(const Node& node) {
  return std::holds_alternative<std::shared_ptr<const Formula>>(node.content) ||
         std::ranges::any_of(node.members(), [](const Node& member) {
           return !member.deformations.empty() || !member.transform.is_even();
         });
}

/// A cutter with no material leaves the solid's own on the cut.
Combine::Keeps keeper(Operation operation, bool first_has_paint, bool second_has_paint) {
  if (operation == Operation::unite || first_has_paint == second_has_paint) return Combine::Keeps::nearer;
  if (first_has_paint) return Combine::Keeps::first;
  return operation == Operation::intersect ? Combine::Keeps::second : Combine::Keeps::nearer;
}

/// Each emit function leaves one more value on the stack, in the units of the top point, and returns a bound on its
/// slope. That is 1, except under a smooth blend, whose shape would change if its members were divided down.
/// There, `level` is the greatest value that can have an effect on the blend. Elsewhere it is 0.
class Compiler {
 public:
  explicit Compiler(Memo& memo) : memo_(memo) {}

  Program compile(const Node& root, double level) {
    if (!root.contains(is_implicit_leaf)) return {};
    unlike_ = root.contains(has_own_scale);
    size_t remaining = root.deformations.size();
    if (remaining > 0 && (take_speed_bound(root.deformations.back()) || take_map(root.deformations.back())))
      --remaining;
    emit_deformed(root, remaining, {}, level);
    program_.fused_code = fuse_boxes(program_.code);
    program_.materials = std::move(materials_.all);
    return std::move(program_);
  }

 private:
  struct Placed {
    const Node* node;
    Transform to_local;
  };

  /// Rays are straight only up to the outermost deformation, so only it can be bounded along them.
  bool take_speed_bound(const Node::Deformed& outermost) {
    const Bounds region = outermost.bounds.padded(0.01 * outermost.bounds.reach());
    return std::visit(
        [&](const auto& kind) {
          if constexpr (requires { kind.speed_bound(region); }) {
            program_.speed_bound = kind.speed_bound(region);
            program_.global_bound = kind.lipschitz(region);
            if constexpr (requires { kind.printed_bound(); }) {
              program_.global_bound = kind.printed_bound().value_or(program_.global_bound);
            }
            push_point(Undeform{kind});
            return true;
          }
          return false;
        },
        outermost.deformation);
  }

  /// Rays keep to the body's bounds, so a map whose region is well beyond those needs no cut, nor a guard.
  bool take_map(const Node::Deformed& outermost) {
    const auto* map = std::get_if<Map>(&outermost.deformation);
    if (map == nullptr || !outermost.bounds.finite()) return false;
    if (const Formula* region = map->region()) {
      const Bounds reached = outermost.bounds.padded(0.005 * outermost.bounds.reach());
      const Vec corner = max(abs(reached.low), abs(reached.high));
      const bool is_within = region->box ? region->cut().distance(corner) < 0 : reached.reach() < region->radius;
      if (!is_within || !region->expression.domain.empty()) return false;
    }
    program_.is_distance = false;
    push_point(Undeform{*map});
    return true;
  }

  void push_point(Instruction instruction) {
    program_.code.push_back(std::move(instruction));
    program_.point_depth = std::max(program_.point_depth, ++points_);
  }
  void push_value(Instruction instruction) {
    program_.code.push_back(std::move(instruction));
    program_.value_depth = std::max(program_.value_depth, ++values_);
  }
  void combine(Operation operation, double smooth, double level, Combine::Keeps keeps = {}) {
    --values_;
    const bool unlike = unlike_ && smooth == 0 && level == 0;
    auto* leaf = std::get_if<Leaf>(&program_.code.back());
    if (leaf != nullptr && !leaf->unite && operation == Operation::unite && smooth == 0 && !unlike) {
      leaf->unite = true;
    } else {
      program_.code.emplace_back(Combine{operation, smooth, unlike, keeps});
    }
  }
  double leave(size_t points, double factor, double slope, double level) {
    const bool blending = level > 0;
    points_ -= points;
    if (!blending) program_.inner_bound = max(program_.inner_bound, slope);
    if (points > 0 || (!blending && slope != 1))
      program_.code.emplace_back(Leave{points, blending ? factor : factor / slope});
    return blending ? slope : 1;
  }

  double emit(const Placed& placed, double level) {
    return emit_deformed(*placed.node, placed.node->deformations.size(), placed.to_local, level);
  }

  /// The node under its first `count` deformations.
  double emit_deformed(const Node& node, size_t count, const Transform& to_local, double level) {
    if (count == 0) return emit_content(node, to_local, level);
    return emit_moved(to_local, level, [&](double own_level) {
      const Node::Deformed step =
          own_level > 0 ? step_in_blend(node, count, own_level) : node.deformations[count - 1];
      push_point(Undeform{step.deformation});
      const double slope = emit_guard(step, own_level, emit_deformed(node, count - 1, {}, own_level));
      const auto* map = std::get_if<Map>(&step.deformation);
      if (map == nullptr || map->region() == nullptr) return std::pair{1, slope};
      const double within = leave(1, 1, slope, own_level);
      emit_region(*map->region(), own_level);
      return std::pair{0, within};
    });
  }

  /// Cuts the top value, whose leaves keep their colours.
  void emit_region(const Formula& region, double level) {
    const bool is_whole = region.expression.domain.empty();
    const double thinnest = program_.thinnest;
    const Paint unseen{materials_.all[0], materials_.all[0]};
    emit_content(
        is_whole ? Node(Primitive{region.cut()}, unseen) : Node(std::make_shared<const Formula>(region), unseen),
        {}, level);
    program_.thinnest = thinnest;
    --values_;
    program_.code.emplace_back(Combine{Operation::intersect, 0, level == 0, Combine::Keeps::first});
  }

  /// `emit_there(level)` works in a space of its own, and returns how many more points it pushed, and its slope.
  template <class Emit>
  double emit_moved(const Transform& to_local, double level, const Emit& emit_there) {
    const bool moved = !to_local.is_identity();
    const double stretch = to_local.stretch();
    if (moved) push_point(Move{to_local});
    const double outer_unit = std::exchange(unit_, unit_ / stretch);
    const auto [pushed, slope] = emit_there(level * stretch);
    unit_ = outer_unit;
    return leave(pushed + (moved ? 1 : 0), 1 / stretch, slope, level);
  }

  /// Returns the slope with the deformation.
  double emit_guard(const Node::Deformed& step, double level, double inner_slope) {
    const auto& [deformation, bounds, identity] = step;
    const Ball ball = bounds.tightest_ball();
    const double margin = 0.25 * ball.radius;
    const Bounds region =
        bounds.finite() ? Bounds::sphere(ball.radius + margin).transformed(Transform::translation(ball.centre))
                        : bounds;
    const double slope = lipschitz(deformation, region);
    const bool useful = slope < greatest_useful_bound;
    const double with_it = useful ? slope * inner_slope : inner_slope;
    program_.is_distance = program_.is_distance && useful;
    if (bounds.finite())
      program_.code.emplace_back(Guard{useful ? deformation : Twist{}, ball, margin, with_it, level});
    return with_it;
  }

  double emit_content(const Node& node, const Transform& to_local, double level) {
    return std::visit(
        Overloaded{[&](const Primitive& primitive) {
                     push_value(leaf_for(node, primitive, to_local));
                     return 1.0;
                   },
                   [&](const std::shared_ptr<const Formula>& f) { return emit_formula(node, *f, to_local, level); },
                   [&](const MeshSolid& mesh) { return emit_mesh(mesh, to_local, level); },
                   [&](const Combination& c) {
                     if (c.operation == Operation::morph) return emit_morph(node, to_local, level);
                     return is_sharp_union(c) ? emit_union(node, to_local, level) : emit_blend(c, to_local, level);
                   },
                   [](const MeshShape&) { return 1.0; }},
        node.content);
  }

  uint32_t add_part(const Paint& own, const Solid& solid, const Transform& to_texture) {
    const Paint& paint = morphs_paint_ != nullptr ? *morphs_paint_ : own;
    program_.parts.push_back(
        {materials_.of(paint.front), materials_.of(paint.back), paint.textured, solid, to_texture});
    return static_cast<uint32_t>(program_.parts.size() - 1);
  }

  /// A scale goes into the sizes, which leaves a map that stretches nothing.
  Leaf leaf_for(const Node& node, const Primitive& primitive, const Transform& to_node) {
    const Transform to_shape = primitive.placement.inverse() * to_node;
    const double scale = 1 / to_shape.stretch();
    Solid solid = primitive.solid;
    for (double& size : solid.sizes) size *= scale;
    program_.thinnest = min(program_.thinnest, solid.thinnest() * unit_);
    program_.is_estimate |= solid.traits().slope == Slope::estimated;
    const Transform to_local = Transform::scaling(splat(scale)) * to_shape;
    const Transform to_texture = primitive.placement * Transform::scaling(splat(1 / scale));
    return {solid, to_local, !to_local.is_identity(), add_part(node.paint, solid, to_texture)};
  }

  double emit_formula(const Node& node, const Formula& formula, const Transform& to_local, double level) {
    return emit_moved(to_local, level, [&](double own_level) {
      auto compiled = memo_.get<CompiledFormula>(Fingerprint::of(formula, own_level),
                                                 [&] { return beltrace::compile(formula, own_level); });
      program_.is_distance = false;
      program_.has_poles = program_.has_poles || compiled->has_poles;
      program_.thinnest = min(program_.thinnest, formula.thinnest() * unit_);
      push_value(FormulaLeaf{std::move(compiled), add_part(node.paint, formula.cut(), {})});
      return std::pair{0, 1.0};
    });
  }

  double emit_mesh(const MeshSolid& mesh, const Transform& to_local, double level) {
    return emit_moved(to_local, level, [&](double own_level) {
      const auto first_part = static_cast<uint32_t>(program_.parts.size());
      for (const Paint& paint : mesh.paints) program_.parts[add_part(paint, {}, {})].mesh = mesh.solid;
      program_.thinnest =
          min(program_.thinnest, (mesh.thickness > 0 ? mesh.thickness : mesh.solid->thinnest()) * unit_);
      program_.has_smooth_meshes |= mesh.solid->is_smooth();
      push_value(MeshLeaf{mesh.solid, mesh.thickness / 2, own_level, first_part, mesh.paints.size() == 1});
      return std::pair{0, 1.0};
    });
  }

  /// Each member's field counts all over the other, and is mixed in the morph's own space.
  double emit_morph(const Node& node, const Transform& to_local, double level) {
    const auto& morph = std::get<Combination>(node.content);
    const Paint* outer_paint = morphs_paint_;
    if (outer_paint == nullptr && node.paint.front) morphs_paint_ = &node.paint;
    const ScopeExit restore([&] { morphs_paint_ = outer_paint; });
    return emit_moved(to_local, level, [&](double own_level) {
      const double member_level = 2 * (own_level + node.rest_bounds.tightest_ball().radius);
      std::array<double, 2> slopes{};
      for (size_t i = 0; i < 2; ++i)
        slopes[i] = emit({&morph.members[i], morph.members[i].transform.inverse()}, member_level);
      --values_;
      program_.code.emplace_back(Combine{Operation::morph, 0, false,
                                         morph.share < 0.5 ? Combine::Keeps::first : Combine::Keeps::second,
                                         morph.share});
      return std::pair{0, mix(slopes[0], slopes[1], morph.share)};
    });
  }

  double emit_blend(const Combination& combination, const Transform& to_local, double level) {
    // A blend is made in its own space and then stretched, so that its shape does not depend on what holds it.
    if (combination.smooth > 0 && !to_local.is_even()) {
      return emit_moved(to_local, level, [&](double own_level) {
        return std::pair{0, emit_blend(combination, {}, own_level)};
      });
    }
    // The running result matters up to one width above the level, and a member up to one width above that.
    const double smooth = combination.smooth / to_local.stretch();
    const double member_level = level + 2 * smooth;
    double slope = 1;
    const size_t before = values_;
    bool is_painted = false;
    for (const Node& member : combination.members) {
      if (!member.contains(is_implicit_leaf)) continue;
      const size_t values_before_member = values_;
      slope = max(slope, emit({&member, member.transform.inverse() * to_local}, member_level));
      const bool paints = combination.operation == Operation::unite || has_paint(member);
      if (values_ > before + 1)
        combine(combination.operation, smooth, level, keeper(combination.operation, is_painted, paints));
      is_painted |= paints && (values_before_member == before || combination.operation != Operation::subtract);
    }
    return leave(0, 1, slope, level);
  }

  /// The members of a union, and of the plain unions within it.
  static void collect(const Node& node, const Transform& to_local, std::vector<Placed>& found) {
    for (const Node& member : node.members()) {
      const Transform to_member = member.transform.inverse() * to_local;
      const auto* inner = std::get_if<Combination>(&member.content);
      if (inner != nullptr && is_sharp_union(*inner) && member.deformations.empty()) {
        collect(member, to_member, found);
      } else if (member.contains(is_implicit_leaf)) {
        found.push_back({&member, to_member});
      }
    }
  }

  static bool can_join_grid(const Node& node) {
    const auto* primitive = std::get_if<Primitive>(&node.content);
    return primitive != nullptr && node.deformations.empty() && node.rest_bounds.finite() &&
           std::visit([]<class Kind>(const Kind&) { return UnionGrid::takes<Kind>; }, primitive->solid.shape);
  }

  void emit_grid(const std::vector<Placed>& alike) {
    const auto first_part = static_cast<uint32_t>(program_.parts.size());
    std::vector<UnionGrid::Member> members;
    for (const auto& [node, to_local] : alike) {
      const Leaf leaf = leaf_for(*node, std::get<Primitive>(node->content), to_local);
      members.push_back({leaf.to_local, leaf.solid.sizes});
    }
    const Shape& shape = program_.parts.back().solid.shape;
    const auto build = [&] { return UnionGrid(shape, members); };
    push_value(GridLeaf{memo_.get<UnionGrid>(Fingerprint::of(shape, members), build), first_part});
  }

  double emit_union(const Node& node, const Transform& to_local, double level) {
    std::vector<Placed> members;
    collect(node, to_local, members);
    std::vector<Placed> single;
    std::array<std::vector<Placed>, std::variant_size_v<Shape>> by_shape;
    for (const Placed& member : members) {
      // A grid's value is exact only at the surface, which is not enough for a blend.
      const bool joins = level == 0 && can_join_grid(*member.node);
      (joins ? by_shape[std::get<Primitive>(member.node->content).solid.shape.index()] : single).push_back(member);
    }

    const size_t before = values_;
    const auto unite = [&] {
      if (values_ > before + 1) combine(Operation::unite, 0, level);
    };
    for (const auto& alike : by_shape) {
      if (alike.size() < least_grid) {
        single.insert(single.end(), alike.begin(), alike.end());
      } else {
        emit_grid(alike);
        unite();
      }
    }
    double slope = 1;
    for (const Placed& member : single) {
      slope = max(slope, emit(member, level));
      unite();
    }
    return slope;
  }

  Memo& memo_;
  MaterialNumbers materials_;
  Program program_;
  const Paint* morphs_paint_ = nullptr;
  bool unlike_ = false;
  size_t points_ = 1;
  size_t values_ = 0;
  double unit_ = 1;  ///< The length, in the body's space, of a unit of the top point's.
};

}  // namespace

Program compile(const Node& node, Memo& memo, double level) { return Compiler(memo).compile(node, level); }

Program compile(const Node& node) {
  Memo memo;
  return compile(node, memo);
}

}  // namespace beltrace
