#include "mesh/drawing.h"

#include <fmt/format.h>

#include <numeric>

#include "mesh/sweep.h"
#include "motion/cubic_spline.h"

namespace beltrace {
namespace {

/// Each row with more samples between its own, on the spline through them, so that a coarse grid looks round.
FrameGrid with_finer_rows(const FrameGrid& frames) {
  constexpr size_t enough = 96;
  const size_t steps = (enough + frames.columns - 2) / (frames.columns - 1);
  if (steps == 1) return frames;
  std::vector<double> knots(frames.columns);
  std::iota(knots.begin(), knots.end(), 0);
  FrameGrid finer{(frames.columns - 1) * steps + 1, frames.rows};
  for (size_t j = 0; j < frames.rows; ++j) {
    const CubicSpline<Quaternion> row(knots, {&frames.at(0, j), &frames.at(0, j) + frames.columns});
    for (size_t i = 0; i < finer.columns; ++i)
      finer.items.push_back(normalize(row.at(static_cast<double>(i) / steps)));
  }
  return finer;
}

FrameGrid smoothed(const FrameGrid& frames) {
  return find_jump(frames) ? frames : with_finer_rows(with_finer_rows(frames).transposed()).transposed();
}

/// Calls `visit` with the samples at the corners of each triangle across which the frames do not jump.
template <class Visit>
void each_triangle(const FrameGrid& grid, const Visit& visit) {
  const auto columns = static_cast<uint32_t>(grid.columns);
  for (uint32_t k = 0; k + columns < grid.items.size(); ++k) {
    if ((k + 1) % columns == 0) continue;
    for (const Mesh::Triangle& t :
         {Mesh::Triangle{k, k + 1, k + columns + 1}, Mesh::Triangle{k, k + columns + 1, k + columns}}) {
      const auto jumps = [&](size_t i) { return is_jump(grid.items[t[i]], grid.items[t[(i + 1) % 3]]); };
      if (!jumps(0) && !jumps(1) && !jumps(2)) visit(t);
    }
  }
}

}  // namespace

Drawing draw_frames(const FrameGrid& frames, const S3View& view, const Vec2<int>& lines, double line_radius) {
  const FrameGrid grid = smoothed(frames);
  Soup soup;
  for (size_t k = 0; k < grid.items.size(); ++k) {
    const auto [w, v] = view.lifted(grid.items[k]);
    const size_t row = k / grid.columns;
    soup.positions.push_back(v);
    soup.fourths.push_back(w);
    soup.uvs.push_back(
        {static_cast<float>(k % grid.columns / (grid.columns - 1.0)), static_cast<float>(row / (grid.rows - 1.0))});
  }
  each_triangle(grid, [&](const Mesh::Triangle& t) {
    for (const uint32_t k : t) soup.corners.push_back({k, Soup::none, k});
    soup.faces.push_back({3});
  });
  const auto add_lines = [&](size_t count, size_t places, size_t between, size_t samples, size_t step) {
    for (size_t line = 0; line < count; ++line) {
      const size_t first = between * std::lround((count > 1 ? line / (count - 1.0) : 0.5) * (places - 1.0));
      for (size_t i = 0, k = first; i < samples; ++i, k += step) {
        if (i == 0 || is_jump(grid.items[k - step], grid.items[k])) soup.lines.push_back({0});
        soup.line_corners.push_back({static_cast<uint32_t>(k)});
        ++soup.lines.back().size;
      }
    }
  };
  add_lines(std::min<size_t>(lines.x, grid.columns), grid.columns, 1, grid.rows, grid.columns);
  add_lines(std::min<size_t>(lines.y, grid.rows), grid.rows, grid.columns, grid.columns, 1);
  constexpr double crease = 60;
  return draw_soup(soup, {.view = view.lens(), .edge_radius = line_radius}, crease, false);
}

std::vector<Piece> draw_triads(std::span<const Station> stations, double size) {
  constexpr size_t triangles_an_arrow = size_t{6} * round_sides;
  if (3 * triangles_an_arrow * stations.size() > max_triangles)
    throw InputError(fmt::format("the triads need over {} triangles; draw fewer", max_triangles));
  std::vector<Piece> pieces;
  for (int axis = 0; axis < 3; ++axis) {
    Mesh arrows;
    for (const auto& [position, frame] : stations)
      append(arrows, arrow(position, position + rotate(axis4(axis).v, frame) * size, 0.035 * size));
    pieces.push_back(piece_of(std::move(arrows)));
  }
  return pieces;
}

std::vector<std::array<Vec, 2>> equator_of(const FrameGrid& frames, const S3View& view) {
  const FrameGrid grid = smoothed(frames);
  std::vector<std::array<Vec, 2>> segments;
  each_triangle(grid, [&](const Mesh::Triangle& t) {
    std::vector<Vec> ends;
    for (size_t i = 0; i < 3; ++i) {
      if (const auto met = view.crossing(grid.items[t[i]], grid.items[t[(i + 1) % 3]])) ends.push_back(*met);
    }
    if (ends.size() == 2) segments.push_back({ends[0], ends[1]});
  });
  return segments;
}

}  // namespace beltrace
