#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "mesh/formats/write.h"

namespace beltrace {
namespace {

/// OBJ has no quoting.
std::string bare(std::string name, std::string_view unsafe) {
  std::ranges::replace_if(
      name, [&](unsigned char c) { return c < ' ' || unsafe.find(c) != std::string_view::npos; }, '_');
  return name;
}

std::string triple(const Vec& v) {
  const auto [x, y, z] = v.as<float>();
  return fmt::format("{} {} {}", x, y, z);
}

/// `tint` is the mean of its faces', for programs that show no vertex colours.
std::string material(const Look& look, const Color& tint) {
  const bool clear = look.kind == Look::Kind::glass || look.kind == Look::Kind::pane;
  const bool matte = look.kind == Look::Kind::matte || look.kind == Look::Kind::unlit;
  const Color color = look.color * tint;
  // Ns is the roughness as Blender reckons it.
  return fmt::format("Kd {}\nKs {}\nKe {}\nNs {:g}\nNi {:g}\nd {:g}\nPr {:g}\nPm {:g}\nillum {}\n{}", triple(color),
                     triple(splat(matte ? 0.0 : 0.5)), triple(look.kind == Look::Kind::unlit ? color : look.glow),
                     1000 * square(1 - look.roughness), look.kind == Look::Kind::pane ? 1 : look.ior, look.opacity,
                     look.roughness, look.metallic,
                     clear   ? 7
                     : matte ? 1
                             : 2,
                     clear ? "Tf " + triple(color) + "\n" : "");
}

class ObjWriter {
 public:
  void add(const std::string& name, const Soup& soup, std::span<const ColoredMesh::Levels> levels) {
    obj += fmt::format("o {0}\ng {0}\n", bare(name, " \\#").substr(0, 200));
    const bool in_doubles = needs_doubles(soup);
    for (size_t i = 0; i < soup.positions.size(); ++i) {
      const Vec& p = soup.positions[i];
      obj += "v " + (in_doubles ? fmt::format("{} {} {}", p.x, p.y, p.z) : triple(p));
      for (size_t c = 0; c < 3 && !levels.empty(); ++c) obj += fmt::format(" {:.5g}", levels[i][c] / 255.0);
      obj += '\n';
    }
    std::vector<std::string> faces(soup.looks.size());
    std::vector<std::pair<Color, double>> tints(soup.looks.size());
    for (size_t i = 0; i < soup.corners.size(); ++i) {
      const Soup::Corner& corner = soup.corners[i];
      const uint32_t look = soup.faces[i / 3].look;
      faces[look] += fmt::format("{} {}//{}{}", i % 3 == 0 ? "f" : "", positions_ + corner.position + 1,
                                 normal(soup.normals[corner.normal]), i % 3 == 2 ? "\n" : "");
      tints[look].first += corner.tint != Soup::none ? soup.tints[corner.tint].color.as<double>() : splat(1.0);
      ++tints[look].second;
    }
    for (size_t look = 0; look < faces.size(); ++look) {
      if (faces[look].empty()) continue;
      const std::string text = material(soup.looks[look], tints[look].first / tints[look].second);
      const auto [entry, added] = materials_.try_emplace(text, materials_.size() + 1);
      if (added) mtl += fmt::format("newmtl material_{}\n{}\n", entry->second, text);
      obj += fmt::format("usemtl material_{}\n{}", entry->second, faces[look]);
    }
    positions_ += soup.positions.size();
  }

  std::string obj, mtl;

 private:
  size_t normal(const Vec3<float>& n) {
    const auto [entry, added] =
        normals_.try_emplace(fmt::format("vn {:.5f} {:.5f} {:.5f}\n", n.x, n.y, n.z), normals_.size() + 1);
    if (added) obj += entry->first;
    return entry->second;
  }

  size_t positions_ = 0;
  std::unordered_map<std::string, size_t> normals_, materials_;  ///< Their numbers, by their text.
};

}  // namespace

void write_obj(const fs::path& path, std::span<const NamedSoup> objects) {
  const std::string library = bare(path.stem().string(), "\\") + ".mtl";
  ObjWriter writer;
  writer.obj = "mtllib " + library + "\n";
  // Readers want colours on every vertex, or on none.
  const bool tinted =
      std::ranges::any_of(objects, [](const NamedSoup& named) { return !named.soup.tints.empty(); });
  for (const auto& [name, soup] : objects) {
    if (tinted) {
      const ColoredMesh mesh(soup, [](const Look& look) { return Tint{look.color.as<float>()}; });
      writer.add(name, mesh.soup, mesh.levels);
    } else {
      writer.add(name, soup, {});
    }
  }
  write_file(folder_of(path) / library, writer.mtl);
  write_file(path, writer.obj);
}

}  // namespace beltrace
