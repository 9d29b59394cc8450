// What passes between a page and the program. The page holds all that its user has changed, and sends it whole with
// each request, so tabs have nothing in common and a closed one leaves nothing behind.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "light/camera.h"
#include "math/quaternion.h"

namespace beltrace {

/// Where the user has put a camera.
struct Pose {
  Vec position, look_at, up;
  double height = 1;  ///< Of the view: in the world if it is orthographic, and otherwise at unit distance.
  bool orthographic = false;
};

/// Values for the keys that are toggles. What is not here stays as the scene has it.
struct Toggles {
  std::map<std::string, std::string> words{};  ///< These two go by the key's name.
  std::map<std::string, double> numbers{};
  std::map<std::string, bool> items{};  ///< Whether each is in the list that it is a choice for.
};

struct View {
  int frame = 1;
  Vec2<int> room{1, 1};            ///< In pixels. The picture is the greatest of the scene's shape that fits.
  std::optional<double> sketch{};  ///< If set, only a sketch is wanted, at this share of that size.
  std::map<size_t, Pose> poses{};  ///< By shot.
  std::map<std::string, double> parameters{};  ///< By their sliders' paths.
  Quaternion left{}, right{};                  ///< A further turn of four dimensions, about the world's axes.
  std::optional<Vec> twist{};                  ///< Of the live demonstrator.
  Toggles toggles{};
  std::optional<Vec> light{};  ///< Where one sun is, as the camera sees it, in place of the scene's lights.
};

struct Slider {
  std::string name;
  std::string path;  ///< For `--set`.
  double value = 0, low = 0, high = 1, step = 0.01;
};

struct Chapter {
  std::string name;
  int first_frame = 1;
  int frame_count = 1;
  int clear_frame = 1;  ///< The first after its fade.
  std::string key{};    ///< By which it is known again when the file has changed.
};

/// What a frame has to turn in four dimensions, or to toggle.
struct NodeOptions {
  bool has_plots = false;
  bool has_view4 = false;
  std::optional<Toggles> toggles{};  ///< As the scene has them, on the first node that takes them.
};

/// What the page shows round the picture.
struct FrameInfo {
  int frame = 1;
  double fps = 24;
  std::vector<Chapter> shots{};
  size_t shot = 0;            ///< In a fade, the one that shows the more.
  bool has_controls = false;  ///< Whether any shot has sliders or toggles.
  std::vector<Slider> sliders{};
  NodeOptions node_options{};
  Camera camera{};  ///< The scene's own.
  Vec2<int> size{};
  std::string camera_yaml{};
  std::string command{};
  int builds = 0;  ///< How many different worlds the tab has built.
};

/// The state of the scene's files.
struct Health {
  int revision = 0;
  std::string mistakes{};
  std::vector<std::string> warnings{};
  std::string slider{};  ///< The one that the mistakes are due to, if they are not the file's.
};

struct Snapshot {
  enum class Stage : uint8_t { sketch, draft, final };

  Stage stage = Stage::sketch;
  double seconds = 0;                 ///< For tracing it.
  std::vector<unsigned char> file{};  ///< JPEG for a sketch, and otherwise PNG.
};

/// An object under the pointer.
struct Sighting {
  std::string name;
  std::string type;
  std::string place;  ///< Where it is written.
  Vec position;
};

}  // namespace beltrace
