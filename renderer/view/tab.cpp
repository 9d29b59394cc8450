#include "view/tab.h"

#include <algorithm>
#include <chrono>

#include "film/probe.h"

namespace beltrace {
namespace {

/// Each draft has this many times the samples of the last, and at most a quarter of the final ones.
constexpr int first_draft_samples = 2;
constexpr int draft_growth = 8;
/// For a sketch that must subdivide its surfaces afresh, as when they turn in four dimensions.
constexpr double sketch_mesh_tolerance = 4e-3;

Vec2<int> scaled(const Vec2<int>& size, double scale) {
  const auto side = [&](int pixels) { return std::max(static_cast<int>(std::lround(pixels * scale)), 1); };
  return {side(size.x), side(size.y)};
}

bool lacks_blur(const Frame& frame) {
  return std::ranges::any_of(frame.sources, [](const Frame::Source& s) { return s.blurs && s.instants.empty(); });
}

Frame as_draft(Frame frame, int samples) {
  for (WeightedShot& shot : frame.shots) {
    shot.during_shutter.clear();
    shot.settings.samples = std::min(shot.settings.samples, samples);
    shot.settings.passes = {};
  }
  frame.settings.render.passes = {};
  return frame;
}

Frame as_sketch(Frame frame) {
  frame = as_draft(std::move(frame), 1);
  for (WeightedShot& shot : frame.shots) {
    RenderSettings& settings = shot.settings;
    settings.sketch = true;
    settings.denoise = false;
    settings.noise = 0;
    settings.filter = Filter::box;
    settings.outline.width = 0;
    shot.still.camera.lens_radius = 0;
  }
  frame.settings.encoding.dither = false;
  return frame;
}

Snapshot take(const Job& job, const Frame& frame, Snapshot::Stage stage, const Watcher& watcher) {
  const auto start = std::chrono::steady_clock::now();
  Film film = job.blank_film(frame);
  job.expose(frame, film, watcher);
  const std::chrono::duration<double> tracing = std::chrono::steady_clock::now() - start;
  draw(frame.overlay, film.image);
  auto file =
      encode_image(stage == Snapshot::Stage::sketch ? "view.jpg" : "view.png", film.image, frame.settings.encoding);
  return {stage, tracing.count(), std::move(file)};
}

}  // namespace

void Tab::show(const View& view, const Audience& audience) {
  const uint64_t ticket = ++latest_;
  const auto is_wanted = [&](double share) { return ticket == latest_ && audience.progress(share); };
  const Watcher before_the_final = [&](double /*share*/) { return is_wanted(0); };
  Health health;
  std::optional<Staged> staged = stage(view, false, health);
  audience.facts(health, staged ? std::optional(staged->facts) : std::nullopt);
  if (!staged) return;
  if (view.sketch) {
    const std::lock_guard in_turn(sketching_);
    return audience.picture(
        take(*staged->job, as_sketch(staged->frame), Snapshot::Stage::sketch, audience.progress));
  }

  const int64_t all = staged->frame.settings.render.samples;
  for (int samples = first_draft_samples; samples * int64_t{4} <= all; samples *= draft_growth)
    audience.picture(
        take(*staged->job, as_draft(staged->frame, samples), Snapshot::Stage::draft, before_the_final));
  if (!is_wanted(0)) throw Cancelled();
  if (lacks_blur(staged->frame)) staged = stage(view, true, health);
  if (!staged) return audience.facts(health, std::nullopt);
  audience.picture(take(*staged->job, staged->frame, Snapshot::Stage::final, is_wanted));
}

std::optional<Sighting> Tab::find(const View& view, const Vec2<double>& at) {
  Health health;
  const std::optional<Staged> staged = stage(view, false, health);
  if (!staged) return std::nullopt;
  const WeightedShot& shot = staged->frame.shots.front();
  const Window pixel{static_cast<int>(at.x * shot.settings.width), static_cast<int>(at.y * shot.settings.height), 1,
                     1};
  Probe probe;
  probe.trace(shot.still, shot.settings, pixel, 1, true);
  if (!probe.hit(0)) probe.trace(shot.still, shot.settings, pixel, 1, false);
  if (!probe.hit(0)) return std::nullopt;

  const uint32_t index = shot.still.world->targets()[probe.rays.target[0]].object;
  const Value& object = *staged->scene->find("objects")->as_list().at(index);
  const auto text = [&](std::string_view key, const std::string& otherwise) {
    return object.find(key) != nullptr ? object.find(key)->text : otherwise;
  };
  return Sighting{text("name", "objects." + std::to_string(index)), text("type", ""), object.where.text(),
                  probe.surfaces.position.get(0)};
}

std::optional<Tab::Staged> Tab::stage(const View& view, bool blurred, Health& health) {
  const std::lock_guard lock(mutex_);
  reload(view.frame);
  health = health_;
  if (!job_) return std::nullopt;
  std::optional<Staged> staged;
  try {
    int frame = view.frame;
    std::vector<std::string> settings = apply(view, frame);
    std::optional<double>& tolerance = job_->options.overrides.mesh_tolerance;
    if (built_frame_ != frame || (blurred && lacks_blur(built_)) || (tolerance && !view.sketch)) {
      const bool is_rough = view.sketch && controls_->exhibits().has_surfaces();
      tolerance = is_rough ? std::optional(sketch_mesh_tolerance) : std::nullopt;
      built_ = job_->build(frame, blurred);
      built_frame_ = frame;
      ++builds_;
    }
    staged = aim(view, frame, std::move(settings));
  } catch (const InputError& mistake) {
    if (health.mistakes.empty()) health.mistakes = mistake.what();
  }
  files_.watch(job_->timeline.assets().files());
  for (std::string& warning : job_->timeline.take_warnings()) health_.warnings.push_back(std::move(warning));
  health.warnings = health_.warnings;
  return staged;
}

/// A scene with a mistake does not take the last good one's place.
void Tab::reload(int frame) {
  const int revision = files_.revision();
  if (std::exchange(health_.revision, revision) == revision) return;
  std::shared_ptr<Job> job;
  try {
    job = files_.load();
    job->timeline.check(std::array{std::min(frame, job->timeline.frame_count())});
    controls_ = Controls(job->timeline, files_.is_live());
    job_ = job;
    health_ = {revision};
    applied_.clear();
    built_frame_.reset();
  } catch (const Problems::Report& report) {
    files_.watch(report.files);
    health_.mistakes = report.what();
  } catch (const InputError& mistake) {
    health_.mistakes = mistake.what();
  }
  if (job) files_.watch(job->timeline.assets().files());
}

/// Gives the timeline the view's settings and returns them, with the frame brought within the film.
std::vector<std::string> Tab::apply(const View& view, int& frame) {
  Timeline& timeline = job_->timeline;
  frame = std::min(frame, timeline.frame_count());
  std::vector<std::string> settings = controls_->settings(view, timeline.shots_at(frame));
  if (settings == applied_) return settings;
  timeline.vary(controls_->root(), settings);
  applied_ = settings;
  built_frame_.reset();
  frame = std::min(frame, timeline.frame_count());  // A parameter may have shortened the film.
  return settings;
}

Tab::Staged Tab::aim(const View& view, int frame, std::vector<std::string> settings) {
  Timeline& timeline = job_->timeline;
  const std::vector<ActiveShot> active = timeline.shots_at(frame);
  std::vector<std::string> sections(active.size());
  std::vector<ValuePtr> cameras(active.size());
  for (size_t i = 0; i < active.size(); ++i) {
    const auto pose = view.poses.find(active[i].shot);
    if (pose == view.poses.end()) continue;
    sections[i] = controls_->camera_yaml(pose->second, built_.shots[i].still.camera, built_.sources[i].shutter);
    Problems none;
    cameras[i] = parse_yaml(sections[i], std::make_shared<Source>(Source{"the viewer's camera", {}}), none);
  }
  for (std::string& setting : controls_->camera_settings(active, sections)) settings.push_back(std::move(setting));

  const Vec2<int> own{built_.settings.render.width, built_.settings.render.height};
  const Vec2<int> size = scaled(own, min(1.0 * view.room.x / own.x, 1.0 * view.room.y / own.y));
  const Camera& camera = built_.shots.front().still.camera;
  const bool upright =
      abs(dot(camera.axes.x, camera.vertical)) < 1e-9 && dot(camera.axes.y, camera.vertical) > 0.01;
  const Pose unmoved{camera.position, camera.look_at, upright ? camera.vertical : camera.axes.y,
                     2 * camera.half_height, camera.orthographic};
  return {job_,
          timeline.shots()[active.front().shot].scene,
          timeline.reframe(built_, {.size = scaled(size, view.sketch.value_or(1)), .denoise = true}, cameras),
          {.frame = frame,
           .fps = timeline.fps(),
           .shots = chapters_of(timeline),
           .shot = active.front().shot,
           .sliders = controls_->sliders(timeline, active.front()),
           .offer = controls_->exhibits().offer(active),
           .camera = camera,
           .size = size,
           .camera_yaml = "camera: " + (cameras.front() ? sections.front()
                                                        : controls_->camera_yaml(unmoved, camera,
                                                                                 built_.sources.front().shutter)),
           .command = files_.render_command(frame, size, settings),
           .builds = builds_}};
}

}  // namespace beltrace
