#include "field/program.h"

#include "system/overloaded.h"

namespace beltrace {
namespace {

using namespace instruction;

/// Below this many members, trying them all is quicker than a grid.
constexpr size_t least_crowd = 24;
/// Past this bound, ranges along the ray take fewer steps.
constexpr double greatest_useful_bound = 400;

bool is_implicit_leaf(const Node& node) {
  return !is_mesh(node) && !std::holds_alternative<Combination>(node.content);
}

bool is_sharp_union(const Combination& c) {
  return c.operation == Operation::group || (c.operation == Operation::unite && c.smooth == 0);
}

/// Each emit function leaves one more value on the stack, in the units of the top point, and returns a bound on its
/// slope. That is 1, except under a smooth blend, whose shape would change if its members were divided down.
class Compiler {
 public:
  explicit Compiler(CrowdCache& crowds) : crowds_(crowds) {}

  Program compile(const Node& root) {
    if (!root.contains(is_implicit_leaf)) return {};
    size_t remaining = root.deformations.size();
    if (remaining > 0 && take_pace(root.deformations.back())) --remaining;
    emit_deformed(root, remaining, {}, false);
    return std::move(program_);
  }

 private:
  struct Placed {
    const Node* node;
    Transform to_local;
  };

  /// Rays are straight only up to the outermost deformation, so only it can be bounded along them.
  bool take_pace(const Node::Deformed& outermost) {
    const Bounds region = outermost.bounds.padded(0.01 * outermost.bounds.reach());
    return std::visit(
        [&](const auto& kind) {
          if constexpr (requires { kind.pace(region); }) {
            program_.pace = kind.pace(region);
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

  void push_point(Instruction instruction) {
    program_.code.push_back(std::move(instruction));
    program_.point_depth = std::max(program_.point_depth, ++points_);
  }
  void push_value(Instruction instruction) {
    program_.code.push_back(std::move(instruction));
    program_.value_depth = std::max(program_.value_depth, ++values_);
  }
  void combine(Operation operation, double smooth) {
    --values_;
    auto* leaf = std::get_if<Leaf>(&program_.code.back());
    if (leaf != nullptr && !leaf->unite && operation == Operation::unite && smooth == 0) {
      leaf->unite = true;
    } else {
      program_.code.emplace_back(Combine{operation, smooth});
    }
  }
  double leave(size_t points, double factor, double slope, bool blending) {
    points_ -= points;
    if (!blending) program_.inner_bound = max(program_.inner_bound, slope);
    if (points > 0 || (!blending && slope != 1))
      program_.code.emplace_back(Leave{points, blending ? factor : factor / slope});
    return blending ? slope : 1;
  }

  double emit(const Placed& placed, bool blending) {
    return emit_deformed(*placed.node, placed.node->deformations.size(), placed.to_local, blending);
  }

  /// The node under its first `count` deformations.
  double emit_deformed(const Node& node, size_t count, const Transform& to_local, bool blending) {
    if (count == 0) return emit_content(node, to_local, blending);
    const auto& [deformation, bounds] = node.deformations[count - 1];
    const bool moved = !to_local.is_identity();
    if (moved) push_point(Move{to_local});
    push_point(Undeform{deformation});
    const double outer_unit = std::exchange(unit_, unit_ / to_local.stretch());
    const double inner_slope = emit_deformed(node, count - 1, {}, blending);
    unit_ = outer_unit;

    const Ball ball = bounds.tightest_ball();
    const double margin = 0.25 * ball.radius;
    const Bounds region =
        bounds.finite() ? Bounds::sphere(ball.radius + margin).transformed(Transform::translation(ball.centre))
                        : bounds;
    double slope = lipschitz(deformation, region);
    if (!(slope < greatest_useful_bound)) {
      program_.is_distance = false;
      slope = 1;
    }
    if (bounds.finite()) program_.code.emplace_back(Guard{deformation, ball, margin, slope * inner_slope});
    return leave(moved ? 2 : 1, 1 / to_local.stretch(), slope * inner_slope, blending);
  }

  double emit_content(const Node& node, const Transform& to_local, bool blending) {
    return std::visit(
        Overloaded{
            [&](const Primitive& primitive) {
              push_value(leaf_for(node, primitive, to_local));
              return 1.0;
            },
            [&](const std::shared_ptr<const Formula>& f) { return emit_formula(node, *f, to_local, blending); },
            [&](const Combination& c) {
              return is_sharp_union(c) ? emit_union(node, to_local, blending) : emit_blend(c, to_local, blending);
            },
            [](const MeshShape&) { return 1.0; }},
        node.content);
  }

  uint32_t add_part(const Part& part) {
    program_.parts.push_back(part);
    return static_cast<uint32_t>(program_.parts.size() - 1);
  }

  /// A scale goes into the sizes, which leaves a map that stretches nothing.
  Leaf leaf_for(const Node& node, const Primitive& primitive, const Transform& to_node) {
    const Transform to_shape = primitive.placement.inverse() * to_node;
    const double scale = 1 / to_shape.stretch();
    Solid solid = primitive.solid;
    for (double& size : solid.sizes) size *= scale;
    program_.thinnest = min(program_.thinnest, solid.thinnest() * unit_);
    const Transform to_local = Transform::scaling(splat(scale)) * to_shape;
    const Part part{node.paint, solid, primitive.placement * Transform::scaling(splat(1 / scale))};
    return {solid, to_local, !to_local.is_identity(), add_part(part)};
  }

  double emit_formula(const Node& node, const Formula& formula, const Transform& to_local, bool blending) {
    const double scale = 1 / to_local.stretch();
    const bool moved = !to_local.is_identity();
    program_.is_distance = false;
    program_.thinnest =
        min(program_.thinnest, (formula.thickness > 0 ? formula.thickness : formula.radius) * scale * unit_);
    if (moved) push_point(Move{to_local});
    push_value(FormulaLeaf{beltrace::compile(formula, blending),
                           add_part({node.paint, {Sphere{}, {formula.radius}}, {}})});
    return leave(moved ? 1 : 0, scale, 1, blending);
  }

  double emit_blend(const Combination& combination, const Transform& to_local, bool blending) {
    double slope = 1;
    const size_t before = values_;
    for (const Node& member : combination.members) {
      if (!member.contains(is_implicit_leaf)) continue;
      slope =
          max(slope, emit({&member, member.transform.inverse() * to_local}, blending || combination.smooth > 0));
      if (values_ > before + 1) combine(combination.operation, combination.smooth / to_local.stretch());
    }
    return leave(0, 1, slope, blending);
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

  static bool can_join_crowd(const Node& node) {
    const auto* primitive = std::get_if<Primitive>(&node.content);
    return primitive != nullptr && node.deformations.empty() && node.rest_bounds.finite() &&
           std::visit([](const auto& kind) { return std::is_empty_v<std::decay_t<decltype(kind)>>; },
                      primitive->solid.shape);
  }

  void emit_crowd(const std::vector<Placed>& alike) {
    const auto first_part = static_cast<uint32_t>(program_.parts.size());
    std::vector<Crowd::Member> members;
    for (const auto& [node, to_local] : alike) {
      const Leaf leaf = leaf_for(*node, std::get<Primitive>(node->content), to_local);
      members.push_back({leaf.to_local, leaf.solid.sizes});
    }
    push_value(CrowdLeaf{crowds_.get(program_.parts.back().solid.shape, members), first_part});
  }

  double emit_union(const Node& node, const Transform& to_local, bool blending) {
    std::vector<Placed> members;
    collect(node, to_local, members);
    std::vector<Placed> single;
    std::array<std::vector<Placed>, std::variant_size_v<Shape>> by_shape;
    for (const Placed& member : members) {
      // A crowd's value is exact only at the surface, which is not enough for a blend.
      const bool joins = !blending && can_join_crowd(*member.node);
      (joins ? by_shape[std::get<Primitive>(member.node->content).solid.shape.index()] : single).push_back(member);
    }

    const size_t before = values_;
    const auto unite = [&] {
      if (values_ > before + 1) combine(Operation::unite, 0);
    };
    for (const auto& alike : by_shape) {
      if (alike.size() < least_crowd) {
        single.insert(single.end(), alike.begin(), alike.end());
      } else {
        emit_crowd(alike);
        unite();
      }
    }
    double slope = 1;
    for (const Placed& member : single) {
      slope = max(slope, emit(member, blending));
      unite();
    }
    return slope;
  }

  CrowdCache& crowds_;
  Program program_;
  size_t points_ = 1;
  size_t values_ = 0;
  double unit_ = 1;  ///< The length, in the body's space, of a unit of the top point's.
};

}  // namespace

Program compile(const Node& node, CrowdCache& crowds) { return Compiler(crowds).compile(node); }

}  // namespace beltrace
