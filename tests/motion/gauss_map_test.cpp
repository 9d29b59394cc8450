// Hanson's frames, by way of scenes. The areas are closed forms, or come from a separate program on the same grid.
#include "mesh/measures.h"

namespace beltrace {
namespace {

const std::string polar = "x: sin(u)*cos(v), y: sin(u)*sin(v), z: cos(u), v: [0, tau]";
const std::string catenoid = "x: cos(u)*cosh(v), y: sin(u)*cosh(v), z: v, u: [0, tau], v: [-1, 1]";
const std::string helicoid = "x: v*cos(u), y: v*sin(u), z: u, u: [0, tau], v: [-1, 1]";
const std::string enneper = "x: u - u^3/3 + u*v^2, y: v - v^3/3 + v*u^2, z: u^2 - v^2, u: [-1, 1], v: [-1, 1]";
const std::string paraboloid = "x: u, y: v, z: -(u^2 + v^2)/2";
const std::string ring_torus =
    "x: (3 + cos(v))*cos(u), y: (3 + cos(v))*sin(u), z: sin(v), u: [0, tau], v: [0, tau]";

double frame_area(const std::string& surface, const std::string& frame, int grid = 129) {
  return figure_of(
      fmt::format("{{type: surface, {0}, show: [], grid: [{1}, {1}], frame: {2}}}", surface, grid, frame),
      "frame_area");
}

double cap_area(double radius) { return 2 * pi * (1 - std::cos(radius / 2)); }

TEST(GaussMap, AreasHaveTheirClosedForms) {
  const double g = std::atan(std::sinh(1));
  const auto band = [](double half_angle) { return 2 * std::sqrt(2) * pi * std::sin(half_angle / 2); };
  for (const auto& [surface, frame, area] : std::vector<std::tuple<std::string, std::string, double>>{
           {polar + ", u: [0, pi/2]", "coordinate", pi * pi / 4},
           {polar + ", u: [0, pi/2]", "geodesic", cap_area(pi / 2)},
           {polar + ", u: [0, pi/2]", "optimal", cap_area(pi / 2)},
           {"x: cos(u), y: sin(u)*cos(v), z: sin(u)*sin(v), u: [0, 1], v: [0, tau]", "optimal", cap_area(1)},
           {"x: cos(u), y: sin(u)*cos(v), z: sin(u)*sin(v), u: [0, 1], v: [0, tau]", "geodesic, pole: x",
            cap_area(1)},
           {ring_torus, "coordinate", pi * pi},
           {catenoid, "coordinate", pi * g},
           {catenoid, "geodesic", band(g)},
           {catenoid, "optimal", pi * g},
           {catenoid, "optimal, closing: same", band(g)},
           {helicoid, "coordinate", pi * pi / 4},
           {helicoid, "geodesic", band(pi / 4)},
           {helicoid, "optimal, closing: [opposite, free]", pi * pi / 4},
           {helicoid, "optimal, closing: [same, free]", band(pi / 4)},
           {enneper, "coordinate", 2 * pi / 3},
           {enneper, "geodesic", 2 * pi / 3}})
    EXPECT_NEAR(frame_area(surface, frame) / area, 1, 5e-4) << surface << ", " << frame;
  EXPECT_GT(frame_area("x: cos(u), y: sin(u)*cos(v), z: sin(u)*sin(v), u: [0, 1], v: [0, tau]", "geodesic"),
            1.2 * cap_area(1));
}

TEST(GaussMap, CoarseGridsHaveTheReferenceAreas) {
  EXPECT_NEAR(frame_area(enneper, "coordinate", 17), 2.089535, 1e-6);
  EXPECT_NEAR(frame_area(enneper, "geodesic", 17), 2.089535, 1e-6);
  EXPECT_NEAR(frame_area(enneper, "optimal", 17), 2.060919, 1e-6);
  EXPECT_NEAR(frame_area(paraboloid, "coordinate", 17), 0.143464, 1e-6);
  EXPECT_NEAR(frame_area(paraboloid, "geodesic", 17), 0.136916, 1e-6);
  EXPECT_NEAR(frame_area(paraboloid, "optimal", 17), 0.132102, 1e-6);
  EXPECT_GT(frame_area(paraboloid, "optimal", 65), pi / 24);
}

TEST(GaussMap, RandomStartsEndAlikeAndTheFramingsComeInHansonsOrder) {
  for (int seed = 0; seed < 6; ++seed) {
    const std::string frame = fmt::format("optimal, search_seed: {}", seed);
    EXPECT_NEAR(frame_area(paraboloid, frame, 17), 0.132102, 1e-6) << seed;
    EXPECT_NEAR(frame_area(enneper, frame, 17), 2.060919, 1e-6) << seed;
  }
  EXPECT_LT(frame_area(paraboloid, "geodesic", 17), frame_area(paraboloid, "transport", 17));
  EXPECT_LT(frame_area(paraboloid, "transport", 17),
            frame_area(paraboloid, "optimal, search_seed: 1, search_steps: 0", 17));
}

// Transport along the meridians from the pole is the geodesic frame, up to one roll.
TEST(GaussMap, TransportFromAPoleIsGeodesic) {
  EXPECT_NEAR(frame_area(polar + ", u: [0, 1]", "transport") / cap_area(1), 1, 5e-4);
}

TEST(GaussMap, SingularFramesAreReported) {
  EXPECT_THAT(warnings_of("objects: [{type: surface, frame: geodesic, " + ring_torus + "}]"),
              HasSubstr("the frames jump near"));
  EXPECT_THAT(errors_of("objects: [{type: surface, frame: optimal, closing: same, " + paraboloid + "}]"),
              HasSubstr("does not meet itself"));
}

/// What a plot draws of `node`, with nothing round it.
Mesh plot_of(const std::string& node, const std::string& keys) {
  Timeline timeline(
      fmt::format("objects: [{{name: it, {}}}, {{type: s3_plot, sphere: false, names: false, radius: 1e-5, {}}}]",
                  node, keys),
      "s.yaml");
  return triangles_of(timeline.state_at(1).objects.at(1));
}

TEST(GaussMap, EachViewDrawsACapsFramesWhereTheyBelong) {
  const std::string cap = "type: surface, frame: geodesic, grid: [33, 33], u: [0, 1], " + polar;
  const auto drawn = [&](const std::string& keys) { return plot_of(cap, "of: it, lines: [0, 0], " + keys); };
  const auto reach = [](const Mesh& mesh) { return greatest_over(mesh, [](const Vec& p) { return length(p); }); };
  EXPECT_NEAR(area_of(drawn("view: vector")), pi * square(std::sin(0.5)), 2e-3);
  EXPECT_NEAR(area_of(drawn("view: stereographic")), pi * square(std::tan(0.25)), 1e-3);
  EXPECT_NEAR(area_of(drawn("view: gauss")), 2 * pi * (1 - std::cos(1)), 1e-2);
  EXPECT_NEAR(reach(drawn("view: two_balls")), 1.2 + std::sin(0.5), 1e-4);
  EXPECT_NEAR(greatest_over(drawn("view: slice"), [](const Vec& p) { return -p.y; }), -std::cos(0.5), 1e-4);
  EXPECT_NEAR(drawn("view: two_balls, negative: true").bounds().low.x, -1.2 - std::sin(0.5), 1e-4);
  // -q is round the pole of the projection, and so is cut off at the view's reach.
  EXPECT_NEAR(reach(drawn("view: stereographic, negative: true, reach: 6")), 6, 0.02);
}

TEST(GaussMap, RingsAreHopfFibres) {
  // The frames whose z is at an angle α to z have i² + j² = sin²(α/2), and go right round the k axis.
  const Mesh ring = plot_of("type: sphere", "of: {ring: [1, 0, 1]}");
  const auto across = [](const Vec& p) { return std::hypot(p.x, p.y); };
  EXPECT_NEAR(greatest_over(ring, across), std::sin(pi / 8), 1e-4);
  EXPECT_NEAR(greatest_over(ring, [&](const Vec& p) { return -across(p); }), -std::sin(pi / 8), 1e-4);
  EXPECT_NEAR(ring.bounds().low.z, -std::cos(pi / 8), 1e-4);
  // A helix's tangents are a parallel of the sphere, so their rings sweep a torus.
  const std::string helix = "type: tube, path: {type: helix, radius: 1, pitch: tau, turns: 1}";
  const Mesh tangents = plot_of(helix, "of: it, view: gauss, marker: false");
  EXPECT_NEAR(tangents.bounds().low.z, std::sqrt(0.5), 1e-4);
  EXPECT_NEAR(tangents.bounds().high.z, std::sqrt(0.5), 1e-4);
  const Mesh swept = plot_of(helix, "of: it, view: stereographic, reach: 9, path: false, ring_surface: 1");
  const double major = 1 / std::sin(pi / 8);
  EXPECT_NEAR(area_of(swept) / (4 * pi * pi * major * std::cos(pi / 8) * major), 1, 0.01);
}

double frame_length(const std::string& path, const std::string& keys) {
  return figure_of(fmt::format("{{type: tube, path: {{type: formula, {}}}, {}}}", path, keys), "frame_length");
}

const std::string knot_2_3 = "x: (3 + 2cos(3t))*cos(2t), y: (3 + 2cos(3t))*sin(2t), z: 2sin(3t), to: tau";

TEST(CurveFrames, HansonsTableOne) {
  const std::string helix = "x: cos(t), y: sin(t), z: 0.2t, to: 63*pi/16";
  for (const auto& [frame, of_helix, of_knot, exact] : {std::tuple{"frenet", 6.18501, 14.3168, 14.32970},
                                                        {"geodesic", 7.82897, 14.6468, 14.81402},
                                                        {"parallel", 6.06301, 10.1865, 10.23749}}) {
    EXPECT_NEAR(frame_length(helix, fmt::format("frame: {}, derivatives: differences, segments: 63", frame)),
                of_helix, 5e-6);
    EXPECT_NEAR(frame_length(knot_2_3, fmt::format("frame: {}, derivatives: differences, segments: 128", frame)),
                of_knot, 5e-5);
    EXPECT_NEAR(frame_length(knot_2_3, fmt::format("frame: {}, segments: 8000", frame)), exact, 3e-5);
  }
  EXPECT_NEAR(frame_length(knot_2_3, "segments: 8000"), 10.25039, 3e-5);
}

TEST(CurveFrames, EachClosingClassHasItsLeastLength) {
  // Round a circle, transport comes back as -q after a length of π. A whole turn of roll makes it q.
  const std::string circle = "x: cos(t), y: sin(t), to: tau";
  EXPECT_NEAR(frame_length(circle, "closing: shortest"), pi, 1e-5);
  EXPECT_NEAR(frame_length(circle, "closing: opposite"), pi, 1e-5);
  EXPECT_NEAR(frame_length(circle, "closing: same"), std::hypot(pi, pi), 1e-5);
}

TEST(CurveFrames, EachStretchBetweenPinsIsSolvedAlone) {
  // On this arc, z is a parallel direction, and the radius is a quarter turn from it.
  const std::string arc = "x: cos(t), y: sin(t), to: 3";
  EXPECT_NEAR(frame_length(arc, "pins: [{t: 0, x: z}, {t: pi/2, x: y}]"),
              std::hypot(pi / 4, pi / 4) + (3 - pi / 2) / 2, 1e-4);
  EXPECT_NEAR(frame_length(arc, "pins: [{t: 1, x: z}, {t: 2, x: z, turns: 2}]"), 1 + std::hypot(0.5, 2 * pi), 1e-4);
  Scene ribbon = Scene::parse(
      "objects: [{type: ribbon, width: 0.4, path: {type: formula, x: t, to: 4}, pins: [{t: 1, x: y}, {t: 3, x: "
      "z}]}]");
  const auto hits = ribbon.cast(std::array{Ray{{1, 5, 0}, {0, -1, 0}}, Ray{{3, 5, 0}, {0, -1, 0}}});
  EXPECT_NEAR(hits[0].value_or(Hit{}).distance, 4.8, 2e-3);
  EXPECT_NEAR(hits[1].value_or(Hit{}).distance, 4.99, 2e-3);
}

TEST(KeysWithNoTimes, AreSpacedByTheirArcs) {
  const auto angle_at = [](const std::string& spacing, int frame) {
    Timeline timeline(
        fmt::format(
            "{{animation: {{frames: 61, fps: 60}}, objects: [{{type: box, rotate: {{spacing: {}, span: [0, 1], "
            "keys: [{{euler: [0, 0, 0]}}, {{euler: [0, 0, 20]}}, {{euler: [0, 0, 100]}}]}}}}]}}",
            spacing),
        "s.yaml");
    return degrees(2 * std::acos(timeline.state_at(frame).reports.at(0).rotation.w));
  };
  EXPECT_NEAR(angle_at("arc", 13), 20, 1e-9);
  EXPECT_NEAR(angle_at("root", 21), 20, 1e-9);
  EXPECT_NEAR(angle_at("even", 31), 20, 1e-9);
}

TEST(Plot, ShowsTheCubicOfARationalSplineAndTheEquator) {
  const auto reach = [](const Mesh& mesh) {
    return greatest_over(mesh, [](const Vec& p) { return abs(length(p) - 1); });
  };
  const std::string track =
      "view: slice, of: {spline: rational, keys: [[0, {axis: x, angle: -100}], [1, {axis: z, angle: 70}], [2, "
      "{axis: x, angle: 100}]]}";
  EXPECT_LT(reach(plot_of("type: sphere", track)), 1e-3);
  EXPECT_GT(reach(plot_of("type: sphere", track + ", cubic: true")), 0.01);

  // A turn about x crosses w = 0 at i, which is marked on the sphere in the middle.
  Scene scene = Scene::parse(
      "objects: [{type: s3_plot, view: two_balls, equator: true, sphere: false, names: false, radius: 0.02, "
      "of: {keys: [[0, {axis: x, angle: 100}], [1, {axis: x, angle: 260}]]}}]");
  EXPECT_NEAR(scene.cast(std::array{Ray{{1, 0, 5}, {0, 0, -1}}})[0].value_or(Hit{}).distance, 4.96, 1e-3);
}

}  // namespace
}  // namespace beltrace
