// The library's headers, as they are, for the package in beltrace/ to build on. Its work runs without the GIL.
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

#include <atomic>

#include "beltrace/scene.h"
#include "beltrace/version.h"
#include "beltrace/view.h"
#include "python/conversion.h"

namespace beltrace {
namespace {

using Path = std::filesystem::path;
using Frames = std::vector<int>;
using WithoutGil = py::call_guard<py::gil_scoped_release>;

/// What the thread that works shares with the one that waits for it.
struct Task {
  std::atomic<double> share = 0;
  std::atomic<bool> cancelled = false;

  OnProgress progress() {
    return [this](double done) {
      share = done;
      return !cancelled;
    };
  }
  RenderOptions following(RenderOptions options) {
    options.progress = progress();
    return options;
  }
};

/// Fills one array with a function of each item of another.
template <class From, class To>
class Mapping {
 public:
  explicit Mapping(std::function<To(const From&)> function) : function_(std::move(function)) {}

  void fill(const py::buffer& from, const py::buffer& to, const Task& task) const {
    const Items<const From> given(from);
    const Items<To> made(to);
    if (given.span().size() != made.span().size()) throw Error("two arrays differ in length");
    const py::gil_scoped_release released;
    for (size_t i = 0; i < given.span().size(); ++i) {
      if (task.cancelled) throw Cancelled();
      made.span()[i] = function_(given.span()[i]);
    }
  }

 private:
  std::function<To(const From&)> function_;
};

using PointMap = Mapping<Xyz, Xyz>;
using Track = Mapping<double, Wxyz>;

template <class Number>
py::buffer_info buffer_of(Number* numbers, const std::vector<size_t>& shape) {
  std::vector<size_t> strides(shape.size(), sizeof(Number));
  for (size_t i = shape.size(); i-- > 1;) strides[i - 1] = strides[i] * shape[i];
  return {numbers, shape, strides};
}

/// A message may hold a file's name that is not UTF-8.
void raise(const char* kind, const char* message) {
  const py::object text = py::bytes(message).attr("decode")("utf-8", "replace");
  PyErr_SetObject(py::module_::import("beltrace._errors").attr(kind).ptr(), text.ptr());
}

py::list as_bytes(const std::vector<std::string>& lines) {
  py::list all;
  for (const std::string& line : lines) all.append(py::bytes(line));
  return all;
}

void translate(std::exception_ptr thrown) {  // NOLINT(performance-unnecessary-value-param): pybind11 asks for it.
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    raise("InputError", error.what());
  } catch (const Cancelled& error) {
    raise("Cancelled", error.what());
  } catch (const Error& error) {
    raise("Error", error.what());
  } catch (const std::filesystem::filesystem_error& error) {
    raise("Error", error.what());
  }
}

void bind_values(py::module_& module) {
  py::class_<SceneData>(module, "Data").def(py::init(&data_from)).def("to_python", &object_from);
  py::class_<NumberArray>(module, "Array", py::buffer_protocol()).def_buffer([](NumberArray& array) {
    return buffer_of(array.numbers.data(), array.shape);
  });
  py::class_<Task>(module, "Task")
      .def(py::init())
      .def("share", [](const Task& task) { return task.share.load(); })
      .def("cancel", [](Task& task) { task.cancelled = true; });
  py::class_<RenderOptions>(module, "RenderOptions")
      .def(py::init([](std::array<int, 2> size, int samples, int threads, bool draft,
                       std::optional<std::array<int, 4>> crop, std::optional<bool> denoise,
                       std::vector<std::string> passes) {
        const auto window =
            crop ? std::optional(Window{(*crop)[0], (*crop)[1], (*crop)[2], (*crop)[3]}) : std::nullopt;
        return RenderOptions{size[0], size[1], samples, threads, draft, window, {}, denoise, std::move(passes)};
      }));
  py::class_<SheetStyle>(module, "SheetStyle")
      .def(py::init<int, double, double, double, double, bool, std::vector<std::string>, bool, std::string, bool,
                    bool>());
  py::class_<Still>(module, "Still", py::buffer_protocol())
      .def_buffer([](Still& still) {
        Image& image = still.image;
        return buffer_of(image.pixels.data(), {static_cast<size_t>(image.window.height),
                                               static_cast<size_t>(image.window.width), image.channels.size()});
      })
      .def("channels", [](const Still& still) { return still.image.channels; })
      .def(py::pickle([](const Still& still) { return py::bytes(still.pack()); },
                      [](const py::bytes& packed) { return Still::unpack(std::string(packed)); }))
      .def("save", &Still::save, WithoutGil())
      .def("encode", [](const Still& still, const std::string& extension) {
        std::vector<unsigned char> bytes;
        {
          const py::gil_scoped_release released;
          bytes = still.encode(extension);
        }
        return py::bytes(reinterpret_cast<const char*>(bytes.data()), bytes.size());
      });
}

void bind_scene(py::module_& module) {
  py::class_<Scene>(module, "Scene")
      .def_static("make", &Scene::make, WithoutGil())
      .def_static("load", &Scene::load, WithoutGil())
      .def("assign", &Scene::assign, WithoutGil())
      .def("data", &Scene::data, WithoutGil())
      .def("write", &Scene::write, WithoutGil())
      .def("frame_count", &Scene::frame_count)
      .def("fps", &Scene::fps)
      .def("take_warnings", [](Scene& scene) { return as_bytes(scene.take_warnings()); })
      .def("inspect", &Scene::inspect, WithoutGil())
      .def(
          "check", [](Scene& scene, const Frames& frames, Task& task) { scene.check(frames, task.progress()); },
          WithoutGil())
      .def(
          "still",
          [](Scene& scene, int frame, const RenderOptions& options, Task& task) {
            return scene.still(frame, task.following(options));
          },
          WithoutGil())
      .def(
          "render_files",
          [](Scene& scene, const Path& output, const Frames& frames, const RenderOptions& options,
             bool skip_existing,
             Task& task) { return scene.render_files(output, frames, task.following(options), skip_existing); },
          WithoutGil())
      .def(
          "verify",
          [](Scene& scene, const Path& output, const Frames& frames, const RenderOptions& options, Task& task) {
            return scene.verify(output, frames, task.following(options));
          },
          WithoutGil())
      .def(
          "sheet",
          [](Scene& scene, const Path& output, const Frames& frames, const SheetStyle& style,
             const RenderOptions& options,
             Task& task) { scene.sheet(output, frames, style, task.following(options)); },
          WithoutGil())
      .def(
          "export",
          [](Scene& scene, const Path& output, const Frames& frames, std::optional<double> tolerance, Task& task) {
            scene.export_meshes(output, frames, tolerance, task.progress());
          },
          WithoutGil())
      .def("cast",
           [](Scene& scene, const py::buffer& rays, const py::buffer& hits, int frame, Task& task) {
             static_assert(sizeof(Ray) == 48 && sizeof(Hit) == 64, "_rays.py lays them out so");
             const Items<const Ray> given(rays);
             const Items<Hit> found(hits);
             const py::gil_scoped_release released;
             scene.cast_into(given.span(), found.span(), frame, task.progress());
           })
      .def(
          "deformation",
          [](Scene& scene, const std::string& node, int frame, bool placed) {
            const auto [forward, inverse] = scene.deformation(node, frame, placed);
            return std::pair{PointMap(forward), PointMap(inverse)};
          },
          WithoutGil());
  module.def("frames_in", &frames_in);
  module.def("encode_video", [](const Path& pictures, const Path& video, const Frames& frames,
                                std::optional<double> fps, Task& task) {
    std::vector<std::string> warnings;
    {
      const py::gil_scoped_release released;
      warnings = encode_video(pictures, video, frames, fps, task.progress());
    }
    return as_bytes(warnings);
  });
  py::class_<ViewServer>(module, "ViewServer")
      .def(py::init<Path, int>(), WithoutGil())
      .def("address", &ViewServer::address);
}

void bind_mathematics(py::module_& module) {
  py::class_<PointMap>(module, "PointMap").def("fill", &PointMap::fill);
  py::class_<Track>(module, "Track").def("fill", &Track::fill);
  module.def(
      "rotation_spline", [](const SceneData& rotation) { return Track(rotation_spline(rotation)); }, WithoutGil());
  module.def(
      "curve_frames",
      [](const SceneData& tube, int segments) {
        const std::vector<CurveFrame> frames = curve_frames(tube, segments);
        NumberArray rows{{frames.size(), 7}, {}};
        for (const auto& [position, wxyz] : frames) {
          rows.numbers.insert(rows.numbers.end(), position.begin(), position.end());
          rows.numbers.insert(rows.numbers.end(), wxyz.begin(), wxyz.end());
        }
        return rows;
      },
      WithoutGil());
}

}  // namespace
}  // namespace beltrace

PYBIND11_MODULE(_core, module) {
  pybind11::register_local_exception_translator(beltrace::translate);
  module.def("version", &beltrace::version);
  beltrace::bind_values(module);
  beltrace::bind_scene(module);
  beltrace::bind_mathematics(module);
}
