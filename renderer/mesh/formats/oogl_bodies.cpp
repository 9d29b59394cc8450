#include <fmt/format.h>

#include <algorithm>

#include "mesh/formats/oogl.h"
#include "system/text.h"

namespace beltrace {
namespace {

bool has_tint(const Soup::Corner& corner) { return corner.tint != Soup::none; }

void fill_with(uint32_t tint, std::span<Soup::Corner> corners) {
  for (Soup::Corner& corner : corners) corner.tint = has_tint(corner) ? corner.tint : tint;
}

Soup::Corner indexed_corner(Scanner& scanner, std::span<const Soup::Corner> vertices) {
  return vertices[scanner.below(scanner.word(), vertices.size(), "a vertex's index")];
}

/// A count, that many indices, and perhaps a colour. Returns the count. Meshview's colours for a face give way to
/// its vertices', and Geomview's do not.
uint32_t indexed_corners(OoglReader& reader, const OoglKeyword& keyword, std::span<const Soup::Corner> vertices,
                         std::vector<Soup::Corner>& corners) {
  const uint32_t size = reader.count("a face's count of vertices");
  for (uint32_t i = 0; i < size; ++i) corners.push_back(indexed_corner(reader.scanner, vertices));
  if (keyword.face_tints > 0) {
    fill_with(reader.tint(keyword.face_tints > 1), std::span(corners).last(size));
  } else if (const uint32_t tint = reader.face_tint(); tint != Soup::none) {
    for (Soup::Corner& corner : std::span(corners).last(size)) corner.tint = tint;
  }
  return size;
}

void add_line(Soup& soup, std::span<const Soup::Corner> corners) {
  soup.line_corners.insert(soup.line_corners.end(), corners.begin(), corners.end());
  soup.lines.push_back({static_cast<uint32_t>(corners.size())});
}

void add_dots(Soup& soup, std::span<const Soup::Corner> corners) {
  for (const Soup::Corner& corner : corners) add_line(soup, {&corner, 1});
}

/// vertices faces edges, the vertices, and the faces. Stella4D and Miratope count cells too, and list them last.
void off_body(OoglReader& reader, const OoglKeyword& keyword) {
  Scanner& scanner = reader.scanner;
  const uint32_t vertex_count = reader.count("the count of vertices", keyword.counted ? "" : keyword.rest);
  const uint32_t face_count = reader.count("the count of faces");
  scanner.integer(scanner.word());
  const bool has_cells = keyword.coordinates() == 4 && Scanner(scanner).skip_line() == 1;
  const uint32_t cell_count = has_cells ? reader.count("the count of cells") : 0;
  if (has_cells && !reader.reading.in_four_dimensions())
    throw Unsupported(
        fmt::format("{}: it has cells, and so four dimensions; give the node `view4: {{}}`", scanner.place()));

  const std::vector<Soup::Corner> vertices = reader.vertices(keyword, vertex_count, face_count);
  if (face_count == 0) add_dots(reader.soup, vertices);
  for (uint32_t face = 0; face < face_count; ++face) {
    reader.soup.faces.push_back({indexed_corners(reader, keyword, vertices, reader.soup.corners)});
    if (reader.soup.faces.back().size < 3) reader.reading.warn_of_lines();
  }
  for (uint32_t cell = 0; cell < cell_count; ++cell) {
    for (uint32_t left = reader.count("a cell's count of faces"); left > 0; --left)
      scanner.below(scanner.word(), face_count, "a face's index");
    scanner.skip_line();
  }
}

/// A count, and the vertices.
void dot_body(OoglReader& reader, const OoglKeyword& keyword) {
  add_dots(reader.soup, reader.vertices(keyword, reader.count("the count of dots")));
}

/// vertices segments, the vertices, and for a LINE each segment's two indices.
void line_body(OoglReader& reader, const OoglKeyword& keyword) {
  const uint32_t vertex_count = reader.count("the count of vertices");
  const uint32_t segment_count = reader.count("the count of lines");
  std::vector<Soup::Corner> vertices = reader.vertices(keyword, vertex_count);
  if (keyword.type == "LINE_LOOP" && !vertices.empty()) vertices.push_back(vertices[0]);
  if (keyword.type != "LINE") return add_line(reader.soup, vertices);
  for (uint32_t i = 0; i < segment_count; ++i)
    add_line(reader.soup,
             std::array{indexed_corner(reader.scanner, vertices), indexed_corner(reader.scanner, vertices)});
}

/// vertices lines, the vertices, and the lines.
void skel_body(OoglReader& reader, const OoglKeyword& keyword) {
  const uint32_t vertex_count = reader.count("the count of vertices");
  const uint32_t line_count = reader.count("the count of lines");
  const std::vector<Soup::Corner> vertices = reader.vertices(keyword, vertex_count);
  for (uint32_t line = 0; line < line_count; ++line)
    reader.soup.lines.push_back({indexed_corners(reader, keyword, vertices, reader.soup.line_corners)});
}

/// Whether its faces are too thin to see. Meshview's files draw curves as such grids.
bool has_no_area(const Soup& soup, std::span<const Soup::Corner> grid, size_t columns) {
  const auto at = [&](size_t k) { return soup.point(grid[k].position); };
  double size = 0, area = 0;
  for (size_t k = 0; k < grid.size(); ++k) {
    size = max(length(at(k) - at(0)), size);
    if (k < columns || k % columns == 0) continue;
    const Quaternion a = at(k) - at(k - columns - 1), b = at(k - 1) - at(k - columns);
    area += std::sqrt(max(dot(a, a) * dot(b, b) - square(dot(a, b)), 0)) / 2;
  }
  return area <= 1e-5 * size * size;
}

void add_grid_lines(Soup& soup, std::span<const Soup::Corner> grid, size_t columns, const OoglKeyword& keyword) {
  const auto add = [&](size_t first, size_t step, size_t count, bool wraps) {
    std::vector<Soup::Corner> line;
    for (size_t i = 0; i < count + (wraps ? 1 : 0); ++i) line.push_back(grid[first + i % count * step]);
    if (count > 1 || grid.size() == 1) add_line(soup, line);
  };
  const size_t rows = grid.size() / columns;
  for (size_t row = 0; row < rows; ++row) add(row * columns, 1, columns, keyword.wraps_u);
  for (size_t column = 0; column < columns; ++column) add(column, columns, rows, keyword.wraps_v);
}

/// columns rows, and the vertices.
void mesh_body(OoglReader& reader, const OoglKeyword& keyword) {
  const size_t columns = reader.count("the count of columns");
  const size_t rows = reader.count("the count of rows");
  if (columns * rows > reader.scanner.rest().size())
    reader.scanner.fail(fmt::format("{} by {} vertices are more than the file holds", columns, rows));
  const std::vector<Soup::Corner> grid = reader.vertices(keyword, columns * rows);
  Soup& soup = reader.soup;
  for (size_t k = 0; k < grid.size() && keyword.heights; ++k) {
    const size_t row = k / columns;
    soup.positions[grid[k].position] += Vec{static_cast<double>(k % columns), static_cast<double>(row), 0};
  }
  if (grid.empty()) return;
  if (has_no_area(soup, grid, columns)) return add_grid_lines(soup, grid, columns, keyword);
  // With no coordinates of its own for a texture, it has one copy across it.
  const size_t across = columns + (keyword.wraps_u ? 1 : 0);
  const size_t up = rows + (keyword.wraps_v ? 1 : 0);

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
  const uint32_t whole = keyword.object_tints > 0 ? tint(keyword.object_tints > 1) : Soup::none;
  constexpr double usual_points = 4;
  const double points = keyword.sized ? number() : usual_points;
  if (!(points >= 0 && points <= 1000)) scanner.fail("the size is in points, from 0 to 1000");
  if (keyword.counted) keyword.dimension = count("the dimension", keyword.rest);
  if (keyword.dimension < 1 || keyword.dimension > (reading.in_four_dimensions() ? 4U : 3U)) {
    throw Unsupported(fmt::format("{}: it has {} dimensions; {}", scanner.place(), keyword.dimension,
                                  keyword.dimension == 4 ? "give the node `view4: {}` to project it to three"
                                                         : "project it to three or four"));
  }
  const auto [first_face, first_corner, first_line, first_line_corner] =
      std::tuple{soup.faces.size(), soup.corners.size(), soup.lines.size(), soup.line_corners.size()};
  const std::map<std::string_view, void (*)(OoglReader&, const OoglKeyword&)> types{
      {"OFF", off_body},   {"MESH", mesh_body}, {"QUAD", quad_body}, {"POLY", quad_body},
      {"SKEL", skel_body}, {"VECT", vect_body}, {"DOT", dot_body},   {"LINE", line_body}};
  types.at(keyword.type.substr(0, 4))(*this, keyword);

  for (Soup::Line& line : std::span(soup.lines).subspan(first_line))
    line.weight = static_cast<float>(max(points, 1) / usual_points);
  for (const auto corners :
       {std::span(soup.corners).subspan(first_corner), std::span(soup.line_corners).subspan(first_line_corner)}) {
    fill_with(whole, corners);
    if (std::ranges::any_of(corners, has_tint) && !std::ranges::all_of(corners, has_tint))
      fill_with(grey_tint(), corners);
  }
  // Objects with colours are set apart from those without, which take the scene's.
  if (soup.corners.size() == first_corner || !has_tint(soup.corners.back())) return;
  soup.looks.resize(1);
  for (Soup::Face& face : std::span(soup.faces).subspan(first_face)) face.look = 0;
}

}  // namespace beltrace
