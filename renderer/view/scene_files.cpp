#include "view/scene_files.h"

#include <fmt/format.h>

#include "batch/commands.h"
#include "batch/slurm.h"

namespace beltrace {

SceneFiles::SceneFiles(ViewOptions options) : options_(std::move(options)) {
  if (!is_live()) versions_.add({options_.scene});
}

std::string SceneFiles::name() const { return is_live() ? "live.yaml" : options_.scene.filename().string(); }

int SceneFiles::revision() {
  const std::lock_guard lock(mutex_);
  if (!versions_.changed()) return revision_;
  versions_.refresh();
  return ++revision_;
}

void SceneFiles::watch(const std::set<fs::path>& files) {
  const std::lock_guard lock(mutex_);
  if (!is_live()) versions_.add(files);
}

std::shared_ptr<Job> SceneFiles::load(const Timeline::SharedCache& cache) {
  Timeline timeline = is_live() ? Timeline(example_scenes().at("live"), name(), options_.settings, cache)
                                : Timeline::load(options_.scene, options_.settings, cache);
  watch(timeline.document().files);
  return std::make_shared<Job>(std::move(timeline), JobOptions{.simd = options_.simd}, options_.threads);
}

std::string SceneFiles::render_command(int frame, const Vec2<int>& size,
                                       std::span<const std::string> settings) const {
  const auto file = [](const std::string& path) { return shell_quote(path.starts_with('-') ? "./" + path : path); };
  std::string command = is_live()
                            ? "test -e live.yaml || beltrace new live --example live; beltrace render live.yaml"
                            : "beltrace render " + file(options_.scene.string());
  command += fmt::format(" --frames {} --size {}x{} --denoise", frame, size.x, size.y);
  if (options_.simd != "auto") command += " --simd " + shell_quote(options_.simd);
  for (const std::span<const std::string> some : {std::span<const std::string>(options_.settings), settings}) {
    for (const std::string& setting : some) command += " --set " + shell_quote(setting);
  }
  // In an output's name, these signs would stand for the frame's number.
  std::string stem = fs::path(name()).stem().string();
  std::erase_if(stem, [](char c) { return c == '#' || c == '%' || c == '$'; });
  return command + " -o " + file(stem + ".png");
}

}  // namespace beltrace
