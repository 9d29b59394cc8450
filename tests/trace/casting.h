// Rays at scenes, through the public library.
#pragma once

#include "support.h"

namespace beltrace {

inline Vec as_vec(const Xyz& v) { return {v[0], v[1], v[2]}; }
inline Xyz as_xyz(const Vec& v) { return {v.x, v.y, v.z}; }
/// Further lines, such as `fields`, may follow the object.
inline Scene scene_of(const std::string& object) { return Scene::parse("objects:\n- " + object); }

inline Hit first_hit(Scene& scene, const Vec& from, const Vec& towards) {
  const Ray ray{as_xyz(from), as_xyz(towards)};
  return scene.cast({&ray, 1})[0].value_or(Hit{infinity, {}, {}, -1});
}

/// Rays that graze an edge may fairly hit one and miss the other, so one in 500 may differ.
inline void expect_alike(const std::string& object, const std::string& reference, double tolerance = 5e-4,
                         double turn = 0.01) {
  Random random(1);
  std::vector<Ray> rays;
  for (int i = 0; i < 4000; ++i) {
    const Vec from = random.direction() * 6;
    rays.push_back({as_xyz(from), as_xyz(random.in_cube(0.7) - from)});
  }
  const auto hits = scene_of(object).cast(rays), expected = scene_of(reference).cast(rays);
  int met = 0, astray = 0, turned = 0;
  for (size_t i = 0; i < rays.size(); ++i) {
    const Hit none{infinity, {}, {}, -1};
    const Hit hit = hits[i].value_or(none), other = expected[i].value_or(none);
    if (hit.object < 0 && other.object < 0) continue;
    ++met;
    const double slant = abs(dot(as_vec(other.normal), normalize(as_vec(rays[i].direction))));
    astray += abs(hit.distance - other.distance) * slant < tolerance ? 0 : 1;
    turned += length(as_vec(hit.normal) - as_vec(other.normal)) < turn ? 0 : 1;
  }
  EXPECT_GT(met, 300) << object;
  EXPECT_LE(astray, 8) << object;
  EXPECT_LE(turned, met / 25) << object;  // Those by an edge may be on either face.
}

}  // namespace beltrace
