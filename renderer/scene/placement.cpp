#include "scene/frame.h"

#include <fmt/format.h>

#include <algorithm>

namespace beltrace {
namespace {

/// A point on a surface must not hide behind it, so the sight line stops short by 1% of the picture's height.
bool is_hidden(const Vec& point, const LitScene& scene) {
  const Camera& camera = scene.camera;
  const Vec film = camera.project(point);
  const auto ray = camera.ray(Vec2<double>{film.x, film.y});
  const double reach = length(point - ray.origin) - 0.02 * camera.half_height * (camera.orthographic ? 1 : film.z);
  if (!(film.z > 0 && reach > 0)) return !(film.z > 0);
  Rays rays;
  rays.add(ray.origin, ray.direction, reach);
  scene.world->intersect(rays, Query::any, targets::opaque);
  return rays.target[0] != no_hit;
}

struct Footprint {
  Vec2<double> centre, half;
};

Footprint footprint_of(const Mark& mark) {
  const Vec2<double> size = size_of(mark);
  return {{mark.at.x + size.x * (0.5 - mark.anchor.x), mark.at.y + size.y * (0.5 - mark.anchor.y)},
          {size.x / 2 + 0.1 * mark.size, size.y / 2 - 0.12 * mark.size}};
}

/// Straight away from the other's centre, so that it slides round it as the two move. Returns whether it had to.
bool move_off(Footprint& own, const Footprint& other) {
  Vec2<double> apart{own.centre.x - other.centre.x, own.centre.y - other.centre.y};
  if (std::hypot(apart.x, apart.y) < 1e-6) apart = {1e-6, 0};
  const double share = max(abs(apart.x) / (own.half.x + other.half.x), abs(apart.y) / (own.half.y + other.half.y));
  if (share > 0.999) return false;
  own.centre = {other.centre.x + apart.x / share, other.centre.y + apart.y / share};
  return true;
}

void spread(Overlay& marks, const std::vector<size_t>& giving_way) {
  if (giving_way.empty()) return;
  std::vector<Footprint> taken;
  for (size_t i = 0; i < marks.size(); ++i) {
    if (!std::ranges::binary_search(giving_way, i) && marks[i].opacity > 0 && !marks[i].text.runs.empty())
      taken.push_back(footprint_of(marks[i]));
  }
  for (const size_t i : giving_way) {
    const Footprint before = footprint_of(marks[i]);
    Footprint own = before;
    constexpr int most_moves = 12;
    for (int moves = 0; moves < most_moves; ++moves) {
      if (std::ranges::none_of(taken, [&](const Footprint& other) { return move_off(own, other); })) break;
      own.centre.y -= moves * 0.02 * marks[i].size;  // Out of a gap that is too narrow for it.
    }
    marks[i].at = {marks[i].at.x + own.centre.x - before.centre.x, marks[i].at.y + own.centre.y - before.centre.y};
    taken.push_back(own);
  }
}

std::optional<Vec2<double>> on_picture(const Label::Place& place, const LitScene& scene,
                                       const RenderSettings& render) {
  if (!place.in_space) return Vec2<double>{place.at.x * render.width, place.at.y * render.height};
  const Vec film = scene.camera.project(place.at - scene.origin);
  if (!(film.z > 0 && abs(film.x) + abs(film.y) < 100)) return std::nullopt;
  return Vec2<double>{(render.width + film.x * render.height) / 2, (1 - film.y) * render.height / 2};
}

/// With its lengths in pixels, and its colours settled.
Mark mark_at(const Vec2<double>& at, const Label& label, const Settings& settings) {
  const double pixels_per_point = settings.pixels_per_point;
  const RenderSettings& render = settings.render;
  const bool flat = render.backdrop == Backdrop::color;
  Mark mark = label.mark;
  mark.at = {at.x + label.offset.x * pixels_per_point, at.y + label.offset.y * pixels_per_point};
  mark.size = (mark.size > 0 ? mark.size : settings.text_size) * pixels_per_point;
  mark.line_width = mark.line_width > 0 ? mark.line_width * pixels_per_point : mark.size / 14;
  if (!label.has_color) mark.color = flat && luminance(render.background) < 0.18 ? splat(0.85) : Color();
  if (label.has_halo) mark.halo = flat ? render.background : splat(luminance(mark.color) < 0.18 ? 1.0 : 0.0);
  return mark;
}

/// One that follows a point may well leave the picture altogether.
bool is_clipped(const Mark& mark, bool follows_a_point, const RenderSettings& render) {
  if (mark.text.runs.empty() || mark.opacity < 0.1) return false;
  const auto [centre, half] = footprint_of(mark);
  const Quaternion turn = Quaternion::turn(mark.angle, z_axis);
  Bounds ink;
  for (const double x : {-1, 1}) {
    for (const double y : {-1, 1}) {
      const Vec corner{centre.x - mark.at.x + x * (half.x - 0.15 * mark.size),
                       centre.y - mark.at.y + y * (half.y - 0.1 * mark.size), 0};
      ink.include(Vec{mark.at.x, mark.at.y, 0} + rotate(corner, turn));
    }
  }
  const bool is_gone = ink.high.x < 0 || ink.high.y < 0 || ink.low.x > render.width || ink.low.y > render.height;
  return is_gone ? !follows_a_point
                 : ink.low.x < 0 || ink.low.y < 0 || ink.high.x > render.width || ink.high.y > render.height;
}

std::pair<std::string, std::string> warning_of_clipping(const Label& label) {
  std::string words;
  for (const RichText::Run& run : label.mark.text.runs) words += run.text;
  return {label.where.source ? label.where.text() : "",
          fmt::format("the label {} runs off the picture; {}", quote(words),
                      label.where.source ? "move it, change its `anchor`, or make it smaller"
                                         : "lower camera.zoom or image.text_size")};
}

}  // namespace

Overlay place_labels(const std::vector<Label>& labels, const LitScene& scene, const Settings& settings,
                     Warnings& warnings) {
  Overlay overlay;
  std::vector<const Label*> shown;
  std::vector<size_t> giving_way;
  for (const Label& label : labels) {
    const auto at = on_picture(label.place, scene, settings.render);
    const Label::Place point = label.place.in_space ? label.place : label.arrow.value_or(label.place);
    if (!at || (label.hides && is_hidden(point.at - scene.origin, scene))) continue;
    if (label.gives_way && !label.mark.text.runs.empty()) giving_way.push_back(overlay.size());
    shown.push_back(&label);
    overlay.push_back(mark_at(*at, label, settings));
    if (label.arrow) overlay.back().arrow = on_picture(*label.arrow, scene, settings.render);
  }
  spread(overlay, giving_way);
  for (size_t i = 0; i < overlay.size(); ++i) {
    if (is_clipped(overlay[i], shown[i]->place.in_space, settings.render))
      warnings.push_back(warning_of_clipping(*shown[i]));
  }
  return overlay;
}

}  // namespace beltrace
