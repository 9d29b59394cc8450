#pragma once

#include <vector>

#include "trace/body.h"
#include "trace/embree.h"
#include "trace/mesh_hit.h"
#include "trace/split.h"

namespace beltrace {

enum class Tracer : uint8_t { fast, paper };

struct TraceSettings {
  Simd simd = Simd::sse4;  ///< The caller must pick one that the processor has.
  Tracer tracer = Tracer::fast;
  double tolerance = budget::usual_tolerance;            ///< Of a body's radius.
  double mesh_tolerance = budget::usual_mesh_tolerance;  ///< Of a deformed mesh's radius.
  bool hurried = false;  ///< For a sketch: a deformed mesh that is not at hand is made roughly.
};

/// Sets of a world's targets, as bits. A target with any part that is a veil, or that glows, counts as one whole.
namespace targets {
using Set = unsigned;
inline constexpr Set plain = 1;
inline constexpr Set plain_lamps = 2;
inline constexpr Set plain_veils = 4;
inline constexpr Set veil_lamps = 8;
inline constexpr Set invisible = 16;

inline constexpr Set opaque = plain | plain_lamps;
inline constexpr Set veils = plain_veils | veil_lamps;
inline constexpr Set lamps = plain_lamps | veil_lamps;
inline constexpr Set all = opaque | veils | invisible;
}  // namespace targets

/// Everything that rays can hit at one instant: rays in, hits out. Any number of threads may trace at once, and a
/// ray's result does not depend on the others in its batch.
class World {
 public:
  /// A body or a mesh.
  struct Target {
    uint32_t object;  ///< Which of the world's objects it is part of.
    Ball glow;        ///< Holds its parts that give light. The radius is 0 if there are none, and may be infinite.
  };

  /// Its programs, deformed meshes and BVHs come from the memo.
  World(std::span<const Node> objects, const TraceSettings& settings, Memo& memo);

  /// The one in the memo, if there is one.
  static std::shared_ptr<const World> of(const SharedList<Node>& objects, const TraceSettings& settings,
                                         Memo& memo);

  void intersect(Rays& rays, Query query = Query::nearest, targets::Set among = targets::all) const;
  void describe(const Rays& rays, Surfaces& surfaces) const;

  /// For so many beams, of which nothing is known yet.
  Sightlines open_sightlines(size_t beams) const;
  /// Rules out what it can.
  void narrow(const Beams& beams, Sightlines& sightlines) const;

  bool has(targets::Set any_of) const;
  /// Whether one of these veils or lamps may touch another. All the meshes of a kind count as one.
  bool may_touch(targets::Set among) const { return (touching_ & among) != 0; }
  const std::vector<Target>& targets() const { return targets_; }
  /// By the numbers that Surfaces give.
  const std::vector<MaterialPtr>& materials() const { return materials_.all; }
  Simd simd() const { return settings_.simd; }

 private:
  /// The targets of one kind.
  struct Group {
    targets::Set kind;
    std::vector<uint32_t> bodies{};
    std::vector<uint32_t> culled{};  ///< More bodies, which are tried only where Embree finds their boxes.
    std::shared_ptr<const Bvh> culling{}, meshes{};
    Bounds mesh_bounds{};
    uint32_t first_mesh = 0;  ///< As a target.
  };

  Group& group_of(targets::Set kind);
  void add_body(Body body, const Node& node, uint32_t object);
  std::shared_ptr<const Mesh> deformed(const PlacedMesh& placed, Memo& memo);
  void add_meshes(std::vector<std::pair<PlacedMesh, uint32_t>> meshes, Memo& memo);
  void find_touching();
  void march(uint32_t body, Query query, Rays& rays) const;
  void march_culled(const Group& group, Query query, Rays& rays) const;

  TraceSettings settings_;
  targets::Set touching_ = 0;
  bool is_textured_ = false;
  bool is_rough_ = false;        ///< It has a mesh that was made in a hurry.
  std::vector<Target> targets_;  ///< The bodies, then the meshes.
  std::vector<Group> groups_;
  std::vector<Body> bodies_;
  std::vector<Bounds>
      unspanned_;  ///< A few, which hold the meshes and the culled bodies. Beams get no spans for those.
  std::vector<MeshLook> meshes_;
  std::vector<MeshLook> faces_;  ///< Of the carvings.
  MaterialNumbers materials_;
};

}  // namespace beltrace
