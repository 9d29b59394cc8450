#include "view/tab.h"

#include <algorithm>
#include <chrono>

#include "view/picking.h"

namespace beltrace {
namespace {

/// Each draft has this many times the samples of the last, and at most a quarter of the final ones.
constexpr int first_draft_samples = 2;
constexpr int draft_growth = 8;

Vec2<int> scaled(const Vec2<int>& size, double scale) {
  const auto side = [&](int pixels) { return std::max(static_cast<int>(std::lround(pixels * scale)), 1); };
  return {side(size.x), side(size.y)};
}

Pose pose_of(const Camera& camera) {
  const bool upright =
      abs(dot(camera.axes.x, camera.vertical)) < 1e-9 && dot(camera.axes.y, camera.vertical) > 0.01;
  return {camera.position, camera.look_at, upright ? camera.vertical : camera.axes.y, 2 * camera.half_height,
          camera.orthographic};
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

Snapshot take(const Job& job, const Frame& frame, Snapshot::Stage stage, const Progress& progress) {
  const auto start = std::chrono::steady_clock::now();
  Film film = job.blank_film(frame);
  job.expose(frame, film, progress);
  const std::chrono::duration<double> tracing = std::chrono::steady_clock::now() - start;
  draw(frame.overlay, film.image);
  auto file =
      encode_image(stage == Snapshot::Stage::sketch ? "view.jpg" : "view.png", film.image, frame.settings.encoding);
  return {stage, tracing.count(), std::move(file)};
}

}  // namespace

void Tab::show(const View& view, const PageStream& page) {
  const uint64_t ticket = ++latest_;
  const Progress wanted{
      page.progress.on_share, {}, [&] { return ticket != latest_ || page.progress.is_stopping(); }};
  const Progress before_the_final = wanted.reporting_to([&](double /*share*/) { wanted.report(0); });
  Health health;
  std::optional<Staged> staged = stage(view, view.sketch ? Stage::sketch : Stage::still, health);
  page.info(health, staged ? std::optional(staged->info) : std::nullopt);
  if (!staged) return;
  if (view.sketch) {
    const std::lock_guard in_turn(sketching_);
    return page.picture(take(*staged->job, as_sketch(staged->frame), Snapshot::Stage::sketch, page.progress));
  }

  const int64_t all = staged->frame.settings.render.samples;
  for (int samples = first_draft_samples; samples * int64_t{4} <= all; samples *= draft_growth)
    page.picture(take(*staged->job, as_draft(staged->frame, samples), Snapshot::Stage::draft, before_the_final));
  wanted.poll();
  if (staged->frame.lacks_blur) staged = stage(view, Stage::whole, health);
  if (!staged) return page.info(health, std::nullopt);
  page.picture(take(*staged->job, staged->frame, Snapshot::Stage::final, wanted));
}

std::optional<Sighting> Tab::find(const View& view, const Vec2<double>& at) {
  Health health;
  const std::optional<Staged> staged = stage(view, view.sketch ? Stage::sketch : Stage::still, health);
  if (!staged) return std::nullopt;
  const std::lock_guard lock(mutex_);
  return pick(*staged->scene, staged->state, staged->frame.shots[staged->shown], at, cache_->memo);
}

std::optional<Tab::Staged> Tab::stage(const View& view, Stage stage, Health& health) {
  const std::lock_guard lock(mutex_);
  reload(view.frame);
  health = health_;
  if (!job_) return std::nullopt;
  std::optional<Staged> staged;
  try {
    staged = build(view, stage);
    good_parameters_ = view.parameters;
  } catch (const InputError& mistake) {
    staged = build_as_before(view, stage, health);
    if (health.mistakes.empty()) health.mistakes = mistake.what();
  }
  files_.watch(job_->timeline.assets().files());
  for (std::string& warning : job_->timeline.take_warnings()) health_.warnings.push_back(std::move(warning));
  health.warnings = health_.warnings;
  return staged;
}

std::optional<Tab::Staged> Tab::build_as_before(View view, Stage stage, Health& health) {
  const std::map<std::string, double> wanted = view.parameters;
  for (const auto& fallback : {good_parameters_, {}}) {
    const auto moved =
        std::ranges::find_if(wanted, [&](const auto& held) { return std::ranges::count(fallback, held) == 0; });
    if (moved == wanted.end()) continue;
    view.parameters = fallback;
    try {
      Staged staged = build(view, stage);
      if (health.mistakes.empty()) health.slider = moved->first.substr(moved->first.rfind('.') + 1);
      return staged;
    } catch (const InputError&) {  // The mistake is not that slider's.
    }
  }
  return std::nullopt;
}

/// A scene with a mistake does not take the last good one's place.
void Tab::reload(int frame) {
  const int revision = files_.revision();
  if (std::exchange(health_.revision, revision) == revision) return;
  std::shared_ptr<Job> job;
  try {
    job = files_.load(cache_);
    job->timeline.check(std::array{std::min(frame, job->timeline.frame_count())});
    controls_ = Controls(job->timeline, files_.is_live());
    job_ = job;
    health_ = {revision};

  } catch (const Problems::Report& report) {
    files_.watch(report.files);
    health_.mistakes = report.what();
  } catch (const InputError& mistake) {
    health_.mistakes = mistake.what();
  }
  if (job) files_.watch(job->timeline.assets().files());
}

/// The scene is first read without the view's cameras, since the page moves on from its own.
Tab::Staged Tab::build(const View& view, Stage stage) {
  Timeline& timeline = job_->timeline;
  std::vector<std::string> settings =
      controls_->settings(view, timeline.shots_at(std::min(view.frame, timeline.frame_count())));
  timeline.vary(controls_->root(), settings);
  const int frame = std::min(view.frame, timeline.frame_count());  // A parameter may have shortened the film.
  const std::vector<ActiveShot> active = timeline.shots_at(frame);

  const size_t shown = active.back().weight > active.front().weight ? active.size() - 1 : 0;
  const size_t shot = active[shown].shot;
  ShotState own = timeline.read(active[shown], {}, stage == Stage::sketch ? Use::sketch : Use::frame);
  const std::vector<std::string> aiming = controls_->camera_settings(view);
  if (!aiming.empty()) timeline.vary(timeline.document().root, aiming);
  settings.insert(settings.end(), aiming.begin(), aiming.end());

  const Vec2<int> full{own.settings.render.width, own.settings.render.height};
  const Vec2<int> size = scaled(full, min(1.0 * view.room.x / full.x, 1.0 * view.room.y / full.y));
  job_->options.overrides = {.size = scaled(size, view.sketch.value_or(1)), .denoise = true};
  own.settings.trace.simd = job_->simd();
  const Camera camera = own.camera;
  const auto pose = view.poses.find(shot);
  return {job_,
          shown,
          timeline.shots()[shot].scene,
          std::move(own),
          job_->build(frame, stage),
          {.frame = frame,
           .fps = timeline.fps(),
           .shots = controls_->chapters(timeline),
           .shot = shot,
           .has_controls = !controls_->is_empty(),
           .sliders = controls_->sliders(timeline, active[shown]),
           .node_options = controls_->node_options(active),
           .camera = camera,
           .size = size,
           .camera_yaml =
               "camera: " + controls_->camera_yaml(pose != view.poses.end() ? pose->second : pose_of(camera), shot),
           .command = files_.render_command(frame, size, settings),
           .builds = static_cast<int>(cache_->memo.builds<World>())}};
}

}  // namespace beltrace
