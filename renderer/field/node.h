// Geometry at one instant, as a tree.
#pragma once

#include <memory>
#include <span>
#include <variant>
#include <vector>

#include "field/deformation.h"
#include "field/formula/formula.h"
#include "field/shape.h"

namespace beltrace {

/// What geometry needs to know of its materials.
struct Paint {
  uint32_t front = 0;
  uint32_t back = 0;
  bool clear = false;      ///< Rays pass through, so faces buried in a union would show.
  bool glows = false;      ///< It gives light.
  bool textured = false;   ///< Hits need texture coordinates.
  bool veil = false;       ///< Rays may go straight on, on one side at least.
  bool invisible = false;  ///< They always do, on both sides, and nothing comes of it.
};

/// A solid, placed in its node's space.
struct Primitive {
  Solid solid;
  Transform placement{};
};

struct Mesh;

struct MeshShape {
  std::shared_ptr<const Mesh> mesh;
  Bounds bounds;
};

struct Node;

enum class Operation : uint8_t {
  unite,
  intersect,
  subtract,
  group,  ///< Like `unite`, but the members keep their surfaces inside each other.
};

struct Combination {
  Operation operation = Operation::unite;
  std::vector<Node> members;
  double smooth = 0;  ///< Surfaces nearer to each other than this blend.
};

struct Node {
  using Content = std::variant<Primitive, std::shared_ptr<const Formula>, MeshShape, Combination>;

  struct Deformed {
    Deformation deformation;
    Bounds bounds;                           ///< Afterwards.
    std::shared_ptr<const void> identity{};  ///< If it is set, two steps that have the same one are the same.
  };

  explicit Node(Content content, const Paint& paint = {});

  /// Adds a deformation, to apply after those before it and before `transform`.
  void deform(Deformation deformation, std::shared_ptr<const void> identity = {});
  /// Before `transform`.
  const Bounds& local_bounds() const { return deformations.empty() ? rest_bounds : deformations.back().bounds; }
  Bounds bounds() const { return local_bounds().transformed(transform); }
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
  Paint paint;
  Bounds rest_bounds;
  std::vector<Deformed> deformations;
  Transform transform;
};

/// A bound on the stretch of the inverse of all the deformations on the way to any leaf.
double lipschitz(const Node& node);

/// How far from its own origin, before its transform, there is anything but flat planes running on.
double reach_of_detail(const Node& node);

/// Bounds, in the parent's space, on the leaves for which `wanted` holds.
Bounds bounds_of(const Node& node, bool (*wanted)(const Node&));

inline bool is_mesh(const Node& node) { return std::holds_alternative<MeshShape>(node.content); }

}  // namespace beltrace
