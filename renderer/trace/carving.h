#pragma once

#include "field/meshes/solid_mesh.h"
#include "trace/body.h"
#include "trace/embree.h"

namespace beltrace {

/// A sharp combination of meshes and other solids, in its body's own space. Its surface is made of theirs, so each
/// is traced by its own best method, and a hit counts if the whole is solid on just one side of it. That is many
/// times quicker than marching a mesh's distance.
class Carving {
 public:
  /// Part of a mesh.
  struct Face {
    const SolidMesh* solid;
    const SolidMesh::Piece* piece;
    Transform to_body;
    Paint paint;
    uint32_t operand;
  };

  /// Whether it has a mesh that nothing blends or deforms.
  static bool suits(const Node& node);

  /// `delta` is the body's, and its rays stay within `horizon` of its origin.
  Carving(const Node& node, double delta, double horizon, Memo& memo);

  /// As a March. A hit that has its face's own paint and normals is given as one on a mesh, with the face's number
  /// plus 1 in `w`, which is negative if the ray came from inside. For any other hit, `w` is 0.
  void march(const Body& body, uint32_t target, Query query, Simd simd, Rays& rays) const;

  std::span<const Face> faces() const { return faces_; }

 private:
  struct Operand {
    const SolidMesh* mesh = nullptr;
    Transform to_mesh{};
    std::optional<Body> body{};  ///< If it is no mesh.
    bool is_cutter = false;
    bool is_painted = true;  ///< No other's paint goes on its faces.
    bool holds_all = true;   ///< The whole is within it.
  };
  /// An operand, or a combination of later terms.
  struct Term {
    std::optional<uint32_t> operand{};
    Operation operation = Operation::unite;
    std::vector<uint32_t> members{};
  };
  class Walk;

  uint32_t add(const Node& node, const Transform& to_body, const Operand& role, Memo& memo);

  double delta_;  ///< Of its operands.
  double horizon_;
  double reach_;  ///< How far from a hit its crossing may be.
  bool is_clear_;
  bool has_formula_ = false;
  Node::Content held_;  ///< It owns the meshes.
  std::vector<Operand> operands_;
  std::vector<Term> terms_;
  std::vector<Face> faces_;
  std::shared_ptr<const Bvh> bvh_;
};

}  // namespace beltrace
