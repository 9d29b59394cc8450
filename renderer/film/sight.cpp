// Wide beams go first, and narrower ones take up where those stop.
#include "film/tile_sums.h"

#include "film/filter.h"

namespace beltrace {
namespace {

/// The squares of a grid over the whole picture that a window touches.
struct Squares {
  Squares(const Window& window, int side)
      : side(side),
        left(window.x / side),
        top(window.y / side),
        columns((window.x + window.width - 1) / side - left + 1),
        rows((window.y + window.height - 1) / side - top + 1) {}

  size_t size() const { return static_cast<size_t>(columns) * rows; }

  /// For each of them, the one of `wider` that holds it.
  std::vector<uint32_t> places_in(const Squares& wider) const {
    std::vector<uint32_t> places;
    places.reserve(size());
    for (int y = top; y < top + rows; ++y) {
      const int row = (y * side / wider.side - wider.top) * wider.columns - wider.left;
      for (int x = left; x < left + columns; ++x) places.push_back(row + x * side / wider.side);
    }
    return places;
  }

  int side;  ///< In pixels.
  int left, top, columns, rows;
};

/// In perspective, two rays' directions differ by no more than their places on the plane at unit distance.
Beams beams_through(const Squares& squares, const Camera& camera, const RenderSettings& settings) {
  const double pixel = 2 * camera.half_height / settings.height;
  const double reach = ((squares.side - 1) * std::sqrt(0.5) + filter_reach(settings.filter) + 0.01) * pixel;
  const double defocus = camera.lens_radius / camera.focus;
  Beams beams;
  beams.base = (camera.orthographic ? reach : 0) + budget::beam * length(camera.position);
  beams.spread = (camera.orthographic ? 0 : reach * (1 + defocus)) + budget::beam;
  beams.lens = camera.lens_radius;
  beams.stretch = defocus + budget::beam;
  make_room(squares.size(), beams.origin, beams.direction, beams.sharp);
  for (int y = squares.top; y < squares.top + squares.rows; ++y) {
    for (int x = squares.left; x < squares.left + squares.columns; ++x) {
      const auto ray = camera.ray(settings.to_film((x + 0.5) * squares.side, (y + 0.5) * squares.side));
      beams.origin.set(beams.size, ray.origin);
      beams.direction.set(beams.size, ray.direction);
      beams.sharp[beams.size++] = static_cast<float>(-camera.focus / dot(camera.axes.z, ray.direction));
    }
  }
  return beams;
}

}  // namespace

Sightlines sightlines_of(const LitScene& scene, const RenderSettings& settings, const Window& window, int samples) {
  constexpr int least_samples_a_beam = 16;
  Squares squares(window, 8);
  Sightlines sightlines = scene.world->open_sightlines(squares.size());
  scene.world->narrow(beams_through(squares, scene.camera, settings), sightlines);
  if (!sightlines.meets_anything()) return {window.area(), {}, std::vector<uint8_t>(window.area())};
  for (const int side : {4, 2, 1}) {
    const Squares narrower(window, side);
    const bool pays = side * side * int64_t{samples} >= least_samples_a_beam;
    if (!pays && side > 1) continue;
    sightlines = sightlines.picked(narrower.places_in(squares));
    squares = narrower;
    if (pays && sightlines.meets_anything())
      scene.world->narrow(beams_through(squares, scene.camera, settings), sightlines);
  }
  return sightlines;
}

}  // namespace beltrace
