// Grids and meshes, by the plainest arithmetic: each sample's own weight, and every triangle in turn.
#include <fmt/format.h>

#include "soak/generator.h"

namespace model {
namespace {

/// Keys' kernel, or the tent.
double weight_at(double offset, bool is_cubic) {
  const double s = std::abs(offset);
  if (!is_cubic) return std::max(1 - s, 0.0);
  return s < 1 ? 1.5 * s * s * s - 2.5 * s * s + 1 : s < 2 ? -0.5 * s * s * s + 2.5 * s * s - 4 * s + 2 : 0;
}

struct Table {
  using Index = std::array<int, 3>;

  Index count;
  bool is_cubic, is_periodic;
  std::vector<double> values{};

  double sample(Index at) const {
    for (size_t axis = 0; axis < 3; ++axis) {
      const int n = count[axis], i = at[axis];
      if (is_periodic) at[axis] = (i % n + n) % n;
      if (is_periodic || (i >= 0 && i < n)) continue;
      const auto inward = [&](int steps) {
        Index other = at;
        other[axis] = i < 0 ? i + steps : i - steps;
        return sample(other);
      };
      return 3 * inward(1) - 3 * inward(2) + inward(3);
    }
    return values[(at[0] * count[1] + at[1]) * count[2] + at[2]];
  }

  double at(Point p) const {
    const Index low{static_cast<int>(std::floor(p.x)), static_cast<int>(std::floor(p.y)),
                    static_cast<int>(std::floor(p.z))};
    double sum = 0;
    for (int n = 0; n < 64; ++n) {
      const Index i{low[0] - 1 + n % 4, low[1] - 1 + n / 4 % 4, low[2] - 1 + n / 16};
      const double weight =
          weight_at(p.x - i[0], is_cubic) * weight_at(p.y - i[1], is_cubic) * weight_at(p.z - i[2], is_cubic);
      if (weight != 0) sum += weight * sample(i);
    }
    return sum;
  }
};

/// Waves, with noise on them; or those as a mask; or those with a range of several decades. 0 is a level of all.
std::function<double(Point)> random_data(Dice& dice) {
  const Point a = dice.direction() * dice.between(0.2, 1.5), b = dice.direction() * dice.between(0.2, 1.5);
  const double noise = dice.chance(0.5) ? 0 : dice.decades(-2, 0.5), lift = dice.between(-0.5, 1);
  return [=, &dice, kind = dice.below(4)](Point p) {
    const double wave = std::sin(inner(a, p)) + std::cos(inner(b, p)) + lift + noise * dice.between(-1, 1);
    return kind == 0 ? (wave < 0 ? -0.4 : 0.6) : kind == 1 ? std::exp(2 * wave / (1 + noise)) - 1 : wave;
  };
}

using Face = std::array<Point, 3>;

Point nearest_on_edge(Point p, Point a, Point b) {
  return a + (b - a) * std::clamp(inner(p - a, b - a) / inner(b - a, b - a), 0.0, 1.0);
}

/// The sign is by the solid angles, of van Oosterom and Strackee.
double from_faces(Point p, const std::vector<Face>& faces) {
  double least = 1e300, angle = 0;
  for (const auto& [a, b, c] : faces) {
    const Point normal = unit(outer(b - a, c - a));
    const bool is_over = inner(outer(b - a, p - a), normal) > 0 && inner(outer(c - b, p - b), normal) > 0 &&
                         inner(outer(a - c, p - c), normal) > 0;
    least = std::min({least, is_over ? std::abs(inner(p - a, normal)) : least, norm(p - nearest_on_edge(p, a, b)),
                      norm(p - nearest_on_edge(p, b, c)), norm(p - nearest_on_edge(p, c, a))});
    const Point u = unit(a - p), v = unit(b - p), w = unit(c - p);
    angle += 2 * std::atan2(inner(u, outer(v, w)), 1 + inner(u, v) + inner(v, w) + inner(w, u));
  }
  return angle > 2 * pi ? -least : least;
}

/// An octahedron, divided or not, with each vertex at a distance of its own.
std::vector<Face> random_star(Dice& dice) {
  const Point waves = dice.in_cube() * 9, stretch{dice.between(0.5, 1), dice.between(0.5, 1), dice.between(0.5, 1)};
  const auto out = [&, depth = dice.between(0, 0.3)](Point p) {
    return unit(p) * stretch * (0.65 + depth * std::sin(inner(waves, p)));
  };
  const bool is_divided = dice.chance(0.7);
  std::vector<Face> faces;
  for (int octant = 0; octant < 8; ++octant) {
    Point a{octant % 2 == 0 ? 1.0 : -1.0, 0, 0}, b{0, octant / 2 % 2 == 0 ? 1.0 : -1.0, 0};
    const Point c{0, 0, octant / 4 == 0 ? 1.0 : -1.0};
    if (inner(a, outer(b, c)) < 0) std::swap(a, b);
    const std::vector<Face> own =
        is_divided
            ? std::vector<Face>{{a, a + b, a + c}, {b, b + c, a + b}, {c, a + c, b + c}, {a + b, b + c, a + c}}
            : std::vector<Face>{{a, b, c}};
    for (const auto& [p, q, r] : own) faces.push_back({out(p), out(q), out(r)});
  }
  return faces;
}

}  // namespace

Solid random_grid(Dice& dice) {
  const auto side = [&] { return 3 + static_cast<int>(dice.below(dice.chance(0.3) ? 22 : 8)); };
  Table table{{side(), side(), side()}, dice.chance(0.5), dice.chance(0.3)};
  const auto [nx, ny, nz] = table.count;
  const double unit_of_data = dice.chance(0.7) ? 1 : dice.decades(-25, 25), level = dice.chance(0.5) ? 0
                                                                                    : dice.chance(0.5)
                                                                                        ? dice.between(-3, 3)
                                                                                        : dice.decades(6, 9);
  const auto data = random_data(dice);
  std::string values;
  for (int n = 0; n < nx * ny * nz; ++n) {
    const int i = n / (ny * nz), j = n / nz % ny, k = n % nz;
    table.values.push_back(data({1.0 * i, 1.0 * j, 1.0 * k}));
    values += fmt::format("{}{}{}{}", n == 0 ? "" : ", ",
                          k > 0   ? ""
                          : j > 0 ? "["
                                  : "[[",
                          (table.values.back() + level) * unit_of_data,
                          k < nz - 1   ? ""
                          : j < ny - 1 ? "]"
                                       : "]]");
  }
  const double last = table.is_periodic ? 0 : 1, skew = dice.chance(0.5) ? 0 : 0.3;
  const Point cells{nx - last, ny - last, nz - last};
  const Matrix edges{Point{1, 0, 0} + dice.in_cube() * skew,
                     Point{0, dice.chance(0.2) ? -1.0 : 1.0, 0} + dice.in_cube() * skew,
                     Point{0, 0, dice.between(0.7, 1.3)} + dice.in_cube() * (skew / 2)};
  const auto text_of = [](Point p) { return fmt::format("[{}, {}, {}]", p.x, p.y, p.z); };
  const std::string name = fmt::format("g{}", dice.below(1'000'000'000));
  const double ball = table.is_periodic && dice.chance(0.5) ? dice.between(0.6, 1.2) : 0;
  const Matrix across = Matrix{outer(edges.y, edges.z), outer(edges.z, edges.x), outer(edges.x, edges.y)};
  const double volume = inner(edges.x, across.x);
  const auto shape = [=](Point p) {
    const Point u = across.transposed()(p) * (1 / volume);  // From -1/2 to 1/2.
    const auto beyond = [&](double along, Point normal) {
      return (std::abs(along) - 0.5) * std::abs(volume) / norm(normal);
    };
    const double cut =
        ball > 0 ? norm(p) - ball : std::max({beyond(u.x, across.x), beyond(u.y, across.y), beyond(u.z, across.z)});
    const double f = cut <= 0.02 ? 0.1 * table.at((u + Point{0.5, 0.5, 0.5}) * cells) : cut;
    return Sample{std::max(f, cut), cut > f ? 1 : 0};
  };
  const auto sizes = [](Point p) { return Point{std::abs(p.x), std::abs(p.y), std::abs(p.z)}; };
  return {.keys = fmt::format("type: formula, f: '{} < {}'{}", name, level * unit_of_data,
                              ball > 0 ? fmt::format(", radius: {}", ball) : ""),
          .shape = shape,
          .half = ball > 0 ? Point{ball, ball, ball} : (sizes(edges.x) + sizes(edges.y) + sizes(edges.z)) * 0.5,
          .thinnest = 1,
          .field = fmt::format(
              "  {}: {{interpolation: {}, periodic: {}, origin: {}, steps: [{}, {}, {}], values: [{}]}}\n", name,
              table.is_cubic ? "cubic" : "linear", table.is_periodic, text_of(edges({-0.5, -0.5, -0.5})),
              text_of(edges.x * (1 / cells.x)), text_of(edges.y * (1 / cells.y)), text_of(edges.z * (1 / cells.z)),
              values)};
}

Solid random_mesh(Dice& dice) {
  const std::vector<Face> faces = random_star(dice);
  const double flipped = dice.chance(0.5) ? 0 : dice.between(0, 1);
  const size_t missing = faces.size() > 8 && dice.chance(0.3) ? dice.below(faces.size()) : faces.size();
  std::string vertices, corners;
  for (size_t i = 0; i < faces.size(); ++i) {
    for (const Point& p : faces[i]) vertices += fmt::format("[{}, {}, {}], ", p.x, p.y, p.z);
    const size_t turn = dice.chance(flipped) ? 1 : 0;
    if (i != missing) corners += fmt::format("[{}, {}, {}], ", 3 * i, 3 * i + 1 + turn, 3 * i + 2 - turn);
  }
  return {.keys = fmt::format("type: mesh, crease: 0, {}vertices: [{}], faces: [{}]",
                              missing < faces.size() ? "solid: true, " : "", vertices, corners),
          .shape = [faces](Point p) { return Sample{from_faces(p, faces)}; },
          .half = {0.9, 0.9, 0.9},
          .thinnest = 1};
}

}  // namespace model
