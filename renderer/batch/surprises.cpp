#include "batch/surprises.h"

#include <fmt/format.h>

#include <algorithm>

#include "film/probe.h"

namespace beltrace {
namespace {

/// Whether no pixel is a level of 255 from the first.
bool is_flat(const Image& image) {
  const auto level = [&](size_t i) { return std::sqrt(std::clamp(image.pixels[i], 0.0F, 1.0F)); };
  for (size_t i = 0; i < image.pixels.size(); i += image.channels.size()) {
    for (size_t c = 0; c < 4; ++c) {
      if (abs(level(i + c) - level(c)) > 1.0 / 255) return false;
    }
  }
  return true;
}

/// Why nothing can be seen; empty if something can.
std::string why_blank(const Frame& frame, const Image& image, bool has_hits) {
  const bool is_whole = image.window.width == image.full_width && image.window.height == image.full_height;
  if (std::ranges::all_of(frame.shots, [](const WeightedShot& shot) {
        return shot.still.lights.empty() && !shot.still.has_lamps();
      }))
    return "add a light, or leave `lights` out";
  constexpr const char* aim = "check the camera, or leave it out to frame the objects";
  if (!is_whole) return "";
  if (!has_hits) return aim;
  if (!is_flat(image)) return "";
  const auto& [settings, scene, during_shutter, weight] = frame.shots.front();
  Probe probe;
  probe.trace(scene, settings, {settings.width / 2, settings.height / 2, 1, 1}, 1);
  if (!probe.hit(0) || scene.material(probe.surfaces.material[0]).flags().catcher) return aim;
  if (std::max({image.pixels[0], image.pixels[1], image.pixels[2]}) > 1e-4) return "";
  return dot(probe.surfaces.normal.get(0), probe.rays.direction.get(0)) > 0
             ? "the camera is inside a solid, or behind a surface that no light reaches; move it"
             : "it is black; check the lights, and what stands between them and the objects";
}

}  // namespace

void Surprises::look_at(int number, const Frame& frame, const Image& image, bool has_hits) {
  for (const auto& [place, message] : frame.warnings)
    say_once(place.empty() ? message : place,
             fmt::format("{}warning: in frame {}, {}", place.empty() ? "" : place + ": ", number, message));
  const bool title_card = frame.shots.front().still.world->targets().empty() && !frame.overlay.empty();
  if (const std::string why = title_card ? "" : why_blank(frame, image, has_hits); !why.empty())
    say_once("", fmt::format("warning: nothing is visible in frame {}; {}", number, why));
}

void Surprises::say_once(const std::string& kind, const std::string& message) {
  if (said_.insert(kind).second) progress_.warn(message);
}

}  // namespace beltrace
