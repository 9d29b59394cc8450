// OSPRay's isosurface of a cube of floats, which fills [-1, 1]³, with the camera of data.py.
// usage: ospray_peer RAW SIDE RENDERER PIXELS SAMPLES OUT. It writes RGBA floats, and prints the seconds of the
// frame.
#include <ospray/ospray.h>
#include <ospray/ospray_util.h>

#include <chrono>
#include <fstream>
#include <iostream>
#include <string>
#include <vector>

namespace {

template <class Object>
Object committed(Object object) {
  ospCommit(object);
  return object;
}

OSPWorld world_of(const std::vector<float>& samples, int side) {
  OSPVolume volume = ospNewVolume("structuredRegular");
  const float step = 2.0F / static_cast<float>(side - 1);
  ospSetObject(volume, "data", committed(ospNewSharedData3D(samples.data(), OSP_FLOAT, side, side, side)));
  ospSetVec3f(volume, "gridOrigin", -1, -1, -1);
  ospSetVec3f(volume, "gridSpacing", step, step, step);
  ospSetUInt(volume, "filter", OSP_VOLUME_FILTER_LINEAR);
  OSPGeometry surface = ospNewGeometry("isosurface");
  ospSetObject(surface, "volume", committed(volume));
  ospSetFloat(surface, "isovalue", 0);

  OSPMaterial matte = ospNewMaterial("obj");
  ospSetVec3f(matte, "kd", 0.6F, 0.6F, 0.6F);
  OSPGeometricModel model = ospNewGeometricModel(committed(surface));
  ospSetObject(model, "material", committed(matte));
  OSPGroup group = ospNewGroup();
  ospSetObjectAsData(group, "geometry", OSP_GEOMETRIC_MODEL, committed(model));
  OSPWorld world = ospNewWorld();
  ospSetObjectAsData(world, "instance", OSP_INSTANCE, committed(ospNewInstance(committed(group))));
  ospSetObjectAsData(world, "light", OSP_LIGHT, committed(ospNewLight("ambient")));
  return committed(world);
}

}  // namespace

int main(int count, const char** words) {
  if (ospInit(&count, words) != OSP_NO_ERROR || count != 7) return 2;
  const int side = std::stoi(words[2]), pixels = std::stoi(words[4]), samples = std::stoi(words[5]);
  std::vector<float> data(static_cast<size_t>(side) * side * side);
  std::ifstream(words[1], std::ios::binary).read(reinterpret_cast<char*>(data.data()), std::ssize(data) * 4);
  OSPWorld world = world_of(data, side);

  OSPCamera camera = ospNewCamera("perspective");
  ospSetVec3f(camera, "position", 2.4F, 1.8F, 3);
  ospSetVec3f(camera, "direction", -2.4F, -1.8F, -3);
  ospSetVec3f(camera, "up", 0, 1, 0);
  ospSetFloat(camera, "fovy", 30);
  OSPRenderer renderer = ospNewRenderer(words[3]);
  ospSetInt(renderer, "pixelSamples", samples);
  ospSetUInt(renderer, "pixelFilter", OSP_PIXELFILTER_BOX);
  ospSetInt(renderer, "aoSamples", 0);
  ospSetInt(renderer, "maxPathLength", 5);
  OSPFrameBuffer frame = ospNewFrameBuffer(pixels, pixels, OSP_FB_RGBA32F, OSP_FB_COLOR);

  const auto start = std::chrono::steady_clock::now();
  ospRenderFrameBlocking(frame, committed(renderer), committed(camera), world);
  std::cout << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() << "\n";

  std::ofstream out(words[6], std::ios::binary);
  const auto* colors = static_cast<const char*>(ospMapFrameBuffer(frame, OSP_FB_COLOR));
  out.write(colors, 16L * pixels * pixels);
  return 0;
}
