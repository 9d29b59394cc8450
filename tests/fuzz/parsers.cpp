#include "fuzz/parsers.h"

#include <cstdio>

#include "batch/frame_list.h"
#include "batch/sidecars.h"
#include "document/arrays.h"
#include "document/point_table.h"
#include "document/writing.h"
#include "grids/first_look.h"
#include "image/decode.h"
#include "image/soundtrack.h"
#include "image/tex/document.h"
#include "image/text/atoms.h"
#include "mesh/draw_curve.h"
#include "mesh/drawing.h"
#include "mesh/formats/readers.h"
#include "scene/timeline.h"
#include "system/fingerprint.h"

namespace beltrace {
namespace {

void require(bool holds, const char* property) {
  if (holds) return;
  std::fprintf(stderr, "Failed: %s\n", property);
  std::abort();
}

template <void (*Parse)(std::string_view)>
bool accepts(std::string_view bytes) {
  try {
    Parse(bytes);
    return true;
  } catch (const InputError& error) {
    require(std::string_view(error.what()).size() > 10, "a refusal says why");
    return false;
  }
}

void scene(std::string_view bytes) {
  // One frame, since framing a whole animation would take most of the time.
  Timeline timeline(bytes, "/nonexistent/s.yaml", std::array<std::string, 1>{"animation.frames=1"});
  timeline.check(std::array{2});
  const auto text_of = [](const Timeline& s) {
    return json_text(*s.document().root, [](const fs::path& path) { return path.string(); });
  };
  const std::string snapshot = text_of(timeline);
  try {
    require(text_of(Timeline(snapshot, "/nonexistent/s.yaml")) == snapshot, "a snapshot reads back as itself");
    const std::string saved =
        yaml_text(*timeline.document().root, [](const fs::path& path) { return path.string(); }, {});
    require(text_of(Timeline(saved, "/nonexistent/s.yaml")) == snapshot, "a saved scene reads back as itself");
  } catch (const InputError& error) {
    require(false, error.what());
  }
}

void formula(std::string_view bytes) {
  const Expression expression = parse_expression(bytes, {.variables = {"x", "y", "z"}, .is_relation = true});
  compile(Formula{expression, 1, bytes.size() % 2 == 0 ? 0 : 0.1}, bytes.size() % 3 == 0 ? 0.2 : 0)
      .field(Vec{0.1, 0.2, 0.3});
}

void frames(std::string_view bytes) {
  const std::vector<int> list = parse_frames(bytes);
  require(parse_frames(format_frames(list)) == list, "a frame list reads back as itself");
}

void require_sound(std::span<const Piece> pieces) {
  for (const Piece& piece : pieces) {
    const Mesh& mesh = *piece.shape.mesh;
    const size_t count = mesh.positions.size();
    for (const size_t size : {mesh.normals.size(), mesh.uvs.size(), mesh.second_uvs.size(), mesh.tints.size()})
      require(size == 0 || size == count, "each vertex has all that any has");
    for (const Mesh::Triangle& t : mesh.triangles) require(std::ranges::max(t) < count, "corners are vertices");
    for (uint32_t i = 0; i < count; ++i) {
      const auto [uv, second_uv, tint] = mesh.attributes(i);
      require(std::isfinite(length(mesh.position(i)) + uv.x + uv.y +
                            (mesh.strands.empty() ? length(mesh.normals[i].as<double>()) : mesh.radii[i])),
              "vertices are finite");
      require(smallest(tint.color.as<double>()) >= 0 && largest(tint.color.as<double>()) <= 1 && tint.alpha >= 0 &&
                  tint.alpha <= 1,
              "tints are from 0 to 1");
    }
  }
}

void mesh(std::string_view bytes, const fs::path& path) { require_sound(parse_model(bytes, path, 40).pieces); }

void obj(std::string_view bytes) { mesh(bytes, "/nonexistent/a.obj"); }
void ply(std::string_view bytes) { mesh(bytes, "/nonexistent/a.ply"); }
void stl(std::string_view bytes) { mesh(bytes, "/nonexistent/a.stl"); }
void off(std::string_view bytes) { mesh(bytes, "/nonexistent/a.off"); }
void gltf(std::string_view bytes) { mesh(bytes, "/nonexistent/a.gltf"); }

/// Geomview's objects, read in four dimensions and drawn from an eye that is among them.
void oogl(std::string_view bytes) {
  const Model model = parse_model(bytes, "/nonexistent/a.oogl", 40, ModelForm::soup_in_four_dimensions);
  if (!model.soup) return;
  const Soup& soup = *model.soup;
  for (const auto* corners : {&soup.corners, &soup.line_corners}) {
    for (const Soup::Corner& corner : *corners)
      require(corner.position < soup.positions.size(), "corners are vertices");
  }
  if (soup.corners.size() + soup.line_corners.size() > 400) return;  // Drawing those would take most of the time.
  const Drawing drawing =
      draw_soup(soup, {.view = View4::from_eye({}, 1, 1), .edges = bytes.size() % 4 == 0}, 40, false);
  for (const auto* pieces : {&drawing.faces, &drawing.lines, &drawing.edges}) require_sound(*pieces);
}

void mtl(std::string_view bytes) {
  Model model;
  Reading reading("/nonexistent/a.obj", model);
  std::map<std::string, Look> looks;
  read_mtl(bytes, "/nonexistent/a.mtl", reading, looks);
  for (const auto& [name, look] : looks) {
    const Vec shares{look.opacity, look.roughness, look.metallic};
    require(smallest(min(look.color, shares)) >= 0 && largest(max(look.color, shares)) <= 1,
            "shares are from 0 to 1");
  }
}

/// It is read as the format that the name says, unless its bytes say otherwise.
bool grid(std::string_view bytes, const char* name) try {
  GridFile file = parse_grid(bytes, fs::path("/nonexistent") / name, {"", bytes.ends_with('1') ? 1U : 0U});
  require(has_volume(file.to_space), "a grid has an extent");
  const Vec3<int> count = file.samples.count();
  if (1.0 * count.x * count.y * count.z > 1e5) return true;
  const FirstLook look(file);
  require(abs(look.level) < infinity, "a grid has a level");
  const GridData data(std::move(file), bytes.size() % 2 == 0 ? Interpolation::cubic : Interpolation::linear,
                      bytes.size() % 3 == 0);
  require(abs((*data.values)(Vec{0.5, 0.5, 0.5})) < infinity, "a grid's interpolant is finite");
  return true;
} catch (const InputError& error) {
  require(std::string_view(error.what()).size() > 10, "a refusal says why");
  return false;
}

void npy(std::string_view bytes) {
  grid(bytes, "a.npy");
  const std::string doubles = npy_bytes(parse_npy(bytes));
  require(npy_bytes(parse_npy(doubles)) == doubles, "an array reads back as itself");
}

/// Each block of a table is drawn too, if it is short.
void table(std::string_view bytes) {
  for (PointList& points : parse_points(bytes, {}, 3)) {
    if (points.empty() || points.size() > 50) continue;
    CurveStyle style{.framing = Framing::parallel};
    if (bytes.size() % 3 == 0) style.thickness = 0.1;
    require_sound(draw_curve(point_paths(std::move(points), false, bytes.size() % 2 == 0), style, 0.01).faces);
  }
}

/// Whatever is built in can be laid out.
void label(std::string_view bytes) {
  RichText text = bytes.size() % 2 == 0 ? RichText::math(bytes) : RichText::mixed(bytes);
  for (const RichText::Run& run : text.runs) require(!tex_source(run).empty(), "a run has a source for TeX");
  std::erase_if(text.runs,
                [](const RichText::Run& run) { return run.is_math && !parse_math(run.text).lacking.empty(); });
  const Vec2<double> size = size_of({.text = text});
  require(size.x >= 0 && size.y >= 0 && size.x + size.y < infinity, "a label has a size");
}

void subtitles(std::string_view bytes) {
  for (const Subtitle& cue : parse_subtitles(bytes))
    require(cue.from >= 0 && cue.to > cue.from && !cue.text.empty(), "a cue can be shown");
}

void tiff(std::string_view bytes) {
  std::string once(bytes);
  if (!tiff_is_whole(once)) throw InputError("it is cut short");
  state_tiff_bits(once);
  std::string twice = once;
  state_tiff_bits(twice);
  require(twice == once, "the bits, once stated, are found");
}

/// A right heading and digest are put round the bytes too, or nothing would get past them.
bool checkpoint(std::string_view bytes) {
  const Stamp stamp{.version = "1", .frame = 1, .hash = "h"};
  Film film({.width = 33, .height = 1}, {0, 0, 33, 1});
  const std::string framed = "beltrace checkpoint 1 h 1 32\n" + std::string(bytes);
  const bool restored =
      restore_checkpoint(bytes, stamp, film) || restore_checkpoint(framed + digest(framed), stamp, film);
  require(restored || film.done == std::vector<uint8_t>(2), "a refused checkpoint changes nothing");
  require(restore_checkpoint(save_checkpoint(film, stamp), stamp, film), "a saved checkpoint is restored");
  return restored;
}

}  // namespace

const std::map<std::string, bool (*)(std::string_view)>& parsers() {
  static const std::map<std::string, bool (*)(std::string_view)> all{
      {"scene", accepts<scene>},
      {"formula", accepts<formula>},
      {"frames", accepts<frames>},
      {"checkpoint", checkpoint},
      {"obj", accepts<obj>},
      {"mtl", accepts<mtl>},
      {"ply", accepts<ply>},
      {"stl", accepts<stl>},
      {"off", accepts<off>},
      {"gltf", accepts<gltf>},
      {"oogl", accepts<oogl>},
      {"npy", accepts<npy>},
      {"tif", accepts<tiff>},
      {"label", accepts<label>},
      {"csv", accepts<table>},
      {"srt", accepts<subtitles>},
      {"cube", [](std::string_view bytes) { return grid(bytes, "a.cube"); }},
      {"vasp", [](std::string_view bytes) { return grid(bytes, "CHGCAR"); }},
      {"mrc", [](std::string_view bytes) { return grid(bytes, "a.mrc"); }},
      {"nrrd", [](std::string_view bytes) { return grid(bytes, "a.nrrd"); }},
      {"vti", [](std::string_view bytes) { return grid(bytes, "a.vti"); }}};
  return all;
}

}  // namespace beltrace
