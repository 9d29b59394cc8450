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
#include "beltrace/mathematics.h"
#include "beltrace/still.h"

namespace beltrace {

/// Called often with the share that is done, from any thread but never two at once. Return false to cancel, and the
/// work throws Cancelled.
using OnProgress = std::function<bool(double)>;

struct RenderOptions {
  int width = 0;  ///< With `height`, in place of the scene's size.
  int height = 0;
  int samples = 0;  ///< 0 is the scene's.
  int threads = 0;  ///< 0 is as many as the process may use.
  bool draft = false;
  std::optional<Window> crop{};
  OnProgress progress{};
  std::optional<bool> denoise{};      ///< In place of the scene's `render.denoise`.
  std::vector<std::string> passes{};  ///< For one picture: passes to make as well as the scene's.
};

/// Lengths are in points. What is 0 is chosen as `beltrace sheet` chooses it.
struct SheetStyle {
  int columns = 0;
  double width = 0;
  double dpi = 0;
  double gap = 6;
  double text_size = 9;
  bool letters = true;
  std::vector<std::string> captions{};  ///< One for all panels, or one for each.
  bool math = false;
  std::string sweep{};        ///< "PATH=A,B,C", with the values in YAML.
  bool mixed = false;         ///< The captions are words, with mathematics between dollars.
  bool fixed_camera = false;  ///< Keeps the film's own framing, in place of centring each panel.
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
  /// Messages give the path of the key. The scene's own paths are relative to `folder`.
  static Scene make(const SceneData& data, const std::filesystem::path& folder = {});

  Scene(Scene&& other) noexcept;
  Scene& operator=(Scene&& other) noexcept;
  ~Scene();

  /// As `--set PATH=VALUE` does. If it throws, the scene is as it was.
  void set(const std::string& path, const std::string& yaml);
  /// The same, with a value that is not YAML.
  void assign(const std::string& path, const SceneData& value);
  /// All of it, with its includes laid in and its paths absolute.
  SceneData data() const;
  /// As YAML or JSON, by the extension. Its large arrays go into NAME.arrays/ beside it, as NumPy's files.
  void write(const std::filesystem::path& path) const;

  int frame_count() const;
  double fps() const;
  /// Those that have come up since the last call.
  std::vector<std::string> take_warnings();

  /// Throws Cancelled if `options.progress` says so.
  Image render(int frame = 1, const RenderOptions& options = {});
  /// Writes an image from render() in the format of the extension, with the scene's bit depth and resolution.
  void save(const Image& image, const std::filesystem::path& path);
  /// As render(), with what it takes to save it.
  Still still(int frame = 1, const RenderOptions& options = {});

  /// The first hit of each ray, on all threads. Geometry that is unchanged since the last call is not built again.
  std::vector<std::optional<Hit>> cast(std::span<const Ray> rays, int frame = 1);
  /// The same, into as many hits. A miss has an infinite distance, NaN for its vectors, and the object -1.
  void cast_into(std::span<const Ray> rays, std::span<Hit> hits, int frame = 1, const OnProgress& progress = {});
  /// Of an object by its index, or of any node by its name: its `deform`, and with `placed` all else that takes it
  /// to the world.
  SpaceMap deformation(const std::string& node, int frame = 1, bool placed = false);

  // These do what the program's commands do.
  void check(std::span<const int> frames, const OnProgress& progress = {});
  /// One line of JSON.
  std::string inspect(int frame = 1);
  /// To numbered pictures, or by way of those to a video. Returns the pictures.
  std::vector<std::filesystem::path> render_files(const std::filesystem::path& output, std::span<const int> frames,
                                                  const RenderOptions& options = {}, bool skip_existing = false);
  /// Returns the frames that are missing, damaged or stale.
  std::vector<int> verify(const std::filesystem::path& output, std::span<const int> frames,
                          const RenderOptions& options = {});
  void sheet(const std::filesystem::path& output, std::span<const int> frames, const SheetStyle& style = {},
             const RenderOptions& options = {});
  void export_meshes(const std::filesystem::path& output, std::span<const int> frames,
                     std::optional<double> tolerance = {}, const OnProgress& progress = {});

 private:
  struct State;
  explicit Scene(std::unique_ptr<State> state);

  std::unique_ptr<State> state_;
};

/// The frames of a list such as "1-100x5,200".
std::vector<int> frames_in(const std::string& list);

/// As `beltrace encode`. With no frames or no rate, it takes those that the pictures record. It returns its
/// warnings.
std::vector<std::string> encode_video(const std::filesystem::path& pictures, const std::filesystem::path& video,
                                      std::span<const int> frames = {}, std::optional<double> fps = {},
                                      const OnProgress& progress = {});

}  // namespace beltrace
