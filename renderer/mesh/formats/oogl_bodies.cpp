#include <fmt/format.h>

#include <algorithm>

#include "mesh/formats/oogl.h"
#include "system/text.h"

namespace beltrace {
namespace {

/// A count, that many indices, and perhaps a colour. Returns the count.
uint32_t indexed_corners(OoglReader& reader, std::span<const Soup::Corner> vertices,
                         std::vector<Soup::Corner>& corners) {
  Scanner& scanner = reader.scanner;
  const uint32_t size = reader.count("a face's count of vertices");
  for (uint32_t i = 0; i < size; ++i)
    corners.push_back(vertices[scanner.below(scanner.word(), vertices.size(), "a vertex's index")]);
  if (const uint32_t tint = reader.face_tint(); tint != Soup::none) {
    for (Soup::Corner& corner : std::span(corners).last(size)) corner.tint = tint;
  }
  return size;
}

bool has_tint(const Soup::Corner& corner) { return corner.tint != Soup::none; }

void fill_with_grey(OoglReader& reader, std::span<Soup::Corner> corners) {
  if (std::ranges::none_of(corners, has_tint)) return;
  for (Soup::Corner& corner : corners) {
    if (!has_tint(corner)) corner.tint = reader.grey_tint();
  }
}

/// vertices faces edges, the vertices, and the faces.
void off_body(OoglReader& reader, const OoglKeyword& keyword) {
  const uint32_t vertex_count = reader.count("the count of vertices", keyword.counted ? "" : keyword.rest);
  const uint32_t face_count = reader.count("the count of faces");
  reader.scanner.integer(reader.scanner.word());
  const std::vector<Soup::Corner> vertices = reader.vertices(keyword, vertex_count, face_count);
  for (uint32_t face = 0; face < face_count; ++face) {
    reader.soup.faces.push_back({indexed_corners(reader, vertices, reader.soup.corners)});
    if (reader.soup.faces.back().size < 3) reader.reading.warn_of_lines();
  }
}

/// vertices lines, the vertices, and the lines.
void skel_body(OoglReader& reader, const OoglKeyword& keyword) {
  const uint32_t vertex_count = reader.count("the count of vertices");
  const uint32_t line_count = reader.count("the count of lines");
  const std::vector<Soup::Corner> vertices = reader.vertices(keyword, vertex_count);
  for (uint32_t line = 0; line < line_count; ++line)
    reader.soup.lines.push_back({indexed_corners(reader, vertices, reader.soup.line_corners)});
}

/// The object's colours if it has any, columns rows, and the vertices.
void mesh_body(OoglReader& reader, const OoglKeyword& keyword) {
  const uint32_t whole = keyword.object_tints > 0 ? reader.tint(keyword.object_tints > 1) : Soup::none;
  const size_t columns = reader.count("the count of columns");
  const size_t rows = reader.count("the count of rows");
  if (columns * rows > reader.scanner.rest().size())
    reader.scanner.fail(fmt::format("{} by {} vertices are more than the file holds", columns, rows));
  std::vector<Soup::Corner> grid = reader.vertices(keyword, columns * rows);
  Soup& soup = reader.soup;
  for (size_t k = 0; k < grid.size(); ++k) {
    const size_t row = k / columns;
    if (keyword.heights)
      soup.positions[grid[k].position] += Vec{static_cast<double>(k % columns), static_cast<double>(row), 0};
    if (!has_tint(grid[k])) grid[k].tint = whole;
  }
  // With no coordinates of its own for a texture, it has one copy across it.
  const size_t across = columns + (keyword.wraps_u ? 1 : 0);
  const size_t up = rows + (keyword.wraps_v ? 1 : 0);
  if (grid.empty() || across < 2 || up < 2) return;
  const size_t first_uv = soup.uvs.size();
  for (size_t k = 0; k < across * up && keyword.uvs == 0; ++k) {
    const size_t row = k / across;
    soup.uvs.push_back({static_cast<float>(k % across) / static_cast<float>(across - 1),
                        static_cast<float>(row) / static_cast<float>(up - 1)});
  }
  for (size_t j = 0; j + 1 < up; ++j) {
    for (size_t i = 0; i + 1 < across; ++i) {
      for (const auto& [u, v] : {std::pair{i, j}, {i + 1, j}, {i + 1, j + 1}, {i, j + 1}}) {
        soup.corners.push_back(grid[v % rows * columns + u % columns]);
        if (keyword.uvs == 0) soup.corners.back().uv = static_cast<uint32_t>(first_uv + v * across + u);
      }
      soup.faces.push_back({4});
    }
  }
}

/// Four vertices to a face, for as long as numbers follow.
void quad_body(OoglReader& reader, const OoglKeyword& keyword) {
  Scanner& scanner = reader.scanner;
  while (scanner.more() && std::string_view("0123456789+-.").find(scanner.rest()[0]) != std::string_view::npos &&
         OoglKeyword::of(Scanner(scanner).word()).type.empty()) {
    for (const Soup::Corner& corner : reader.vertices(keyword, 4)) reader.soup.corners.push_back(corner);
    reader.soup.faces.push_back({4});
  }
}

/// lines vertices colours, each line's count of vertices, each one's count of colours, the vertices, and the
/// colours.
void vect_body(OoglReader& reader, const OoglKeyword& keyword) {
  Scanner& scanner = reader.scanner;
  std::vector<int64_t> sizes(reader.count("the count of lines"));
  const uint32_t vertex_count = reader.count("the count of vertices");
  const uint32_t tint_count = reader.count("the count of colours");
  int64_t vertices_left = vertex_count;
  int64_t tints_left = tint_count;
  for (int64_t& size : sizes) {
    size = scanner.integer(scanner.word());
    if (size < -vertices_left || size > vertices_left)
      scanner.fail("the lines have more vertices than the header counts");
    vertices_left -= abs(size);
  }
  std::vector<uint32_t> tints_of;
  for (const int64_t size : sizes) {
    tints_left -= tints_of.emplace_back(reader.count("a line's count of colours"));
    if (tints_of.back() > 1 && tints_of.back() != abs(size))
      scanner.fail("a line has no colour, one, or one for each vertex");
  }
  if (vertices_left != 0 || tints_left != 0)
    scanner.fail("the lines' counts of vertices and colours do not add up to the header's");

  const std::vector<Soup::Corner> vertices = reader.vertices(keyword, vertex_count);
  std::vector<Soup::Corner>& corners = reader.soup.line_corners;
  auto next = vertices.begin();
  uint32_t tint = Soup::none;
  for (size_t line = 0; line < sizes.size(); ++line) {
    const size_t first = corners.size();
    for (int64_t i = 0; i < abs(sizes[line]); ++i) {
      if (i < tints_of[line]) tint = reader.tint();
      corners.emplace_back(*next++).tint = tint;
    }
    if (sizes[line] == 0 && tints_of[line] > 0) tint = reader.tint();
    if (sizes[line] < 0) corners.push_back(corners[first]);
    reader.soup.lines.push_back({static_cast<uint32_t>(corners.size() - first)});
  }
}

}  // namespace

void OoglReader::body(OoglKeyword keyword) {
  if (Scanner ahead = scanner; ahead.word() == "BINARY")
    throw Unsupported(fmt::format("{}: 'BINARY' is not supported; save it as text", ahead.place()));
  if (keyword.counted) keyword.dimension = count("the dimension", keyword.rest);
  if (keyword.dimension < 1 || keyword.dimension > (reading.in_four_dimensions() ? 4U : 3U)) {
    throw Unsupported(fmt::format("{}: it has {} dimensions; {}", scanner.place(), keyword.dimension,
                                  keyword.dimension == 4 ? "give the node `view4: {}` to project it to three"
                                                         : "project it to three or four"));
  }
  const auto [first_face, first_corner, first_line_corner] =
      std::tuple{soup.faces.size(), soup.corners.size(), soup.line_corners.size()};
  const std::map<std::string_view, void (*)(OoglReader&, const OoglKeyword&)> types{
      {"OFF", off_body},   {"MESH", mesh_body}, {"QUAD", quad_body},
      {"POLY", quad_body}, {"SKEL", skel_body}, {"VECT", vect_body}};
  types.at(keyword.type)(*this, keyword);

  fill_with_grey(*this, std::span(soup.corners).subspan(first_corner));
  fill_with_grey(*this, std::span(soup.line_corners).subspan(first_line_corner));
  // Objects with colours are set apart from those without, which take the scene's.
  if (soup.corners.size() == first_corner || !has_tint(soup.corners.back())) return;
  soup.looks.resize(1);
  for (Soup::Face& face : std::span(soup.faces).subspan(first_face)) face.look = 0;
}

}  // namespace beltrace
