#include "mesh/wires.h"

#include <fmt/format.h>

#include <algorithm>

#include "mesh/normals.h"
#include "mesh/sweep.h"

namespace beltrace {

void Wires::add_line(std::span<const Knot> knots) {
  if (knots.empty()) return;
  constexpr double least_cosine = 0.9;
  add_ball(knots.front());
  runs_.push_back({knots.front()});
  for (const Knot& knot : knots.subspan(1)) {
    const std::vector<Knot>& run = runs_.back();
    const Knot last = run.back();
    const Vec step = knot.position - last.position;
    if (length(step) <= 2e-7) continue;  // untwisted() would drop it.
    if (run.size() > 1 &&
        dot(normalize(step), normalize(last.position - run[run.size() - 2].position)) < least_cosine) {
      add_ball(last);
      runs_.push_back({last});
    }
    runs_.back().push_back(knot);
  }
  add_ball(runs_.back().back());
}

std::vector<Piece> Wires::pieces(double radius, const Vec& origin) const {
  std::vector<Vec> centres(balls_.size());
  std::ranges::transform(balls_, centres.begin(), &Knot::position);
  const std::vector<uint32_t> places = same_places(centres);
  std::vector<Knot> balls;
  for (size_t i = 0; i < places.size(); ++i) {
    if (places[i] == i) balls.push_back(balls_[i]);
  }
  size_t segments = 0;
  for (const std::vector<Knot>& run : runs_) segments += run.size() - 1;
  const auto triangles_with = [&](size_t sides) { return sides * (2 * segments + sides * balls.size()); };
  Bounds bounds;
  for (const Knot& knot : balls_) bounds.include(knot.position);
  for (const std::vector<Knot>& run : runs_) bounds.include(run[run.size() / 2].position);
  // Fewer sides will do for a wire that is thin beside the whole.
  const auto is_round = [&](int sides) {
    return radius * square(pi / sides) < 2e-4 * length(bounds.high - bounds.low);
  };
  int sides = round_sides;
  while (sides > 8 && (is_round(sides - 2) || triangles_with(sides) > 150'000)) sides -= 2;
  while (sides > 4 && triangles_with(sides) > 2'000'000) sides -= 2;
  if (triangles_with(sides) > max_triangles)
    throw InputError(
        fmt::format("its edges and vertices need over {} triangles; show only its faces", max_triangles));

  std::array<Mesh, 2> meshes;
  const auto add = [&](Mesh mesh, std::span<const Knot> knots) {
    for (size_t i = 0; i < mesh.positions.size() && knots[0].tint; ++i)
      mesh.tints.push_back(knots[i * knots.size() / mesh.positions.size()].tint.value_or(Tint()));
    append(meshes.at(knots[0].tint ? 1 : 0), mesh);
  };
  for (const Knot& knot : balls) add(ball(knot.position - origin, radius, sides), {&knot, 1});
  for (const std::vector<Knot>& run : runs_) {
    std::vector<Vec> points(run.size());
    std::ranges::transform(run, points.begin(), [&](const Knot& knot) { return knot.position - origin; });
    add(tube(untwisted(points), radius, true, sides), run);
  }
  std::vector<Piece> all;
  for (Mesh& mesh : meshes) {
    mesh.origin = origin;
    if (!mesh.triangles.empty()) all.push_back(piece_of(std::move(mesh)));
  }
  return all;
}

}  // namespace beltrace
