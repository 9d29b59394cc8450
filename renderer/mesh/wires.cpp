#include "mesh/wires.h"

#include "mesh/strands.h"

namespace beltrace {

void Wires::add_line(std::span<const Knot> knots, double weight) {
  if (knots.empty()) return;
  constexpr double least_cosine = 0.9;
  runs_.push_back({{knots.front()}, weight});
  for (const Knot& knot : knots.subspan(1)) {
    const std::vector<Knot>& run = runs_.back().first;
    const Knot last = run.back();
    const Vec step = knot.position - last.position;
    if (length(step) == 0) continue;
    if (run.size() > 1 &&
        dot(normalize(step), normalize(last.position - run[run.size() - 2].position)) < least_cosine)
      runs_.push_back({{last}, weight});
    runs_.back().first.push_back(knot);
  }
}

std::vector<Piece> Wires::pieces(double radius, const Vec& origin) const {
  std::array<Mesh, 2> meshes;
  for (const auto& [run, weight] : runs_) {
    const bool has_tints = run[0].tint.has_value();
    std::vector<Rib> ribs;
    for (const auto& [position, tint] : run)
      ribs.push_back(
          {{position - origin, {}}, radius * weight, 0, has_tints ? tint.value_or(Tint()) : run[0].tint});
    add_strand(meshes.at(has_tints ? 1 : 0), untwisted(std::move(ribs)), Strand::Ends::round);
  }
  std::vector<Piece> all;
  for (Mesh& mesh : meshes) {
    mesh.origin = origin;
    if (!mesh.strands.empty()) all.push_back(piece_of(std::move(mesh)));
  }
  return all;
}

}  // namespace beltrace
