// From what is read of a frame's shots to what can be traced.
#pragma once

#include "film/integrator.h"
#include "light/lit_scene.h"
#include "scene/shot_reader.h"
#include "scene/timeline.h"
#include "scene/types/settings.h"

namespace beltrace {

/// Each has its place, which may be empty, and its message.
using Warnings = std::vector<std::pair<std::string, std::string>>;

/// Everything needed to make one frame's file.
struct Frame {
  std::vector<WeightedShot> shots;
  Overlay overlay;
  Settings settings;
  bool lacks_blur = false;  ///< Something moves while the shutter is open, and that has been left out.
  Warnings warnings{};
};

/// How much of a frame to build.
enum class Stage : uint8_t {
  sketch,  ///< With no motion blur, and with rough meshes where the fine ones are not at hand.
  still,   ///< With no motion blur.
  whole,
};

Frame build_frame(Timeline& timeline, int frame, const Overrides& overrides, Simd simd,
                  Tracer tracer = Tracer::fast, Stage stage = Stage::whole);

/// Only the geometry of the frame's own shot.
std::shared_ptr<const World> build_world(Timeline& timeline, int frame, Simd simd);

/// Puts the labels on the picture of this scene. TeX must have set what it has to.
Overlay place_labels(const std::vector<Label>& labels, const LitScene& scene, const Settings& settings,
                     Warnings& warnings);

}  // namespace beltrace
