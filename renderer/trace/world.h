#pragma once

#include <vector>

#include "trace/body.h"
#include "trace/embree.h"
#include "trace/split.h"

namespace beltrace {

enum class Tracer : uint8_t { fast, paper };

struct TraceSettings {
  Simd simd = Simd::sse4;  ///< The caller must pick one that the processor has.
  Tracer tracer = Tracer::fast;
  double tolerance = 2e-4;       ///< Of a body's radius.
  double mesh_tolerance = 5e-4;  ///< Of a deformed mesh's radius.
};

/// What outlives a frame.
struct TraceCache {
  explicit TraceCache(int threads) : embree(threads) {}

  Embree embree;
  CrowdCache crowds;
};

/// Everything that rays can hit at one instant: rays in, hits out. Any number of threads may trace at once, and a
/// ray's result does not depend on the others in its batch.
class World {
 public:
  /// A body or a mesh.
  struct Target {
    uint32_t object;  ///< Which of the world's objects it is part of.
    Ball glow;  ///< Holds its parts that give light. The radius is 0 if there are none, or they are unbounded.
  };

  World(const std::vector<Node>& objects, const TraceSettings& settings, TraceCache& cache);

  void intersect(Rays& rays, Query query = Query::nearest) const;
  void describe(const Rays& rays, Surfaces& surfaces) const;

  const std::vector<Target>& targets() const { return targets_; }
  Simd simd() const { return settings_.simd; }

 private:
  void march(uint32_t body, Query query, Rays& rays) const;
  void march_culled(Query query, Rays& rays) const;
  void describe_triangle(const Rays& rays, size_t ray, Surfaces& surfaces) const;

  TraceSettings settings_;
  std::vector<Target> targets_;  ///< The bodies, then the meshes.
  std::vector<Body> bodies_;
  std::vector<uint32_t> direct_;  ///< The bodies that every ray is tried against,
  std::vector<uint32_t> culled_;  ///< and those that Embree finds.
  Embree::Scene culling_;
  std::vector<MeshInstance> instances_;
  std::vector<Paint> instance_paints_;
  std::vector<Transform> instance_inverses_;
  Embree::Scene meshes_;
};

}  // namespace beltrace
