// Traces random scenes on every SIMD target, and puts each result to the judge.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace beltrace {

struct SoakResult {
  uint64_t rays = 0;   ///< On each target.
  uint64_t beams = 0;  ///< The rays that went as a camera's do.
  uint64_t hits = 0;
  uint64_t faces = 0;  ///< The hits that were judged for their normal and material too.
  double steps = 0;    ///< Of the rays for nearest hits, on one target.
  std::vector<std::string> faults{};
  std::string scene{};  ///< As YAML.
};

/// No rays are traced if the scene is refused, or has no solid as deep as the promise. With a `slack` over 1, the
/// renderer is given that many times the tolerance that it is judged by.
SoakResult soak(uint64_t seed, int aimed_rays, double slack = 1);

/// Likewise for a scene with a map, a flow or a curve to follow.
SoakResult soak_mapped(uint64_t seed, int aimed_rays, double slack = 1);

/// Likewise for one with grids or meshes as solids.
SoakResult soak_data(uint64_t seed, int aimed_rays, double slack = 1);

/// Likewise for a random curve or patch, on the machine's best target. Only `rays` is counted.
SoakResult soak_drawn(uint64_t seed, int aimed_rays, double slack = 1);

}  // namespace beltrace
