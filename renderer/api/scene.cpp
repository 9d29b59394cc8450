// The library's public face.
#include "beltrace/scene.h"

#include "batch/job.h"

namespace beltrace {

struct Scene::State {
  explicit State(Timeline timeline) : job(std::move(timeline), {}) { job.timeline.check({}); }

  Job job;
};

Scene::Scene(std::unique_ptr<State> state) : state_(std::move(state)) {}
Scene::Scene(Scene&& other) noexcept = default;
Scene& Scene::operator=(Scene&& other) noexcept = default;
Scene::~Scene() = default;

Scene Scene::load(const fs::path& path) { return Scene(std::make_unique<State>(Timeline::load(path))); }
Scene Scene::parse(const std::string& yaml, const fs::path& path) {
  return Scene(std::make_unique<State>(Timeline(yaml, path)));
}

void Scene::set(const std::string& path, const std::string& yaml) { state_->job.timeline.set(path + "=" + yaml); }
int Scene::frame_count() const { return state_->job.timeline.frame_count(); }
double Scene::fps() const { return state_->job.timeline.fps(); }
std::vector<std::string> Scene::take_warnings() { return state_->job.timeline.take_warnings(); }

Image Scene::render(int frame, const RenderOptions& options) {
  if (options.samples < 0 || options.samples > max_samples || options.threads < 0 ||
      options.threads > max_threads) {
    throw InputError("the samples or the threads are out of range; leave them 0 for the defaults");
  }
  Job& job = state_->job;
  job.set_threads(options.threads);
  job.options = {{.draft = options.draft, .denoise = options.denoise}, options.crop};
  if (options.width != 0 || options.height != 0) job.options.overrides.size = {options.width, options.height};
  if (options.samples > 0) job.options.overrides.samples = options.samples;
  const Frame built = job.build(frame);
  Film film = job.blank_film(built);
  job.expose(built, film, options.progress);
  draw(built.overlay, film.image);
  return std::move(film.image);
}

void Scene::save(const Image& image, const fs::path& path) {
  if (image.channels.size() < 4 || image.pixels.empty() ||
      image.pixels.size() != image.window.area() * image.channels.size()) {
    throw InputError("the image's pixels do not match its window and channels; pass one from render()");
  }
  const Overrides as_rendered{.size = Vec2<int>{image.full_width, image.full_height}};
  write_image(path, image, state_->job.timeline.state_at(1, as_rendered).settings.encoding);
}

std::vector<std::optional<Hit>> Scene::cast(std::span<const Ray> rays, int frame) {
  constexpr size_t batch_size = 4096;
  state_->job.options = {{.samples = 1}};
  const auto world = state_->job.build(frame).shots.front().still.world;
  const auto to_vec = [](const std::array<double, 3>& a) { return Vec{a[0], a[1], a[2]}; };
  const auto to_array = [](const Vec& v) { return std::array{v.x, v.y, v.z}; };
  std::vector<std::optional<Hit>> hits;
  Rays batch;
  Surfaces surfaces;
  while (hits.size() < rays.size()) {
    batch.size = 0;
    for (const Ray& ray : rays.subspan(hits.size(), std::min(batch_size, rays.size() - hits.size()))) {
      if (!std::isnormal(length(to_vec(ray.direction))) || !(length(to_vec(ray.origin)) < 1e15)) {
        throw InputError("ray " + std::to_string(hits.size() + batch.size) +
                         " has no direction, or is not finite; correct it");
      }
      batch.add(to_vec(ray.origin), normalize(to_vec(ray.direction)));
    }
    world->intersect(batch);
    world->describe(batch, surfaces);
    for (size_t i = 0; i < batch.size; ++i) {
      auto& hit = hits.emplace_back();
      if (batch.target[i] == no_hit) continue;
      hit = {batch.distance[i], to_array(surfaces.position.get(i)), to_array(surfaces.normal.get(i)),
             static_cast<int>(world->targets()[batch.target[i]].object)};
    }
  }
  return hits;
}

}  // namespace beltrace
