// Geometry at one instant, as a tree.
#pragma once

#include <algorithm>
#include <memory>
#include <span>
#include <variant>
#include <vector>

#include "field/deformation.h"
#include "field/formula/formula.h"
#include "field/shape.h"
#include "system/shared_list.h"

namespace beltrace {

struct Material;
using MaterialPtr = std::shared_ptr<const Material>;

/// A leaf's materials, with what geometry needs to know of them.
struct Paint {
  MaterialPtr front{}, back{};
  Fingerprint identity{};  ///< Of the two.
  bool clear = false;      ///< Rays pass through, so faces buried in a union would show.
  bool glows = false;      ///< It gives light.
  bool textured = false;   ///< Hits need texture coordinates.
  bool veil = false;       ///< Rays may go straight on, on one side at least.
  bool invisible = false;  ///< They always do, on both sides, and nothing comes of it.
  bool unstated = false;   ///< It is only a default, so a cut that the leaf makes keeps the colour of what is cut.
};

/// A solid, placed in its node's space.
struct Primitive {
  Solid solid;
  Transform placement{};
  bool is_floor = false;  ///< A plane that is not there for a camera beneath it.

  Fingerprint fingerprint() const { return Fingerprint::of(solid.shape, solid.sizes, placement, is_floor); }
};

struct Mesh;

struct MeshShape {
  std::shared_ptr<const Mesh> mesh;
  Bounds bounds;
  Fingerprint identity;  ///< The mesh's.
  /// A hint: meshes in a row that have the same one always change together, and so may share a BVH. That is quicker
  /// if they are tangled.
  std::optional<Fingerprint> run{};
  bool is_skin = false;  ///< It stands for strands.

  Fingerprint fingerprint() const { return Fingerprint::of(identity, run); }
};

class SolidMesh;

/// Meshes that have an inside, or a thickness.
struct MeshSolid {
  std::shared_ptr<const SolidMesh> solid;
  std::vector<Paint> paints;  ///< See SolidMesh::Piece.
  double thickness = 0;

  /// For its node: it has each flag that any of them has.
  Paint whole_paint() const;
  Fingerprint fingerprint() const;
};

struct Node;

enum class Operation : uint8_t {
  unite,
  intersect,
  subtract,
  group,  ///< Like `unite`, but the members keep their surfaces inside each other.
  morph,  ///< Its field is a mean of its two members'.
};

struct Combination {
  Operation operation = Operation::unite;
  SharedList<Node> members{};
  double smooth = 0;  ///< Surfaces nearer to each other than this blend.
  double share = 0;   ///< The second member's, in a morph.

  Fingerprint fingerprint() const;
};

struct Node {
  using Content = std::variant<Primitive, std::shared_ptr<const Formula>, MeshShape, MeshSolid, Combination>;

  struct Deformed {
    Deformation deformation;
    Bounds bounds;           ///< Afterwards.
    Fingerprint identity{};  ///< Two steps that have the same one are the same.

    Fingerprint fingerprint() const { return identity; }
  };

  explicit Node(Content content, const Paint& paint = {});

  /// Adds a deformation, to apply after those before it and before `transform`.
  void deform(Deformation deformation, const Fingerprint& identity = Fingerprint::of(Identity()));

  /// Of all but `transform`, and with that.
  Fingerprint local_fingerprint() const { return Fingerprint::of(content, paint.identity, deformations); }
  Fingerprint fingerprint() const { return Fingerprint::of(local_fingerprint(), transform); }
  /// Before `transform`.
  const Bounds& local_bounds() const { return deformations.empty() ? rest_bounds : deformations.back().bounds; }
  Bounds bounds() const { return local_bounds().transformed(transform); }
  /// Where the deformations and the transform put a point.
  Vec place(Vec p) const {
    for (const Deformed& step : deformations) p = forward(step.deformation, p);
    return transform.point(p);
  }
  /// The members, if this is a combination.
  std::span<const Node> members() const;

  /// Whether `test` holds for this node or any below it.
  template <class Test>
  bool contains(const Test& test) const {
    bool found = test(*this);
    for (const Node& member : members()) found = found || member.contains(test);
    return found;
  }

  Content content;
  Paint paint;  ///< Of a leaf. A morph may have one too, which stands for all of its leaves'.
  Bounds rest_bounds;
  std::vector<Deformed> deformations;
  Transform transform;
  std::shared_ptr<const std::string> name{};  ///< It plays no part in the fingerprint.
};

/// `part`, which is in the undeformed space of `whole`, under the deformations and transform of `whole`.
Node carried_by(const Node& whole, Node part);

/// The same combination, of other members.
Node with_members(const Node& node, std::vector<Node> members);

/// A bound on the stretch of the inverse of all the deformations on the way to any leaf.
double lipschitz(const Node& node);

/// How far from its own origin, before its transform, there is anything but flat planes running on.
double reach_of_detail(const Node& node);

/// Bounds, in the parent's space, on the leaves for which `wanted` holds.
Bounds bounds_of(const Node& node, bool (*wanted)(const Node&));

inline bool is_mesh(const Node& node) { return std::holds_alternative<MeshShape>(node.content); }
inline bool has_own_map(const Node& node) {
  return std::ranges::any_of(
      node.deformations, [](const Node::Deformed& step) { return std::holds_alternative<Map>(step.deformation); });
}
/// Or a group.
inline bool is_union(const Node& node) {
  const auto* combination = std::get_if<Combination>(&node.content);
  return combination != nullptr &&
         (combination->operation == Operation::unite || combination->operation == Operation::group);
}
inline bool is_implicit_leaf(const Node& node) {
  return !is_mesh(node) && !std::holds_alternative<Combination>(node.content);
}
/// Whether any of its solids was given a material.
inline bool has_paint(const Node& node) {
  return node.contains([](const Node& leaf) { return is_implicit_leaf(leaf) && !leaf.paint.unstated; });
}

}  // namespace beltrace
