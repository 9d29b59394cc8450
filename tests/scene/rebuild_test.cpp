// Whatever holds still is built once, and whatever changes is never stale.
#include <fmt/format.h>

#include "batch/commands.h"
#include "support.h"

namespace beltrace {
namespace {

using Rebuild = InScratch;

/// One of each thing that is slow to build. `mover` is there to be animated.
const std::string still_life = R"(
image: {size: [40, 30], passes: [depth, id]}
render: {samples: 4, mesh_tolerance: 0.01}
animation: {frames: 6}
camera: {zoom: 1}
parameters: {a: 0.5, b: 2*a}
materials: {skin: {type: plastic, color: teal}}
parts:
  knot: {type: tube, path: {type: torus_knot}, radius: 0.1, segments: 60, scale: 0.4}
objects:
  - {type: sphere, name: mover, radius: 0.3, translate: [0, 1.5, 0]}
  - {type: part, name: first, use: knot, translate: [-2, 0, 0]}
  - {type: part, name: second, use: knot, material: skin, translate: [-2, 1.2, 0]}
  - {type: surface, name: patch, x: u, y: v, z: a*u*v, frame: optimal, grid: [5, 5], triads: 2, show: [faces, edges], lines: 3}
  - {type: belts, name: belts, count: 30, width: 0.1, scale: 0.6, translate: [2, 0, 0], deform: [{type: unfurl, t: 0.3}]}
  - {type: formula, name: blob, f: x^4 + y^4 + z^4 - b/8, material: skin, translate: [2, 1.5, 0]}
  - {type: mesh, name: ball, file: ball.obj, scale: 0.4, translate: [0, -1, 0], deform: [{type: twist, rate: 40}]}
  - {type: group, name: frame, rotate: {axis: y, angle: 20}, of: [{type: axes, length: 0.6}, {type: arrow, to: [1, 1, 0]}]}
  - {type: s3_plot, name: plot, of: [patch, frame, belts], names: false, rings: 2, scale: 0.6, translate: [-2, -1.2, 0]}
  - {type: strobe, name: trail, count: 2, to: 1, of: {type: box, size: 0.2, translate: [b, -1.5, 0]}}
  - {type: demonstrator, name: belt, track: {axis: x, angle: 900*a*time}, scale: 0.4, translate: [2, -1.2, 0]}
  - {type: floor}
)";

/// Without the demonstrator's motion.
const std::vector<std::string> all_still{"objects.belt={type: demonstrator, twist: [90, 0, 0]}"};

/// How many of each have been built.
std::map<std::string, size_t> builds_of(const Timeline& timeline) {
  const Memo& memo = timeline.cache()->memo;
  return {{"drawings", memo.builds<Drawing>() + memo.builds<Piece>()},
          {"deformed meshes", memo.builds<Mesh>()},
          {"meshes' BVHs", memo.builds<MeshBvh>()},
          {"grids", memo.builds<UnionGrid>()},
          {"formulas", memo.builds<CompiledFormula>()}};
}

Timeline load_still_life(std::vector<std::string> settings,
                         Timeline::SharedCache cache = std::make_shared<BuildCache>()) {
  if (!fs::exists("ball.obj")) write_file("ball.obj", sphere_obj(6));
  settings.insert(settings.begin(), all_still.begin(), all_still.end());
  return {still_life, "s.yaml", settings, std::move(cache)};
}

Image picture_of(Job& job, int frame) {
  const Frame built = job.build(frame);
  Film film = job.blank_film(built);
  job.expose(built, film, {});
  draw(built.overlay, film.image);
  return film.image;
}

TEST_F(Rebuild, ABlurredCameraBuildsOneWorldForAWholeFilm) {
  Job job(load_still_life({"camera={orbit: 90*time, shutter: 180}"}), {});
  job.check(job.timeline.all_frames(), {});
  for (const int frame : job.timeline.all_frames()) EXPECT_EQ(job.build(frame).shots[0].during_shutter.size(), 4U);
  EXPECT_EQ(job.timeline.cache()->memo.builds<World>(), 1U);
}

TEST_F(Rebuild, WhatHoldsStillIsBuiltOnceWhateverElseMoves) {
  for (const std::string motion :
       {"objects.mover.radius=0.3+time", "objects.first.translate=[time, 0, 0]",
        "objects.patch.rotate={axis: x, angle: 90*time}", "objects.ball.scale=1+time",
        "objects.belts.deform.0.t=time", "objects.blob.deform={type: twist, rate: 90*time}",
        "materials.skin.color=[time, 0, 0]", "objects.patch.face_opacity=1-time"}) {
    SCOPED_TRACE(motion);
    Job job(load_still_life({motion, "camera.shutter=180", "objects.plot.of=[patch]"}), {});
    job.build(1, Stage::still);
    const auto first = builds_of(job.timeline);
    for (const auto& [kind, count] : first) EXPECT_GT(count, 0U) << kind;
    job.check(job.timeline.all_frames(), {});
    for (const int frame : job.timeline.all_frames()) job.build(frame);
    EXPECT_EQ(builds_of(job.timeline), first);
  }
}

TEST_F(Rebuild, ABodyThatOnlyMovesIsCompiledOnce) {
  Job job(load_still_life({"objects.belts.rotate={axis: x, angle: 90*time}", "objects.plot.of=[patch]"}), {});
  job.build(1);
  const size_t programs = job.timeline.cache()->memo.builds<Program>();
  for (const int frame : job.timeline.all_frames()) job.build(frame);
  EXPECT_EQ(job.timeline.cache()->memo.builds<Program>(), programs);
}

TEST_F(Rebuild, AnEditASheetASketchAndASaveBuildOnlyWhatTheyChange) {
  Job job(load_still_life({}), {});
  job.build(3);
  const auto first = builds_of(job.timeline);
  job.timeline.set("camera.zoom=2");
  job.timeline.set("objects.patch.material=red");
  job.build(3, Stage::sketch);
  job.build(3);
  render_sheet(job, std::array{3}, "sheet.png",
               {.layout = {.dpi = 20, .letters = false}, .sweep = "camera.zoom=1,2,3"}, {});
  EXPECT_EQ(builds_of(job.timeline), first);

  Job saved(Timeline("# Every line has moved.\n" + still_life, "s.yaml", all_still, job.timeline.cache()), {});
  saved.build(3);
  EXPECT_EQ(builds_of(saved.timeline), first);
  saved.timeline.set("parts.knot.radius=0.2");
  saved.build(3);
  auto expected = first;
  expected["drawings"] += 2;  // One is at the usual tolerance, for the camera to frame.
  expected["meshes' BVHs"] += 1;
  EXPECT_EQ(builds_of(saved.timeline), expected);
}

TEST_F(Rebuild, EqualNodesShareTheirGeometry) {
  std::string scene = "objects:\n";
  for (int i = 0; i < 20; ++i) {
    scene += fmt::format(
        "- {{type: tube, path: {{type: helix}}, material: [0, 0, {0}/20], translate: [{0}, 0, 0]}}\n", i);
    scene += fmt::format(
        "- {{type: belts, count: 40, deform: {{type: unfurl, t: {0}/20}}, translate: [{0}, 3, 0]}}\n", i);
  }
  Job job(Timeline(scene, "s.yaml"), {});
  job.build(1);
  const auto builds = builds_of(job.timeline);
  for (const char* kind : {"drawings", "meshes' BVHs", "grids"}) EXPECT_EQ(builds.at(kind), 1U) << kind;
}

TEST_F(Rebuild, ALongFilmKeepsNoMoreThanAShortOne) {
  Job job(load_still_life({"animation.frames=60", "camera={position: [0, 0, 9], look_at: [0, 0, 0]}",
                           "parameters.a=time/9", "objects.11.height=-2", "parts.knot.radius=0.1+a"}),
          {});
  size_t early = 0;
  for (const int frame : job.timeline.all_frames()) {
    job.build(frame);
    if (frame == 5) early = job.timeline.cache()->memo.alive();
  }
  EXPECT_EQ(job.timeline.cache()->memo.alive(), early);
}

TEST_F(Rebuild, ASaveGivesWarningsTheirNewPlacesAndSeesChangedFiles) {
  const std::string scene = "objects:\n- {type: group, of: {type: surface, x: u}}\n- {type: mesh, file: m.obj}";
  const std::string triangle = "mtllib m.mtl\nusemtl a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";
  write_file("m.obj", triangle);
  const auto cache = std::make_shared<BuildCache>();
  const auto save = [&](const std::string& text) {
    Job job(Timeline(text, "s.yaml", {}, cache), {}), fresh(Timeline(text, "s.yaml"), {});
    EXPECT_EQ(picture_of(job, 1).pixels, picture_of(fresh, 1).pixels);
    EXPECT_EQ(job.timeline.take_warnings(), fresh.timeline.take_warnings());
    EXPECT_EQ(job.timeline.assets().files(), fresh.timeline.assets().files());
    EXPECT_EQ(job.stamp(1).hash, fresh.stamp(1).hash);
  };
  const std::string small = "image: {size: [16, 12]}\n";
  save(small + scene);
  save(small + "\n\n" + scene);
  write_file("m.mtl", "newmtl a\nKd 1 0 0\n");
  save(small + scene);
  save(small + scene);
  write_file("m.mtl", "newmtl a\nKd 0 1 0\n");
  save(small + scene);
  write_file("m.obj", triangle + "v 1 1 1\nf 2 3 4\n");
  save(small + scene);
}

/// A path, and the values that it is given in turn.
const std::vector<std::pair<std::string, std::vector<std::string>>> edits{
    {"parameters.a", {"0.5", "0.8", "0.5 + time", "{keys: [[0, 0.5], [1, 0.9]]}"}},
    {"parameters.b", {"2*a", "1", "duration", "1 + time"}},
    {"parameters.u", {"1", "2"}},
    {"animation", {"{frames: 6}", "{frames: 9}", "{frames: 6, fps: 5}"}},
    {"look", {"plain", "figure"}},
    {"camera", {"{zoom: 1}", "{zoom: 1.5}", "{orbit: 90*time, shutter: 180}", "{position: [0, 1, 9]}"}},
    {"render.mesh_tolerance", {"0.01", "0.002"}},
    {"render.tolerance", {"0.0002", "0.005"}},
    {"materials.skin",
     {"red", "{type: glass}", "{type: metal, roughness: a}", "{type: emissive, opacity: 0.5}", "[time, 0, 1]"}},
    {"parts.knot.radius", {"0.1", "a/4", "0.1 + time", "-1"}},
    {"parts.knot.type", {"tube", "tube", "sphere"}},
    {"parts.knot.triads", {"0", "3"}},
    {"objects.mover",
     {"{type: sphere, name: mover}", "{type: sphere, name: mover, translate: [0, -3*a, 0]}",
      "{type: part, use: knot, name: mover, scale: 3}", "{type: plane, name: mover, offset: -time}"}},
    {"objects.first.use", {"knot", "KNOT", "none"}},
    {"objects.second.deform", {"[]", "{type: twist, rate: 90*a}", "{type: bend, rate: 30}"}},
    {"objects.second.labels", {"[]", "{text: '{l}', values: {l: b}, at: [0, 0, 0]}"}},
    {"objects.patch.z", {"a*u*v", "u^2", "sin(3*u + time)/4"}},
    {"objects.patch.parameters", {"{}", "{a: 2*a}", "{b: 3}"}},
    {"objects.patch.view4", {"{}", "{turns: {plane: xw, angle: 50*b}}"}},
    {"objects.patch.coloring", {"material", "depth", "sides"}},
    {"objects.patch.roll", {"0", "40"}},
    {"objects.patch.lines", {"3", "4"}},
    {"objects.patch.back", {"skin", "yellow"}},
    {"objects.belts.count", {"30", "31", "6"}},
    {"objects.belts.deform.0.t", {"0.3", "a", "time"}},
    {"objects.belts.deform.0.profile", {"linear", "w^(1 + a)"}},
    {"objects.belts.palette", {"[skin]", "[red, blue]"}},
    {"objects.blob.thickness", {"0", "0.05"}},
    {"objects.ball.show", {"faces", "[faces, edges]", "[faces, axes]"}},
    {"objects.ball.fit", {"2", "3*b"}},
    {"objects.ball.deform.0.rate", {"40", "80*a"}},
    {"objects.frame.rotate",
     {"{axis: y, angle: 20}", "{axis: y, angle: 200*b}", "{keys: [[0, {}], [1, {axis: x, angle: 99*a}]]}"}},
    {"objects.frame.material", {"skin", "white"}},
    {"objects.frame.of.1.to", {"[1, 1, 0]", "[a, 1, time]"}},
    {"objects.plot.view", {"vector", "stereographic"}},
    {"objects.plot.radius", {"0.018", "0.05"}},
    {"objects.trail.count", {"2", "3"}}};

TEST_F(Rebuild, RandomEditsGiveWhatAFreshLoadDoes) {
  write_file("ball.obj", sphere_obj(6));
  Job job(Timeline(still_life, "s.yaml"), {});
  Random random(7);
  std::set<std::vector<float>> pictures;
  int refused = 0;
  for (int step = 0; step < 120; ++step) {
    const auto& [path, values] = edits[step < std::ssize(edits) ? step : random.below(edits.size())];
    const std::string setting = path + "=" + values[step < std::ssize(edits) ? 1 : random.below(values.size())];
    SCOPED_TRACE(fmt::format("step {}: {}", step, setting));
    const ValuePtr before = job.timeline.document().root;
    try {
      job.timeline.set(setting);
    } catch (const InputError&) {
      EXPECT_THROW(Timeline(before).set(setting), InputError);
      ++refused;
    }
    const int frame = step % 8 < 5 ? 3 : 1 + static_cast<int>(random.below(6));
    if (step % 3 == 0) job.build(frame, Stage::sketch);

    Job fresh(Timeline(job.timeline.document().root), {});
    const Image image = picture_of(job, frame);
    ASSERT_TRUE(image.pixels == picture_of(fresh, frame).pixels);
    ASSERT_EQ(inspection_json(job.timeline, frame), inspection_json(fresh.timeline, frame));
    pictures.insert(image.pixels);
  }
  EXPECT_GT(refused, 0);
  EXPECT_GT(pictures.size(), 80U) << "most edits show";
}

// A fresh load remembers too, so these are judged by closed forms.
TEST_F(Rebuild, OneTextInTwoSettingsIsReadInEach) {
  const auto height = [](const std::string& objects, size_t which) {
    const std::string scene =
        "parameters: {a: 1, b: a + time}\nparts: {p: {type: arrow, to: [0, b, 0]}}\nobjects: " + objects;
    return Timeline(scene, "s.yaml").state_at(1).objects.at(which).bounds().high.y;
  };
  const std::string part = "{type: part, use: p}";
  const std::string later = "{type: strobe, count: 1, from: 2, of: " + part + "}";
  EXPECT_NEAR(height("[" + part + ", " + later + "]", 1), 3, 1e-6);
  EXPECT_NEAR(height("[" + later + ", " + part + "]", 1), 1, 1e-6);
  const std::string shadowing = "{type: surface, parameters: {a: 9}, x: u, y: b*v}";
  EXPECT_NEAR(height("[{type: strobe, count: 1, from: 2, of: " + shadowing + "}]", 0), 3, 1e-6)
      << "b means the outer a";
}

}  // namespace
}  // namespace beltrace
