#include <fmt/format.h>

#include <mutex>
#include "motion/framed_surface.h"
#include "scene/types/display.h"
#include "scene/types/mesh_solids.h"
#include "scene/types/view4.h"

namespace beltrace {
namespace {

/// A patch as it is written. Finding its knots is slow, and so waits for the first thread that needs them.
class WrittenPatch {
 public:
  WrittenPatch(std::array<Expression, 4> formulas, const Interval& u, const Interval& v)
      : formulas_(std::move(formulas)), u_(u), v_(v) {}

  /// It throws as Patch does.
  const Patch& get() const {
    const std::lock_guard lock(mutex_);
    return patch_ ? *patch_ : patch_.emplace(formulas_, u_, v_);
  }

 private:
  std::array<Expression, 4> formulas_;
  Interval u_, v_;
  mutable std::mutex mutex_;
  mutable std::optional<Patch> patch_;
};

using SharedPatch = std::shared_ptr<const WrittenPatch>;

struct DrawnSurface : Drawing {
  double reach = 1;
  bool has_area = true;
};

struct FramedSurface {
  double area = 0;
  std::vector<Piece> triads{};
  SharedPathSource path{};
};

/// Null after a mistake.
SharedPatch read_patch(ShotReader& r, const Properties& props) {
  const size_t errors = r.problems.count();
  std::array<Expression, 4> formulas;
  for (size_t i = 0; i < 4; ++i) {
    if (auto formula = r.expression(props[std::array{"x", "y", "z", "w"}[i]], {"u", "v"}))
      formulas[i] = std::move(*formula);
  }
  const auto range = [&](std::string_view key) {
    const auto [from, to] = props.pair(key);
    if (from == to && r.problems.count() == errors)
      props.error(key, "this range is empty; give two different numbers");
    return Interval{from, to};
  };
  const Interval u = range("u");
  const Interval v = range("v");
  return r.problems.count() == errors ? std::make_shared<const WrittenPatch>(std::move(formulas), u, v) : nullptr;
}

DrawnSurface draw_surface(const Patch& patch, DrawingStyle style, const Vec2<int>& lines, double tolerance) {
  style.palette.reach = max(patch.reach(), style.palette.reach);
  bool has_area = false;
  for (int i = 1; i <= 64 && !has_area; ++i) {
    const auto [along_u, along_v] = patch.derivatives(Bounds::box({}, {1, 1, 0}).scattered(i));
    has_area = !(length(cross(along_u, along_v)) <= 1e-13 * length(along_u) * length(along_v));
  }
  return {draw_patch(patch, style, lines, tolerance), style.palette.reach, has_area};
}

Node surface_node(ShotReader& r, const Properties& props, const Recalled<SharedPatch>& patch) {
  DrawingStyle style = read_style(r, props, 0);
  const Vec2<int> grid = props.counts("grid");
  const auto some_of = [](int samples) {
    int cells = samples - 1;
    while (cells > 32) cells = (cells + 1) / 2;
    return cells + 1;
  };
  const Vec2<int> lines = props.has("lines") ? props.counts("lines") : Vec2<int>{some_of(grid.x), some_of(grid.y)};
  const auto key = [&](double tolerance) { return Fingerprint::of(patch.inputs, style, lines, tolerance); };
  const double share = r.inherited.deformed ? finer_if_deformed : 1;
  const std::optional<double> wanted = r.mesh_tolerance();
  double tolerance = wanted ? *wanted * share : budget::rough_mesh_tolerance;
  const bool hurries = r.must_hurry(key(tolerance));
  if (hurries) tolerance = max(tolerance, budget::rough_mesh_tolerance * share);
  style.is_rough = hurries || !wanted;

  const auto drawn =
      r.drawn<DrawnSurface>(key(tolerance), [=] { return draw_surface((*patch)->get(), style, lines, tolerance); });
  if (!drawn->has_area)
    r.warn(props.whole().where,
           "this surface has no area; make its formulas use both u and v, or draw it as a tube");
  style.palette.reach = drawn->reach;
  return drawing_node(r, props, *drawn, style, true);
}

Vec place_of(size_t i, size_t j, const Vec2<int>& grid) { return {i / (grid.x - 1.0), j / (grid.y - 1.0), 0}; }

AreaSearch read_search(const Properties& props, const Grid<SurfacePoint>& surface) {
  AreaSearch search;
  const std::vector<const Value*> given = props.list("closing");
  if (given.empty() || given.size() > 2)
    throw InputError("`closing` is one class, or one for u and one for v; give one or two");
  for (int direction = 0; direction < 2; ++direction) {
    constexpr size_t free = 3;
    const size_t choice = props.choice_index("closing", direction == 0 ? *given.front() : *given.back());
    const Seam seam = seam_of(surface, direction);
    const bool named = choice != free && static_cast<Closing>(choice) != Closing::shortest;
    if (choice != free && seam.normals && (seam.positions || (named && given.size() == 2)))
      search.closing.at(direction) = static_cast<Closing>(choice);
    const bool has_other = given.size() == 1 && (direction == 0 || search.closing[0]);
    if (named && !search.closing.at(direction) && !has_other)
      props.error("closing",
                  "the surface does not meet itself there, with the same normals; widen its range, or remove this");
  }
  if (props.has("search_seed")) search.seed = props.integer("search_seed");
  if (props.has("search_steps")) search.steps = props.integer("search_steps");
  return search;
}

FrameGrid read_frames(const Properties& props, const Grid<SurfacePoint>& surface) {
  if (props.is("frame", "geodesic")) return geodesic_frames(surface, props.direction("pole"));
  if (props.is("frame", "transport")) return transported_frames(surface);
  return props.is("frame", "optimal") ? least_area_frames(surface, read_search(props, surface))
                                      : coordinate_frames(surface);
}

std::vector<Station> triad_stations(const Vec2<int>& counts, const Grid<SurfacePoint>& surface,
                                    const FrameGrid& frames) {
  const auto pick = [](size_t i, size_t count, size_t samples) {
    return count > 1 ? static_cast<size_t>(std::lround(i * (samples - 1.0) / (count - 1.0))) : samples / 2;
  };
  const size_t across = std::min<size_t>(counts.x, surface.columns);
  const size_t up = std::min<size_t>(counts.y, surface.rows);
  return Grid<Station>::of(
             across, up,
             [&](size_t i, size_t j) {
               const auto [column, row] = std::pair{pick(i, across, surface.columns), pick(j, up, surface.rows)};
               return Station{surface.at(column, row).position, frames.at(column, row)};
             })
      .items;
}

FramedSurface frame_surface(ShotReader& r, const Properties& props, const ProjectedPatch& seen) {
  const Vec2<int> grid = props.counts("grid");
  const auto surface = Grid<SurfacePoint>::of(grid.x, grid.y, [&](size_t i, size_t j) {
    const Vec place = place_of(i, j, grid);
    if (seen.point(place)) return seen.frame(place);
    throw InputError(
        fmt::format("there is no frame at {}, where the surface is undefined or cut off; narrow its ranges",
                    seen.patch.describe(place)));
  });
  FrameGrid frames = read_frames(props, surface);
  if (const auto jump = find_jump(frames); jump && !props.has("search_seed")) {
    r.warn(props.whole().where, fmt::format("the frames jump near {}, so their area means little; they are "
                                            "singular there, or the grid is too coarse",
                                            seen.patch.describe(place_of(jump->x, jump->y, grid))));
  }
  const Quaternion roll = Quaternion::turn(props.angle("roll"), z_axis);
  for (Quaternion& frame : frames.items) frame = frame * roll;
  const Vec2<int> triads = props.counts("triads");
  const double size = props.has("triad_size") ? props.number("triad_size")
                                              : 1.1 * seen.patch.radius() / std::max({triads.x, triads.y, 4});
  auto pieces = draw_triads(triad_stations(triads, surface, frames), size);
  const double area = quaternion_area(frames);
  const auto sheet = std::make_shared<const FrameGrid>(std::move(frames));
  return {area, std::move(pieces), path_source([sheet](Evaluation&) { return QuaternionPath{.sheet = sheet}; })};
}

Node build_surface(ShotReader& r, const Properties& props) {
  const Evaluation::Names names(r, props.whole().find("parameters"));
  for (const auto& [key, frame] : {std::pair{"pole", "geodesic"},
                                   {"closing", "optimal"},
                                   {"search_seed", "optimal"},
                                   {"search_steps", "optimal"}}) {
    if (props.has(key) && !props.is("frame", frame))
      props.error(key, fmt::format("'{}' is for `frame: {}`; add that, or remove this", key, frame));
  }
  const auto patch = remember_keys<SharedPatch>(r, props, {"x", "y", "z", "w", "u", "v"},
                                                [&](const Properties& some) { return read_patch(r, some); });
  const bool has_frames = props.has("frame") || props.has("triads");
  // Stand-ins, so that a mistake here is not one in a label or a plot as well.
  if (has_frames) r.notes = {{{"frame_area", {0}}}, path_source([](Evaluation&) { return QuaternionPath(); })};
  if (!*patch) return group_of({});
  std::vector<Node> nodes{with_thickness(r, props, surface_node(r, props, patch), Closure::exact)};
  if (!has_frames) return nodes[0];

  const auto framed = remember_keys<FramedSurface>(
      r, props,
      {"view4", "grid", "frame", "pole", "closing", "search_seed", "search_steps", "roll", "triads", "triad_size"},
      [&](const Properties& some) {
        return frame_surface(r, some, {(*patch)->get(), read_view4(r, some["view4"])});
      },
      patch.inputs);
  r.notes = {{{"frame_area", {framed->area}}}, framed->path, r.notes.closure};
  add_triads(r, framed->triads, props.whole().where, nodes);
  return group_of(std::move(nodes));
}

}  // namespace

NodeTypes surface_types() {
  return {
      {{"surface", "A parametric patch, subdivided to `render.mesh_tolerance`. Its front is the side of x_u × x_v.",
        with_display_keys(with_solid_keys(
            {{"x", "formula", "0", "In u and v."},
             {"y", "formula", "0", "Likewise."},
             {"z", "formula", "0", "Likewise."},
             {"w", "formula", "0", "Likewise, for `view4`.", {}, Control::fourth},
             {"u", "pair", "[0, 1]", "From and to."},
             {"v", "pair", "[0, 1]", "Likewise."},
             {"parameters", "number{}", "", "Names for this surface alone."},
             {"grid",
              "counts",
              "[17, 17]",
              "The samples along u and v, ends included, that carry frames.",
              {2, 1025}},
             {"lines",
              "counts",
              "",
              "How many lines of constant u and of constant v its edges are. By default they are the grid's, up to "
              "33.",
              {0, 1025}},
             {"frame", "coordinate|geodesic|transport|optimal", "coordinate",
              "x along u; the least turn from `pole`; parallel transport along v and then u; or the least area on "
              "S³. If it is given, `inspect` has that area as `frame_area`, and `s3_plot` can draw it."},
             {"pole", "direction", "z",
              "Of the geodesic frame, which is singular where the normal is opposite to this."},
             {"closing", "shortest|same|opposite|free[]", "shortest",
              "For the optimal frame, where the surface meets itself: q is the same across the seam, or -q, or "
              "whichever has less area, or free. Two are for u and for v, and then only the normals need meet."},
             {"search_seed",
              "integer",
              "",
              "Starts the search for the optimal frame from rolls at random.",
              {0, 1e9}},
             {"search_steps", "integer", "", "Stops that search early, to show a stage of it.", {0, 100'000}},
             {"roll", "number", "0", "Turns every frame about the normal."},
             {"triads",
              "counts",
              "0",
              "How many of the grid's frames to draw as arrows, along u and v. The normal is blue.",
              {0, 129}},
             {"triad_size", "number", "", "The length of those arrows; by default it suits their spacing.",
              positive}}))},
       build_surface}};
}

}  // namespace beltrace
