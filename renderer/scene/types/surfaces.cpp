#include <fmt/format.h>

#include "motion/least_area.h"
#include "scene/types/display.h"
#include "scene/types/view4.h"

namespace beltrace {
namespace {

/// For the readings that only frame the picture, or check an unused part.
constexpr double rough_tolerance = 4e-3;
/// A deformation stretches the mesh's errors too.
constexpr double finer_if_deformed = 0.25;

using SharedPatch = std::shared_ptr<const Patch>;

struct DrawnSurface {
  Drawing drawing{};
  DrawingStyle style{};
};

struct FramedSurface {
  std::shared_ptr<const FrameGrid> frames{};
  double area = 0;
  std::array<Piece, 3> triads{};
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
  SharedPatch patch;
  if (r.problems.count() == errors)
    report_at(r, props.whole().where, [&] { patch = std::make_shared<const Patch>(std::move(formulas), u, v); });
  return patch;
}

/// What `make` gives for the patch, which is remembered on its own, since it outlasts a change of view.
template <class Made, class Make>
std::shared_ptr<Made> made_of_patch(ShotReader& r, const Properties& props, std::vector<double> how,
                                    const Make& make) {
  return r.remembered<Made>(props.whole(), std::move(how), [&] {
    Made made;
    if (const SharedPatch patch =
            *r.remembered<SharedPatch>(props.whole(), {}, [&] { return read_patch(r, props); }))
      report_at(r, props.whole().where, [&] { made = make(*patch); });
    return made;
  });
}

DrawnSurface draw_surface(ShotReader& r, const Properties& props, const Patch& patch, double tolerance) {
  const DrawingStyle style = read_style(r, props, patch.reach());
  const Vec2<int> grid = props.counts("grid");
  const auto some_of = [](int samples) {
    int cells = samples - 1;
    while (cells > 32) cells = (cells + 1) / 2;
    return cells + 1;
  };
  const Vec2<int> lines = props.has("lines") ? props.counts("lines") : Vec2<int>{some_of(grid.x), some_of(grid.y)};
  const auto has_area = [&](int i) {
    const auto [along_u, along_v] = patch.derivatives(Bounds::box({}, {1, 1, 0}).scattered(i));
    return !(length(cross(along_u, along_v)) <= 1e-13 * length(along_u) * length(along_v));
  };
  int tried = 1;
  while (tried <= 64 && !has_area(tried)) ++tried;
  if (tried > 64)
    r.warn(props.whole().where,
           "this surface has no area; make its formulas use both u and v, or draw it as a tube");
  return {draw_patch(patch, style, lines, tolerance), style};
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
  auto pieces = triad_pieces(triad_stations(triads, surface, frames), size);
  const double area = quaternion_area(frames);
  return {std::make_shared<const FrameGrid>(std::move(frames)), area, std::move(pieces)};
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
  const double tolerance =
      r.mesh_tolerance == 0 ? rough_tolerance : r.mesh_tolerance * (r.inherited.deformed ? finer_if_deformed : 1);
  const auto drawn = made_of_patch<DrawnSurface>(
      r, props, {tolerance}, [&](const Patch& patch) { return draw_surface(r, props, patch, tolerance); });
  std::vector<Node> nodes{drawing_node(r, props, drawn->drawing, drawn->style, true)};
  if (!props.has("frame") && !props.has("triads")) return nodes[0];

  const auto framed = made_of_patch<FramedSurface>(r, props, {}, [&](const Patch& patch) {
    return frame_surface(r, props, {patch, read_view4(r, props["view4"])});
  });
  r.notes.figures["frame_area"] = {framed->area};
  r.notes.path = [frames = framed->frames] { return QuaternionPath{.sheet = frames}; };
  if (framed->frames) add_triads(r, framed->triads, nodes);
  return group_of(std::move(nodes));
}

}  // namespace

NodeTypes surface_types() {
  return {
      {{"surface", "A parametric patch, subdivided to `render.mesh_tolerance`. Its front is the side of x_u × x_v.",
        with_display_keys(
            {{"x", "formula", "0", "In u and v."},
             {"y", "formula", "0", "Likewise."},
             {"z", "formula", "0", "Likewise."},
             {"w", "formula", "0", "Likewise, for `view4`."},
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
              positive}})},
       build_surface}};
}

}  // namespace beltrace
