#include "field/evaluator.h"
#include "support.h"

namespace beltrace {
namespace {

struct PlacedBox {
  Vec edges, centre;
  Quaternion turn{};
};

/// Returns the number of steps that their union's quick code has.
size_t expect_same_distances(const std::vector<PlacedBox>& boxes) {
  Combination all;
  for (const auto& [edges, centre, turn] : boxes) {
    all.members.emplace_back(Primitive{{Box{}, Box::sizes(edges)}}).transform =
        Transform::rotation(turn) * Transform::translation(centre);
  }
  CrowdCache crowds;
  const Program program = compile(Node(all), crowds);
  Evaluator<double> field(program, 1);
  Random random(3);
  for (int i = 0; i < 2000; ++i) {
    const Vec p = random.in_cube(1.5);
    double nearest = infinity;
    for (const auto& [edges, centre, turn] : boxes) {
      const Vec beyond = abs(rotate(p, {turn.w, -turn.v}) - centre) - edges / 2;
      nearest = min(nearest, largest(beyond) < 0 ? largest(beyond) : length(max(beyond, Vec())));
    }
    EXPECT_NEAR(field(p), nearest, 1e-11);
  }
  return program.quick_code.size();
}

TEST(Quicken, OnlyTrueMirrorImagesAreFoldedAndNoDistanceChanges) {
  const Vec edges{0.3, 0.1, 0.8};
  const Vec out{0, 0, 0.6};
  const Quaternion any = Random(1).rotation();
  const Quaternion over = Quaternion::turn(pi, x_axis);
  EXPECT_EQ(expect_same_distances({{edges, out}, {edges, out, over}}), 1);
  EXPECT_EQ(expect_same_distances({{edges, out, any}, {edges, {0.2, 0, 0}}, {edges, out, any * over}}), 2);
  EXPECT_EQ(expect_same_distances({{edges, out / 4}, {edges, -out / 4}, {edges, -out / 4}}), 2) << "they overlap";
  EXPECT_EQ(expect_same_distances({{edges, {0.5, 0, 0.6}}, {edges, {-0.5, 0, -0.6}}}), 2) << "along no axis";
  EXPECT_EQ(expect_same_distances({{edges, out}, {edges * 1.01, -out}}), 2);
  EXPECT_EQ(expect_same_distances({{edges, out}, {edges, -out, Quaternion::turn(pi / 2, z_axis)}}), 2);
  EXPECT_EQ(expect_same_distances({{edges, out, any}}), 0);
}

}  // namespace
}  // namespace beltrace
