#pragma once

#include <array>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "beltrace/error.h"
#include "beltrace/image.h"

namespace beltrace {

struct RenderOptions {
  int width = 0;  ///< With `height`, in place of the scene's size.
  int height = 0;
  int samples = 0;  ///< 0 is the scene's.
  int threads = 0;  ///< 0 is as many as the process may use.
  bool draft = false;
  std::optional<Window> crop{};
  /// Called often with the share that is done, from any thread but never two at once. Return false to cancel.
  std::function<bool(double)> progress{};
  std::optional<bool> denoise{};  ///< In place of the scene's `render.denoise`.
};

struct Ray {
  std::array<double, 3> origin;
  std::array<double, 3> direction;  ///< Of any length but zero.
};

struct Hit {
  double distance;
  std::array<double, 3> position;
  std::array<double, 3> normal;  ///< A unit vector out of the solid.
  int object;                    ///< Its index in `objects`.
};

/// A scene file. Mistakes throw InputError, and other failures Error. Use each Scene from one thread at a time.
class Scene {
 public:
  static Scene load(const std::filesystem::path& path);
  /// `path` is for messages, and the scene's own paths are relative to its folder.
  static Scene parse(const std::string& yaml, const std::filesystem::path& path = "scene.yaml");

  Scene(Scene&& other) noexcept;
  Scene& operator=(Scene&& other) noexcept;
  ~Scene();

  /// As `--set PATH=VALUE` does. If it throws, the scene is as it was.
  void set(const std::string& path, const std::string& yaml);

  int frame_count() const;
  double fps() const;
  /// Those that have come up since the last call.
  std::vector<std::string> take_warnings();

  /// Throws Cancelled if `options.progress` says so.
  Image render(int frame = 1, const RenderOptions& options = {});
  /// Writes an image from render() in the format of the extension, with the scene's bit depth and resolution.
  void save(const Image& image, const std::filesystem::path& path);
  /// The first hit of each ray. Each call builds the frame's geometry, so cast many at once.
  std::vector<std::optional<Hit>> cast(std::span<const Ray> rays, int frame = 1);

 private:
  struct State;
  explicit Scene(std::unique_ptr<State> state);

  std::unique_ptr<State> state_;
};

}  // namespace beltrace
