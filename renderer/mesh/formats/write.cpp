#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "beltrace/error.h"
#include "math/srgb.h"
#include "mesh/formats/write.h"
#include "system/bytes.h"

namespace beltrace {
namespace {

const auto& writers() {
  static const std::map<std::string, void (*)(const fs::path&, std::span<const NamedSoup>)> table{
      {"ply", write_ply}, {"obj", write_obj}, {"stl", write_stl}, {"gltf", write_gltf}, {"glb", write_gltf}};
  return table;
}

void append_floats(std::string& bytes, const Vec& v) {
  for (int i = 0; i < 3; ++i) append_number(bytes, static_cast<float>(v[i]));
}

bool any_needs_doubles(std::span<const NamedSoup> objects) {
  return std::ranges::any_of(objects, needs_doubles, &NamedSoup::soup);
}

Vec unit_normal(const std::array<Vec, 3>& p) {
  const Vec area = cross(p[1] - p[0], p[2] - p[0]);
  return length(area) > 0 ? normalize(area) : area;
}

std::string stl_text(std::span<const NamedSoup> objects) {
  std::string text = "solid beltrace\n";
  for (const auto& [name, soup] : objects) {
    for (size_t i = 0; i < soup.corners.size(); i += 3) {
      std::array<Vec, 3> p;
      for (size_t k = 0; k < 3; ++k) p[k] = soup.positions[soup.corners[i + k].position];
      const Vec normal = unit_normal(p);
      text += fmt::format("facet normal {:.6f} {:.6f} {:.6f}\nouter loop\n", normal.x, normal.y, normal.z);
      for (const auto& [x, y, z] : p) text += fmt::format("vertex {} {} {}\n", x, y, z);
      text += "endloop\nendfacet\n";
    }
  }
  return text + "endsolid beltrace\n";
}

/// PLY has no materials, so glass is shown as faint, and what glows as its glow.
Tint shown_in_ply(const Look& look) {
  const bool clear = look.kind == Look::Kind::glass || look.kind == Look::Kind::pane;
  return {(look.color + look.glow / max(largest(look.glow), 1)).as<float>(),
          static_cast<float>(look.opacity * (clear ? 0.15 : 1))};
}

}  // namespace

bool needs_doubles(const Soup& soup) {
  Bounds bounds;
  for (const Vec& p : soup.positions) bounds.include(p);
  return !bounds.empty() &&
         largest(max(abs(bounds.low), abs(bounds.high))) > 256 * largest(bounds.high - bounds.low);
}

ColoredMesh::ColoredMesh(Soup source, Tint (*shown)(const Look&))
    : soup(std::move(source)), levels(soup.positions.size()) {
  const auto levels_of = [&](const Soup::Corner& corner, uint32_t look) {
    const Tint base = shown(soup.looks[look]);
    const Tint tint = corner.tint != Soup::none ? soup.tints[corner.tint] : Tint();
    const auto [r, g, b] = (to_srgb((base.color * tint.color).as<double>()) * 255 + splat(0.5)).as<uint8_t>();
    return Levels{r, g, b, static_cast<uint8_t>(std::lround(255 * base.alpha * tint.alpha))};
  };
  const double precision = needs_doubles(soup) ? 1e-15 : 5e-7;
  std::vector<bool> taken(soup.positions.size());
  for (size_t i = 0, count = soup.corners.size(); i < count; ++i) {
    const uint32_t look = soup.faces[i / 3].look;
    const Soup::Corner a = soup.corners[i];
    const Levels wanted = levels_of(a, look);
    if (!taken[a.position]) levels[a.position] = wanted;
    taken[a.position] = true;
    if (std::ranges::equal(wanted, levels[a.position], [](int p, int q) { return abs(p - q) <= 1; })) continue;
    const Soup::Corner b = soup.corners[i / 3 * 3 + (i + 1) % 3];
    const Soup::Corner c = soup.corners[i / 3 * 3 + (i + 2) % 3];
    const Vec corner = soup.positions[a.position];
    const Vec inside = mix(corner, (soup.positions[b.position] + soup.positions[c.position]) / 2, 0.005);
    if (largest(abs(inside - corner)) < precision * largest(abs(corner)))
      continue;  // The file could not part them.
    Soup::Corner& inset = soup.corners[i];
    inset.position = push(soup.positions, inside);
    levels.push_back(wanted);
    soup.corners.insert(soup.corners.end(), {a, b, inset, c, a, inset});
    soup.faces.insert(soup.faces.end(), 2, {3, look});
  }
}

void write_ply(const fs::path& path, std::span<const NamedSoup> objects) {
  std::string vertices;
  std::string faces;
  size_t vertex_count = 0;
  size_t face_count = 0;
  const bool in_doubles = any_needs_doubles(objects);
  for (const NamedSoup& named : objects) {
    const ColoredMesh mesh(named.soup, shown_in_ply);
    for (size_t i = 0; i < mesh.levels.size(); ++i) {
      for (int axis = 0; axis < 3 && in_doubles; ++axis) append_number(vertices, mesh.soup.positions[i][axis]);
      if (!in_doubles) append_floats(vertices, mesh.soup.positions[i]);
      vertices.append(mesh.levels[i].begin(), mesh.levels[i].end());
    }
    for (size_t i = 0; i < mesh.soup.corners.size(); ++i) {
      if (i % 3 == 0) faces += '\3';
      append_number(faces, static_cast<int32_t>(vertex_count + mesh.soup.corners[i].position));
    }
    vertex_count += mesh.levels.size();
    face_count += mesh.soup.faces.size();
  }
  // Some readers would take a first byte of line feed for the header's. This moves one vertex by its last bit.
  if (vertices.starts_with('\n')) ++vertices[0];
  write_file(path,
             fmt::format("ply\nformat binary_little_endian 1.0\ncomment beltrace\nelement vertex {0}\n"
                         "property {2} x\nproperty {2} y\nproperty {2} z\n"
                         "property uchar red\nproperty uchar green\nproperty uchar blue\nproperty uchar alpha\n"
                         "element face {1}\nproperty list uchar int vertex_index\nend_header\n",
                         vertex_count, face_count, in_doubles ? "double" : "float") +
                 vertices + faces);
}

void write_stl(const fs::path& path, std::span<const NamedSoup> objects) {
  if (any_needs_doubles(objects)) return write_file(path, stl_text(objects));
  std::string facets;
  uint32_t count = 0;
  for (const auto& [name, soup] : objects) {
    for (size_t i = 0; i < soup.corners.size(); i += 3, ++count) {
      std::array<Vec, 3> p;
      for (size_t k = 0; k < 3; ++k) p[k] = soup.positions[soup.corners[i + k].position].as<float>().as<double>();
      for (const Vec& v : {unit_normal(p), p[0], p[1], p[2]}) append_floats(facets, v);
      append_number<uint16_t>(facets, 0);
    }
  }
  std::string header = fmt::format("{:80}", "beltrace");
  append_number(header, count);
  write_file(path, header + facets);
}

void require_mesh_name(const fs::path& path) {
  if (writers().contains(extension_of(path))) return;
  throw InputError(path.string() + ": unknown mesh format; end the name in .ply, .obj, .stl, .gltf or .glb");
}

bool holds_colors(const fs::path& path) { return extension_of(path) != "stl"; }

void write_meshes(const fs::path& path, std::span<const NamedSoup> objects) {
  require_mesh_name(path);
  writers().at(extension_of(path))(path, objects);
}

}  // namespace beltrace
