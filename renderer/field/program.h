// f∘D⁻¹ for one body, as a flat program for a machine with a stack of points and a stack of values.
#pragma once

#include <memory>
#include <variant>
#include <vector>

#include "field/meshes/mesh_leaf.h"
#include "field/node.h"
#include "field/union_grid.h"
#include "system/memo.h"

namespace beltrace {

/// Numbers materials from 0, in the order in which they first come.
class MaterialNumbers {
 public:
  uint32_t of(const MaterialPtr& material) {
    const auto [entry, added] = numbers_.try_emplace(material.get(), static_cast<uint32_t>(all.size()));
    if (added) all.push_back(material);
    return entry->second;
  }

  std::vector<MaterialPtr> all;

 private:
  std::unordered_map<const Material*, uint32_t> numbers_;
};

/// A leaf of the tree, as shading needs it.
struct Part {
  uint32_t front, back;  ///< Among the program's materials.
  bool textured;
  Solid solid;           ///< For its texture coordinates.
  Transform to_texture;  ///< From the frame in which the leaf is evaluated to its node's undeformed space.
  std::shared_ptr<const SolidMesh> mesh{};  ///< If it is one, this has its texture coordinates instead.
};

namespace instruction {

/// Pushes a solid's distance, or with `unite` takes the lesser of that and the top value.
struct Leaf {
  Solid solid;
  Transform to_local;
  bool moved = false;  ///< Whether `to_local` does anything.
  uint32_t part = 0;
  bool unite = false;
};

/// The same for a union of boxes with the same axes and rounding, in fewer steps but with no tags.
struct Boxes {
  struct Member {
    Vec centre, half;  ///< Without the rounding.
  };

  Transform to_axes;      ///< With no offset.
  bool turned = false;    ///< Whether `to_axes` does anything.
  bool mirrored = false;  ///< Each stands for its images in the planes of the axes too.
  double round = 0;
  std::vector<Member> members;
  bool unite = false;
};

struct GridLeaf {
  std::shared_ptr<const UnionGrid> grid;
  uint32_t first_part = 0;
};

struct FormulaLeaf {
  std::shared_ptr<const CompiledFormula> formula;
  uint32_t part = 0;
};

/// Replaces the top two values by one.
struct Combine {
  enum class Keeps : uint8_t { nearer, first, second };

  Operation operation = Operation::unite;
  double smooth = 0;
  bool unlike = false;  ///< The values are on unlike scales, and no blend needs them: only their signs count.
  Keeps keeps = Keeps::nearer;  ///< Whose tag.
  double share = 0;             ///< The second's, in a morph.
};

/// Pushes the top point, mapped.
struct Move {
  Transform to_local;
};

/// Pushes D⁻¹ of the top point.
struct Undeform {
  Deformation deformation;
};

/// Caps the top value, which was found through a deformation, where the deformation's bound may not hold: beyond
/// `margin` from `solid`, and by way of its detour. The point below the top one is the deformed point.
struct Guard {
  Deformation deformation;
  Ball solid;
  double margin = 0;
  double lipschitz = 1;
  double level = 0;  ///< Values up to this are left as they are, for a blend. `solid` holds all of those.
};

/// Pops some points, and multiplies the top value.
struct Leave {
  size_t points = 0;
  double factor = 1;
};

}  // namespace instruction

using Instruction = std::variant<instruction::Leaf, instruction::Boxes, instruction::GridLeaf,
                                 instruction::FormulaLeaf, instruction::MeshLeaf, instruction::Combine,
                                 instruction::Move, instruction::Undeform, instruction::Guard, instruction::Leave>;

struct Program {
  std::vector<Instruction> code;
  std::vector<Instruction> fused_code;  ///< Gives the same values, but no tags. Empty if it would be no quicker.
  std::vector<Part> parts;
  std::vector<MaterialPtr> materials;
  size_t point_depth = 1;
  size_t value_depth = 1;

  /// If so, the value never overstates the distance to the surface, once the outermost deformation is allowed for
  /// by `speed_bound` or by `global_bound`. If not, only its sign means anything, and it is traced by its ranges.
  bool is_distance = true;
  SpeedBound speed_bound;
  double global_bound = 1;  ///< The constant for plain sphere tracing.
  double inner_bound = 1;   ///< How much the value has been divided by, for deformations within the outermost.
  double thinnest = infinity;
  bool has_poles = false;
  bool has_smooth_meshes = false;  ///< Their shading normals are not their faces'.
  bool is_estimate = false;        ///< Some leaf has Slope::estimated.
};

/// The program for a node in its own space, before its transform. Meshes are left out, so it may be empty.
/// Its grids and its formulas come from the memo, and so outlast a change of its deformations or materials.
/// With a `level`, its values up to that are those that a blend would read.
Program compile(const Node& node, Memo& memo, double level = 0);
Program compile(const Node& node);

/// The code with Boxes in place of the boxes and belts that lie along the axes, or come in opposite pairs. Empty if
/// there are none.
std::vector<Instruction> fuse_boxes(const std::vector<Instruction>& code);

}  // namespace beltrace
