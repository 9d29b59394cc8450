// Edges are found between neighbouring rays of a fine grid, and a round pen is put down on each.
#include "film/tile_sums.h"

#include <algorithm>

#include "film/probe.h"

namespace beltrace {
namespace {

class EdgeFinder {
 public:
  EdgeFinder(const LitScene& scene, const RenderSettings& settings, const Probe& probe, int per_pixel)
      : scene_(scene),
        probe_(probe),
        least_cosine_(std::cos(settings.outline.crease)),
        spacing_(2 * scene.camera.half_height / (settings.height * per_pixel)) {}

  bool between(size_t a, size_t b) const {
    if (!drawn(a) || !drawn(b)) return drawn(a) != drawn(b);
    const Surfaces& surfaces = probe_.surfaces;
    const Vec normal_a = surfaces.shading_normal.get(a);
    const Vec normal_b = surfaces.shading_normal.get(b);
    if (dot(normal_a, normal_b) < least_cosine_) return true;
    // On one smooth surface, the chord between two points is perpendicular to the mean of their normals.
    const Vec chord = surfaces.position.get(b) - surfaces.position.get(a);
    const double gap = spacing_ * (scene_.camera.orthographic ? 1 : probe_.rays.distance[a]);
    const double step = abs(dot(chord, normalize(normal_a + normal_b)));
    return step > 2 * gap + 2 * surfaces.margin[a] && step > 0.1 * length(chord);
  }

 private:
  bool drawn(size_t i) const {
    return probe_.hit(i) && !scene_.material(probe_.surfaces.material[i]).flags().catcher;
  }

  const LitScene& scene_;
  const Probe& probe_;
  double least_cosine_;
  double spacing_;
};

}  // namespace

std::vector<double> outline_coverage(const LitScene& scene, const RenderSettings& settings, const Window& tile) {
  const int per_pixel = settings.outline.width < 4 ? 4 : 2;
  const double radius = settings.outline.width / 2 * per_pixel;  // In cells.
  const int margin = static_cast<int>(radius) + 2;
  const Window cells{tile.x * per_pixel - margin, tile.y * per_pixel - margin, tile.width * per_pixel + 2 * margin,
                     tile.height * per_pixel + 2 * margin};
  thread_local Probe probe;
  probe.trace(scene, settings, cells, per_pixel);

  std::vector<float> ink(cells.area());
  const auto index = [&](int x, int y) { return static_cast<size_t>(y) * cells.width + x; };
  const auto put_pen = [&](int x, int y, double dx, double dy) {
    for (int j = std::max(y - margin, 0); j < std::min(y + margin + 1, cells.height); ++j) {
      for (int i = std::max(x - margin, 0); i < std::min(x + margin + 1, cells.width); ++i) {
        const double cover = clamp(radius + 0.5 - std::sqrt(square(i - x - dx) + square(j - y - dy)), 0, 1);
        ink[index(i, j)] = std::max(ink[index(i, j)], static_cast<float>(cover));
      }
    }
  };
  const EdgeFinder edges(scene, settings, probe, per_pixel);
  const auto draw_edges = [&] {
    for (int y = 0; y + 1 < cells.height; ++y) {
      for (int x = 0; x + 1 < cells.width; ++x) {
        if (edges.between(index(x, y), index(x + 1, y))) put_pen(x, y, 0.5, 0);
        if (edges.between(index(x, y), index(x, y + 1))) put_pen(x, y, 0, 0.5);
      }
    }
  };
  draw_edges();
  if (scene.world->has(targets::veils)) {
    probe.trace(scene, settings, cells, per_pixel, true);
    draw_edges();
  }

  std::vector<double> coverage(tile.area());
  for (int y = 0; y < tile.height * per_pixel; ++y) {
    for (int x = 0; x < tile.width * per_pixel; ++x) {
      coverage[y / per_pixel * tile.width + x / per_pixel] +=
          ink[index(x + margin, y + margin)] / square(per_pixel);
    }
  }
  return coverage;
}

}  // namespace beltrace
