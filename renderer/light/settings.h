// How a picture is to be made, apart from what is in it.
#pragma once

#include <map>
#include <string>

#include "math/vec.h"

namespace beltrace {

enum class Integrator : uint8_t { direct, path };
enum class Filter : uint8_t { box, gaussian };
enum class Backdrop : uint8_t { color, transparent, sky };

struct Passes {
  bool depth = false;
  bool normal = false;
  bool albedo = false;
  bool id = false;
  bool steps = false;

  std::map<std::string, bool*> by_name() {
    return {{"depth", &depth}, {"normal", &normal}, {"albedo", &albedo}, {"id", &id}, {"steps", &steps}};
  }
};

struct Outline {
  double width = 0;  ///< In pixels. There are no lines if it is 0.
  Color color{};
  double crease = radians(40);  ///< Faces that meet at more than this get a line.
};

struct RenderSettings {
  int width = 1;
  int height = 1;
  Filter filter = Filter::gaussian;
  Backdrop backdrop = Backdrop::color;
  Color background{};
  Passes passes{};
  Outline outline{};
  double gain = 1;  ///< 2 to the exposure.
  bool filmic = false;

  Integrator integrator = Integrator::path;
  int samples = 1;
  int bounces = 0;
  double noise = 0;  ///< The standard error, in display values, at which a pixel stops. 0 is never.
  double clamp = 0;  ///< The most that one bounced sample may add. 0 is no limit.
  uint32_t seed = 0;
  bool denoise = false;
  /// A quick likeness with no noise, for a picture that is in motion: the denoiser's guides, with no shadow and no
  /// bounce. It goes with neither `denoise` nor `noise`.
  bool sketch = false;

  bool takes_guides() const { return denoise || sketch; }

  /// Camera::ray's coordinates for a place in pixels.
  template <class T>
  Vec2<T> to_film(const T& x, const T& y) const {
    return {(x - width / 2.0) * (2.0 / height), (height / 2.0 - y) * (2.0 / height)};
  }
};

}  // namespace beltrace
