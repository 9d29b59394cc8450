// What PLY's tables mean, under the names that programs give them.
#include <fmt/format.h>

#include <algorithm>

#include "mesh/formats/ply_file.h"
#include "system/text.h"

namespace beltrace {
namespace {

using Element = PlyFile::Element;
using Property = PlyFile::Property;

/// Empty unless it has all three.
template <class T>
std::vector<Vec3<T>> triples(const Property* x, const Property* y, const Property* z) {
  std::vector<Vec3<T>> all;
  if (x == nullptr || y == nullptr || z == nullptr) return all;
  for (size_t i = 0; i < x->values.size(); ++i)
    all.push_back(Vec{x->values[i], y->values[i], z->values[i]}.as<T>());
  return all;
}

std::vector<Tint> tints_of(const Element& element) {
  const Property* red = element.find({"red", "r", "diffuse_red"});
  const Property* alpha = element.find({"alpha", "a", "diffuse_alpha"});
  // Some programs leave room for alpha, and never fill it.
  if (alpha != nullptr && std::ranges::all_of(alpha->values, [](double level) { return level == 0; }))
    alpha = nullptr;
  std::vector<Tint> tints;
  for (const auto& level : triples<float>(red, element.find({"green", "g", "diffuse_green"}),
                                          element.find({"blue", "b", "diffuse_blue"}))) {
    tints.push_back({level, alpha != nullptr ? static_cast<float>(alpha->values[tints.size()]) : no_alpha});
  }
  if (tints.empty()) return tints;
  using enum PlyFile::Type;
  decode_tints(tints, red->type >= float32 ? 0 : red->type == uint16 ? 65535 : 255);
  return tints;
}

class PlyReader {
 public:
  PlyReader(const PlyFile& file, Reading& reading) : reading_(reading) {
    for (const std::string& name : file.textures) soup_.looks.push_back({.color_map = reading.texture(name)});
    const auto found = std::ranges::find(file.elements, "vertex", &Element::name);
    if (found == file.elements.end()) return;
    vertices(*found);
    for (const Element& element : file.elements) {
      if (element.name == "face" || element.name == "tristrips") {
        faces(element);
      } else if (element.name == "edge" && element.rows > 0) {
        reading.warn_of_lines();
      } else if (element.name != "vertex" && element.name != "camera" && element.rows > 0) {
        reading.warn(fmt::format("its {} elements are not supported, and are left out", quote(element.name)));
      }
    }
  }

  Soup take() { return std::move(soup_); }

 private:
  void vertices(const Element& element) {
    soup_.positions = triples<double>(element.find({"x"}), element.find({"y"}), element.find({"z"}));
    if (soup_.positions.size() != element.rows) throw InputError("its vertices have no x, y and z");
    soup_.normals = triples<float>(element.find({"nx", "normal_x"}), element.find({"ny", "normal_y"}),
                                   element.find({"nz", "normal_z"}));
    const Property* u = element.find({"s", "u", "texture_u", "texture_s"});
    for (const auto& uv : triples<float>(u, element.find({"t", "v", "texture_v", "texture_t"}), u))
      soup_.uvs.push_back({uv.x, uv.y});
    soup_.tints = tints_of(element);
    vertex_uvs_ = soup_.uvs.size();
    vertex_tints_ = soup_.tints.size();
  }

  Soup::Corner corner(double index, size_t row) const {
    if (!(index >= 0 && index < static_cast<double>(soup_.positions.size())))
      throw InputError(fmt::format("face {} names vertex {}, of {}", row, index, soup_.positions.size()));
    const auto i = static_cast<uint32_t>(index);
    const auto from = [&](size_t size) { return i < size ? i : Soup::none; };
    return {i, from(soup_.normals.size()), from(vertex_uvs_), from(vertex_tints_)};
  }

  /// -1 starts a new one.
  void strips(std::span<const double> indices, size_t row, uint32_t look) {
    for (size_t i = 0, run = 0; i < indices.size(); ++i) {
      run = indices[i] == -1 ? 0 : run + 1;
      if (run < 3) continue;
      for (const size_t k : {i - 1 - run % 2, i - 2 + run % 2, i}) soup_.corners.push_back(corner(indices[k], row));
      soup_.faces.push_back({3, look});
    }
  }

  /// `uvs` has a pair for each corner, or is ignored.
  void polygon(std::span<const double> indices, std::span<const double> uvs, size_t row, uint32_t look) {
    for (size_t i = 0; i < indices.size(); ++i) {
      soup_.corners.push_back(corner(indices[i], row));
      if (uvs.size() != 2 * indices.size()) continue;
      soup_.corners.back().uv =
          push(soup_.uvs, {static_cast<float>(uvs[2 * i]), static_cast<float>(uvs[2 * i + 1])});
    }
    if (indices.size() < 3) reading_.warn_of_lines();
    soup_.faces.push_back({static_cast<uint32_t>(indices.size()), look});
  }

  uint32_t textured_look(double number) const {
    const bool exists = number >= 0 && number < static_cast<double>(soup_.looks.size());
    return exists && soup_.looks[static_cast<size_t>(number)].color_map ? static_cast<uint32_t>(number)
                                                                        : Soup::none;
  }

  /// A texture comes before the vertices' colours, and they come before the faces', unless they are all alike.
  void faces(const Element& element) {
    const Property* indices = element.find({"vertex_indices", "vertex_index"}, true);
    const Property* uvs = element.find({"texcoord"}, true);
    const Property* texture = element.find({"texnumber"});
    if (element.rows == 0) return;
    if (indices == nullptr) throw InputError("its faces have no vertex_indices");
    const std::span of_vertices = std::span(soup_.tints).first(vertex_tints_);
    const bool plain = std::ranges::adjacent_find(of_vertices, std::not_equal_to<>()) == of_vertices.end();
    const std::vector<Tint> tints = plain ? tints_of(element) : std::vector<Tint>();
    const size_t first_tint = soup_.tints.size();
    soup_.tints.insert(soup_.tints.end(), tints.begin(), tints.end());
    for (size_t row = 0; row < element.rows; ++row) {
      const uint32_t look = textured_look(texture != nullptr ? texture->values[row] : 0);
      const size_t first = soup_.corners.size();
      if (element.name == "tristrips") {
        strips(indices->list(row), row, look);
      } else {
        polygon(indices->list(row), uvs != nullptr ? uvs->list(row) : std::span<const double>(), row, look);
      }
      for (Soup::Corner& made : std::span(soup_.corners).subspan(first)) {
        if (!tints.empty()) made.tint = static_cast<uint32_t>(first_tint + row);
        if (look != Soup::none) made.tint = Soup::none;
      }
    }
  }

  Reading& reading_;
  Soup soup_;
  size_t vertex_uvs_ = 0;
  size_t vertex_tints_ = 0;
};

}  // namespace

Soup read_ply(std::string_view bytes, Reading& reading) {
  return PlyReader(PlyFile(bytes, reading), reading).take();
}

}  // namespace beltrace
