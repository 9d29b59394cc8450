#include "scene/frame.h"

#include <bit>
#include "scene/staging.h"

namespace beltrace {
namespace {

std::shared_ptr<const World> world_of(const SharedList<Node>& objects, const TraceSettings& trace,
                                      BuildCache& cache) {
  std::shared_ptr<const World> world;
  cache.threads.run([&] { world = World::of(objects, trace, cache.memo); });
  return world;
}

LitScene lit_scene_of(const ShotState& state, const Vec& origin, const TraceSettings& trace, BuildCache& cache) {
  LitScene scene{state.camera, world_of(staged(state.objects, state.camera, origin), trace, cache), state.lights,
                 origin};
  scene.camera.position = scene.camera.position - origin;
  scene.camera.look_at = scene.camera.look_at - origin;
  for (Light& light : scene.lights) {
    if (auto* point = std::get_if<PointLight>(&light)) point->position = point->position - origin;
    if (auto* rect = std::get_if<RectLight>(&light)) rect->centre = rect->centre - origin;
  }
  return scene;
}

/// Adds one more shot's settings and labels to the frame, and returns how to render that shot.
RenderSettings lay_in(Frame& frame, const Settings& settings, const std::vector<Label>& labels,
                      const LitScene& scene, double weight) {
  if (frame.shots.empty()) frame.settings = settings;
  frame.settings.encoding.transparent |= settings.encoding.transparent;
  for (Mark& mark : place_labels(labels, scene, settings, frame.warnings)) {
    mark.opacity *= weight;
    frame.overlay.push_back(std::move(mark));
  }
  RenderSettings render = settings.render;
  render.width = frame.settings.render.width;
  render.height = frame.settings.render.height;
  return render;
}

}  // namespace

Frame build_frame(Timeline& timeline, int frame, const Overrides& overrides, Simd simd, Tracer tracer,
                  Stage stage) {
  BuildCache& cache = *timeline.cache();
  Frame result;
  for (const ActiveShot& active : timeline.shots_at(frame)) {
    ShotState now = timeline.read(active, overrides, stage == Stage::sketch ? Use::sketch : Use::frame);
    TraceSettings& trace = now.settings.trace;
    trace.simd = simd;
    trace.tracer = tracer;
    WeightedShot shot{{}, lit_scene_of(now, origin_for(now.camera), trace, cache), {}, active.weight};
    shot.settings = lay_in(result, now.settings, now.labels, shot.still, active.weight);

    const double open = now.moves ? now.shutter / timeline.fps() : 0;
    const auto steps = std::bit_floor<unsigned>(std::min(now.settings.shutter_steps, now.settings.render.samples));
    const bool blurs = open > 0 && steps > 1;
    result.lacks_blur |= blurs && stage != Stage::whole;
    for (unsigned i = 0; i < steps && blurs && stage == Stage::whole; ++i) {
      const auto then =
          timeline.read_instant(active.shot, active.time + open * ((i + 0.5) / steps - 0.5), overrides);
      shot.during_shutter.push_back(then ? lit_scene_of(*then, shot.still.origin, trace, cache) : shot.still);
    }
    result.shots.push_back(std::move(shot));
  }
  cache.worlds.clear();
  for (const WeightedShot& shot : result.shots) cache.worlds.push_back(shot.still.world);
  return result;
}

std::shared_ptr<const World> build_world(Timeline& timeline, int frame, Simd simd) {
  ShotState state = timeline.read(timeline.shots_at(frame).front(), {});
  state.settings.trace.simd = simd;
  auto world = world_of(state.objects, state.settings.trace, *timeline.cache());
  timeline.cache()->worlds = {world};
  return world;
}

}  // namespace beltrace
