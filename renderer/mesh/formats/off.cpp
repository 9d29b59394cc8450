// Geomview's OFF: [[ST][C][N][4][n]OFF] [dimension] vertices faces edges, the vertices, and the faces.
#include <fmt/format.h>

#include <algorithm>

#include "mesh/formats/oogl.h"
#include "system/text.h"

namespace beltrace {
namespace {

void off_body(OoglReader& reader, VertexLayout layout, std::string_view first_word) {
  Scanner& scanner = reader.scanner;
  const auto word = [&] { return first_word.empty() ? scanner.word() : std::exchange(first_word, {}); };
  const size_t room = scanner.rest().size();
  if (layout.counted) layout.dimension = scanner.below(word(), room, "the dimension");
  if (layout.dimension < 1 || layout.dimension > 3) {
    throw Unsupported(
        fmt::format("line {}: it has {} dimensions; project it to three", scanner.line(), layout.dimension));
  }
  const uint32_t vertex_count = scanner.below(word(), room, "the count of vertices");
  const uint32_t face_count = scanner.below(word(), room, "the count of faces");
  scanner.integer(word());  // The edges.

  const std::vector<Soup::Corner> vertices = reader.vertices(layout, vertex_count, face_count);
  const auto first = static_cast<long>(reader.soup.corners.size());
  std::vector<Soup::Corner>& corners = reader.soup.corners;
  bool any_tint = false;
  for (uint32_t face = 0; face < face_count; ++face) {
    const uint32_t size = scanner.below(word(), room, "a face's count of vertices");
    for (uint32_t i = 0; i < size; ++i)
      corners.push_back(vertices[scanner.below(word(), vertex_count, "a vertex's index")]);
    if (const uint32_t tint = reader.face_tint(); tint != Soup::none) {
      for (Soup::Corner& corner : std::span(corners).last(size)) corner.tint = tint;
      any_tint = true;
    }
    reader.soup.faces.push_back({size});
  }
  for (auto corner = corners.begin() + first; any_tint && corner != corners.end(); ++corner) {
    if (corner->tint == Soup::none) corner->tint = reader.grey_tint();
  }
}

void object(OoglReader& reader) {
  Scanner& scanner = reader.scanner;
  const std::string_view keyword = scanner.word();
  if (keyword.empty()) return;
  if (std::ranges::all_of(keyword, is_digit)) return off_body(reader, {}, keyword);
  std::string_view type = keyword;
  const VertexLayout layout = VertexLayout::take_from(type);
  const auto refuse = [&](std::string_view what) {
    return Unsupported(
        fmt::format("line {}: {} is not supported; save it as a plain OFF", scanner.line(), quote(what)));
  };
  if (!type.starts_with("OFF")) throw refuse(keyword);
  if (Scanner(scanner).word() == "BINARY") throw refuse("BINARY");
  off_body(reader, layout, type.substr(3));  // ModelNet's files have no space before the first count.
}

}  // namespace

Soup read_off(std::string_view bytes, Reading& reading) {
  std::string storage;
  OoglReader reader(narrow_text(bytes, storage), reading);
  object(reader);
  if (reader.scanner.more())
    reader.scanner.warn("this is past the last face that the header counts, and is left out");
  if (std::ranges::any_of(reader.soup.faces, [](const Soup::Face& face) { return face.size < 3; }))
    reading.warn_of_lines();
  return std::move(reader.soup);
}

}  // namespace beltrace
