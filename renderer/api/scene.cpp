// Making a scene, changing it, and one picture of it.
#include <fmt/format.h>

#include <mutex>

#include "api/state.h"
#include "batch/surprises.h"
#include "document/document.h"
#include "document/writing.h"

namespace beltrace {
namespace {

void add_passes(Passes& passes, std::span<const std::string> names) {
  const std::map<std::string, bool*> flags = passes.by_name();
  for (const std::string& name : names) {
    if (!flags.contains(name))
      throw InputError(quote(name) + " is no pass; use depth, normal, albedo, id or steps");
    *flags.at(name) = true;
  }
}

}  // namespace

Progress progress_of(const OnProgress& progress) {
  if (!progress) return {};
  struct Asking {
    std::mutex mutex;
    double share = 0;
    bool stopped = false;
  };
  const auto ask = [progress, asking = std::make_shared<Asking>()](std::optional<double> share) {
    const std::lock_guard lock(asking->mutex);
    asking->share = share.value_or(asking->share);
    return asking->stopped = asking->stopped || !progress(asking->share);
  };
  return {.on_share = ask, .wants_stop = [ask] { return ask({}); }};
}

Progress Scene::State::progress(const OnProgress& on_progress) {
  Progress made = progress_of(on_progress);
  made.on_warning = [this](const std::string& message) { warnings.push_back(message); };
  return made;
}

Job& Scene::State::prepared(const RenderOptions& options) {
  if (options.samples < 0 || options.samples > max_samples || options.threads < 0 || options.threads > max_threads)
    throw InputError("the samples or the threads are out of range; leave them 0 for the defaults");
  job.set_threads(options.threads);
  job.options = {{.draft = options.draft, .denoise = options.denoise}, options.crop};
  if (options.width != 0 || options.height != 0) job.options.overrides.size = {options.width, options.height};
  if (options.samples > 0) job.options.overrides.samples = options.samples;
  return job;
}

Scene::Scene(std::unique_ptr<State> state) : state_(std::move(state)) {}
Scene::Scene(Scene&& other) noexcept = default;
Scene& Scene::operator=(Scene&& other) noexcept = default;
Scene::~Scene() = default;

Scene Scene::load(const fs::path& path) { return Scene(std::make_unique<State>(Timeline::load(path))); }
Scene Scene::parse(const std::string& yaml, const fs::path& path) {
  return Scene(std::make_unique<State>(Timeline(yaml, path)));
}
Scene Scene::make(const SceneData& data, const fs::path& folder) {
  return Scene(std::make_unique<State>(Timeline(value_of(data, "", folder))));
}

void Scene::set(const std::string& path, const std::string& yaml) { state_->job.timeline.set(path + "=" + yaml); }

void Scene::assign(const std::string& path, const SceneData& value) {
  Timeline& timeline = state_->job.timeline;
  timeline.set(path, value_of(value, path, timeline.document().root->where.source->folder));
}

SceneData Scene::data() const { return data_of(*state_->job.timeline.document().root); }

void Scene::write(const fs::path& path) const {
  const std::string extension = extension_of(path);
  if (extension != "yaml" && extension != "yml" && extension != "json")
    throw InputError(path.string() + ": unknown format; end the name in .yaml or .json");
  const fs::path folder = fs::absolute(folder_of(path));
  const Rename from_there = [&](const fs::path& file) {
    const fs::path whole = fs::absolute(file);
    return (fs::proximate(whole.parent_path(), folder) / whole.filename()).lexically_normal().string();
  };
  const std::string text = (extension == "json" ? json_text : yaml_text)(
      *state_->job.timeline.document().root, from_there, arrays_into(folder, path.stem().concat(".arrays")));
  if (text.size() > max_scene_bytes)
    throw InputError(fmt::format("{} would be over {} MiB, and so could not be read; give its long lists as arrays",
                                 path.string(), max_scene_bytes >> 20U));
  write_file(path, text);
}

int Scene::frame_count() const { return state_->job.timeline.frame_count(); }
double Scene::fps() const { return state_->job.timeline.fps(); }

std::vector<std::string> Scene::take_warnings() {
  for (std::string& warning : state_->job.timeline.take_warnings()) state_->warnings.push_back(std::move(warning));
  return std::exchange(state_->warnings, {});
}

Still Scene::still(int frame, const RenderOptions& options) {
  Job& job = state_->prepared(options);
  Frame built = job.build(frame);
  add_passes(built.settings.render.passes, options.passes);
  for (WeightedShot& shot : built.shots) add_passes(shot.settings.passes, options.passes);
  Film film = job.blank_film(built);
  const Progress progress = state_->progress(options.progress);
  const RayCounts counts = job.expose(built, film, progress);
  Surprises(progress).look_at(frame, built, film.image, counts.camera_hits > 0);
  draw(built.overlay, film.image);
  return {std::move(film.image), built.settings.encoding};
}

Image Scene::render(int frame, const RenderOptions& options) { return still(frame, options).image; }

void Scene::save(const Image& image, const fs::path& path) {
  require_whole(image);
  const Overrides as_rendered{.size = Vec2<int>{image.full_width, image.full_height}};
  write_image(path, image, state_->job.timeline.state_at(1, as_rendered).settings.encoding);
}

}  // namespace beltrace
