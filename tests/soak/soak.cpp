#include "soak/soak.h"

#include <fmt/format.h>

#include "film/filter.h"
#include "film/tile_sums.h"
#include "scene/timeline.h"
#include "soak/generator.h"
#include "soak/judge.h"

namespace beltrace {
namespace {

using Hits = std::vector<std::optional<model::Hit>>;

constexpr size_t most_faults = 5;
/// In steps times the length of the scene's text, which stands for the cost of one.
constexpr double work_a_ray = 4e4;

Vec to_vec(const model::Point& p) { return {p.x, p.y, p.z}; }
model::Point to_point(const Vec& v) { return {v.x, v.y, v.z}; }

bool are_alike(const std::optional<model::Hit>& a, const std::optional<model::Hit>& b, const model::Judge& judge) {
  if (!a || !b) return !a && !b;
  const double depth = judge.depth(a->paint);
  return abs(a->distance - b->distance) < 1e-3 * depth && norm(a->normal - b->normal) < 1e-4 &&
         a->paint == b->paint && norm(a->restart - b->restart) < 1e-3 * depth;
}

/// A camera, and the pixel of its picture that has some ray among its samples.
struct View {
  Camera camera;
  RenderSettings settings;
  Window pixel;
};

/// Any kind of camera, turned and moved so that a random sample of a random pixel is this ray. As often as not the
/// sample is at the rims of the filter and the lens.
View view_along(const model::Ray& ray, double radius, model::Dice& dice) {
  RenderSettings settings{.width = 1 << dice.below(12), .height = 1 << (4 + dice.below(8))};
  settings.filter = dice.chance(0.5) ? Filter::box : Filter::gaussian;
  settings.samples = 1 << dice.below(7);
  Camera camera{.position = {}, .orthographic = dice.chance(0.3)};
  camera.half_height = (camera.orthographic ? radius : 1) * dice.decades(-3, 0);
  camera.focus = radius * dice.decades(-1, 1);
  camera.lens_radius = dice.chance(0.3) ? camera.focus * dice.decades(-5, -1) : 0;

  const Window pixel{static_cast<int>(dice.below(settings.width)), static_cast<int>(dice.below(settings.height)), 1,
                     1};
  const bool at_rim = dice.chance(0.5);
  const Vec2<double> offset =
      filter_offset(settings.filter, Vec2<double>{at_rim ? 1 : dice.between(0, 1), dice.between(0, 1)});
  const auto [origin, direction] =
      camera.defocus(camera.ray(settings.to_film(pixel.x + 0.5 + offset.x, pixel.y + 0.5 + offset.y)),
                     Vec2<double>{at_rim ? 1 : dice.between(0, 1), dice.between(0, 1)});
  const Quaternion turn = Quaternion::between(direction, to_vec(ray.direction));
  camera.axes = {rotate(x_axis, turn), rotate(y_axis, turn), rotate(z_axis, turn)};
  camera.position = to_vec(ray.origin) - rotate(origin, turn);
  return {camera, settings, pixel};
}

class Trial {
 public:
  Trial(const ShotState& state, double slack, model::Judge& judge, SoakResult& result)
      : judge_(judge), result_(result) {
    Memo memo;
    for (const Simd simd : supported_simd())
      worlds_.push_back(
          World::of(state.objects, {simd, Tracer::fast, state.settings.trace.tolerance * slack}, memo));
  }

  /// Each ray for its nearest hit, and again as a shadow ray. With `views`, the first goes by way of their
  /// beams. Returns the first target's hits.
  Hits run(std::vector<model::Ray> rays, const std::vector<View>& views = {}) {
    for (model::Ray& ray : rays) {  // The judge gets the very rays that the tracer does.
      ray.origin = to_point(to_vec(ray.origin).as<float>().as<double>());
      ray.direction = to_point(to_vec(ray.direction).as<float>().as<double>());
    }
    Hits first;
    for (const auto& shared : worlds_) {
      const World& world = *shared;
      Hits hits = views.empty() ? nearest(world, rays) : Hits();
      for (size_t i = 0; i < views.size(); ++i) {
        const auto& [camera, settings, pixel] = views[i];
        const Sightlines sightlines = sightlines_of({camera, shared, {}}, settings, pixel, settings.samples);
        hits.push_back(nearest(world, {rays[i]}, &sightlines)[0]);
      }
      const uint64_t faces_before = judge_.faces();
      std::vector<double> lengths;
      for (size_t i = 0; i < rays.size(); ++i) {
        if (first.empty() || !are_alike(hits[i], first[i], judge_))
          note(judge_.of_hit(rays[i], hits[i]), world, rays[i], hits[i]);
        lengths.push_back(judge_.shadow_length(rays[i], hits[i]));
      }
      const Rays shadows = traced(world, rays, Query::any, lengths);
      for (size_t i = 0; i < rays.size(); ++i)
        note(judge_.of_shadow(rays[i], lengths[i], shadows.target[i] != no_hit, hits[i]), world, rays[i], hits[i]);
      if (!first.empty()) continue;
      first = hits;
      result_.faces += judge_.faces() - faces_before;
    }
    result_.rays += 2 * rays.size();
    result_.hits +=
        first.size() - static_cast<size_t>(std::ranges::count_if(first, [](const auto& hit) { return !hit; }));
    return first;
  }

 private:
  static Rays traced(const World& world, const std::vector<model::Ray>& rays, Query query,
                     const std::vector<double>& lengths, const Sightlines* sightlines = nullptr) {
    Rays batch;
    batch.sightlines = sightlines;
    batch.reserve(rays.size());
    Departures& departures = batch.departures;
    departures.known = true;
    for (size_t i = 0; i < rays.size(); ++i) {
      const auto& [target, normal, steepness, second_nearest] = rays[i].foothold;
      batch.add(to_vec(rays[i].origin), to_vec(rays[i].direction), lengths.empty() ? far_away : lengths[i]);
      departures.target[i] = target;
      departures.rise[i] = static_cast<float>(rise_along(to_vec(rays[i].direction), to_vec(normal), steepness));
      departures.second_nearest[i] = second_nearest;
    }
    world.intersect(batch, query);
    return batch;
  }

  Hits nearest(const World& world, const std::vector<model::Ray>& rays, const Sightlines* sightlines = nullptr) {
    const Rays batch = traced(world, rays, Query::nearest, {}, sightlines);
    Surfaces surfaces;
    world.describe(batch, surfaces);
    Hits hits(rays.size());
    for (size_t i = 0; i < rays.size(); ++i) {
      result_.steps += batch.steps[i] / static_cast<double>(worlds_.size());
      if (batch.target[i] == no_hit) continue;
      const Vec normal = surfaces.normal.get(i);
      const Vec restart = surfaces.position.get(i) + normal * (surfaces.margin[i] * (rays[i].inside ? -1.0 : 1.0));
      const double red = world.materials()[surfaces.material[i]]->color.x;
      hits[i] = {batch.distance[i],
                 to_point(normal),
                 static_cast<int>(std::lround(red * model::Solid::paint_scale)),
                 to_point(restart.as<float>().as<double>()),
                 {batch.target[i], to_point(normal), surfaces.steepness[i], surfaces.second_nearest[i]}};
    }
    return hits;
  }

  void note(const char* fault, const World& world, const model::Ray& ray, const std::optional<model::Hit>& hit) {
    if (fault == nullptr) return;
    const auto text = [](const model::Point& p) { return fmt::format("[{:.9g}, {:.9g}, {:.9g}]", p.x, p.y, p.z); };
    result_.faults.push_back(
        fmt::format("{}, on {}: from {} along {}, {}; depth {:.3g}, witness at {:.7g}, hit at {:.7g}, normal {}",
                    fault, name_of(world.simd()), text(ray.origin), text(ray.direction),
                    ray.inside ? "inside" : "outside", judge_.depth(hit ? hit->paint : 0), ray.witness.value_or(-1),
                    hit ? hit->distance : -1, text(hit ? hit->normal : model::Point())));
    if (result_.faults.size() >= most_faults) throw Cancelled();
  }

  model::Judge& judge_;
  SoakResult& result_;
  std::vector<std::shared_ptr<const World>> worlds_;
};

SoakResult soak_solid(const model::Solid& solid, model::Dice& dice, int aimed_rays, double slack) {
  // Only glass has no faces buried in its unions, so only there do rays start inside.
  const bool glass = dice.chance(0.5);
  SoakResult result{.scene = "objects:\n- " + solid.yaml(glass) + "\n"};
  const auto cost = static_cast<double>(result.scene.size());
  if (!solid.fields().empty()) result.scene += "fields:\n" + solid.fields();
  ShotState state;
  try {
    state = Timeline(result.scene, "soak.yaml").state_at(1);
  } catch (const InputError& error) {
    // The generator does not know the renderer's bounds, so a bend or a taper may be too strong for them.
    const std::string_view why = error.what();
    if (why.find("this bend") == std::string_view::npos && why.find("this taper") == std::string_view::npos)
      result.faults.emplace_back(why);
    return result;
  }
  const Bounds bounds = state.objects[0].bounds();
  model::Judge judge(solid, glass, state.settings.trace.tolerance,
                     bounds.empty() ? infinity : bounds.tightest_ball().radius, dice);
  if (!judge.has_witnesses()) return result;

  try {
    Trial trial(state, slack, judge, result);
    // Rays that graze thin, deformed solids are slow, so such a scene gets fewer.
    const double most_steps = work_a_ray * aimed_rays / cost;
    for (int done = 0, batch = 8; done < aimed_rays && result.steps + judge.samples() / 8 < most_steps;
         batch = std::min(done += batch, 1024)) {
      std::vector<model::Ray> aimed(static_cast<size_t>(batch));
      for (model::Ray& ray : aimed) ray = judge.aimed_ray(glass);
      const Hits hits = trial.run(aimed);
      std::vector<model::Ray> bounced;
      for (size_t i = 0; i < aimed.size(); ++i) {
        const auto& hit = hits[i];
        if (!hit || hit->distance > 2 * aimed[i].witness.value_or(0)) continue;
        if (const auto ray = judge.bounced_ray(aimed[i], *hit)) bounced.push_back(*ray);
      }
      trial.run(bounced);

      // A beam costs far more than a ray, so only some are also seen by a camera.
      aimed.resize(aimed.size() / 8);
      std::vector<View> views(aimed.size());
      for (size_t i = 0; i < aimed.size(); ++i) views[i] = view_along(aimed[i], judge.radius(), dice);
      trial.run(aimed, views);
      result.beams += views.size();
    }
  } catch (const Cancelled&) {  // Enough faults to go on with.
  }
  return result;
}

}  // namespace

SoakResult soak(uint64_t seed, int aimed_rays, double slack) {
  model::Dice dice(seed);
  return soak_solid(model::random_scene(dice), dice, aimed_rays, slack);
}

SoakResult soak_data(uint64_t seed, int aimed_rays, double slack) {
  model::Dice dice(seed);
  return soak_solid(model::random_data_scene(dice), dice, aimed_rays, slack);
}

SoakResult soak_mapped(uint64_t seed, int aimed_rays, double slack) {
  model::Dice dice(seed);
  return soak_solid(model::random_mapped_scene(dice), dice, aimed_rays, slack);
}

}  // namespace beltrace
