// The `image` and `render` sections.
#pragma once

#include <optional>

#include "image/encode.h"
#include "light/settings.h"
#include "scene/properties.h"
#include "trace/world.h"

namespace beltrace {

inline constexpr int max_side = 32'000;
inline constexpr int max_samples = 1 << 24;

/// What a camera that frames itself needs to hold its subject, before any zoom.
struct CameraFit {
  double distance = 0;
  double half_height = 0;  ///< If it is orthographic.

  void widen_to(const CameraFit& other) {
    *this = {max(distance, other.distance), max(half_height, other.half_height)};
  }
  bool operator==(const CameraFit&) const = default;
};

/// What the command line may change without changing the scene's look.
struct Overrides {
  std::optional<Vec2<int>> size{};  ///< Text and lines keep their share of the picture.
  std::optional<double> dpi{};      ///< Unless this is given: then they keep their size in points.
  std::optional<int> samples{};
  bool draft = false;
  std::optional<bool> denoise{};
  std::optional<double> mesh_tolerance{};  ///< For an export. A frame's stamp does not hold it.
  std::optional<CameraFit> panel{};  ///< For a sheet: the camera frames this moment alone, at least so widely.

  bool operator==(const Overrides&) const = default;
};

struct Settings {
  RenderSettings render;
  TraceSettings trace;
  Encoding encoding;
  double pixels_per_point = 1;
  double text_size = 9;  ///< In points.
  int shutter_steps = 1;
  std::optional<double> width_in_points;
};

const Family& image_family();
const Family& render_family();
const Family& outline_family();

Settings read_settings(Evaluation& evaluation, const Properties& image, const Properties& render,
                       const Overrides& overrides);

/// Throws InputError if a picture of this size is past the limits.
void require_size(double width, double height);

}  // namespace beltrace
