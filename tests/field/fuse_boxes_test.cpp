#include "field/evaluator.h"
#include "support.h"

namespace beltrace {
namespace {

struct PlacedBox {
  Vec edges, centre;
  Quaternion turn{};
  double round = 0;
};

Node node_of(const std::vector<PlacedBox>& boxes) {
  std::vector<Node> members;
  for (const auto& [edges, centre, turn, round] : boxes) {
    members.emplace_back(Primitive{{Box{}, Box::sizes(edges, round)}}).transform =
        Transform::rotation(turn) * Transform::translation(centre);
  }
  return Node(Combination{Operation::unite, members});
}

double distance_to(const std::vector<PlacedBox>& boxes, const Vec& p) {
  double nearest = infinity;
  for (const auto& [edges, centre, turn, round] : boxes) {
    const Vec beyond = abs(rotate(p, {turn.w, -turn.v}) - centre) - edges / 2 + splat(round);
    nearest = min(nearest, (largest(beyond) < 0 ? largest(beyond) : length(max(beyond, Vec()))) - round);
  }
  return nearest;
}

/// Returns how many boxes each step of the quick code has, or 0 for a step of another kind.
template <class Distance>
std::vector<size_t> expect_distances(const Node& node, const Distance& expected) {
  const Program program = compile(node);
  Evaluator<double> field(program, 1);
  Random random(3);
  for (int i = 0; i < 4000; ++i) {
    const Vec p = random.in_cube(i % 2 == 0 ? 1.5 : 0.4);
    EXPECT_NEAR(field(p), expected(p), 1e-11);
  }
  std::vector<size_t> counts;
  for (const Instruction& step : program.fused_code) {
    const auto* boxes = std::get_if<instruction::Boxes>(&step);
    counts.push_back(boxes != nullptr ? boxes->members.size() : 0);
  }
  return counts;
}

std::vector<size_t> steps_of(const std::vector<PlacedBox>& boxes) {
  return expect_distances(node_of(boxes), [&](const Vec& p) { return distance_to(boxes, p); });
}

using testing::ElementsAre;
constexpr Vec edges{0.3, 0.1, 0.8};
constexpr Vec out{0, 0, 0.6};

TEST(FuseBoxes, OnlyTrueMirrorImagesAreFoldedAndNoDistanceChanges) {
  const Quaternion any = Random(1).rotation();
  const Quaternion over = Quaternion::turn(pi, x_axis);
  EXPECT_THAT(steps_of({{edges, out}, {edges, out, over}}), ElementsAre(1));
  EXPECT_THAT(steps_of({{edges, out, any}, {edges, {0.2, 0, 0}}, {edges, out, any * over}}), ElementsAre(1, 1));
  EXPECT_THAT(steps_of({{edges, out / 4}, {edges, -out / 4}, {edges, -out / 4}}), ElementsAre(1, 1))
      << "they overlap";
  EXPECT_THAT(steps_of({{edges, {0.5, 0, 0.6}}, {edges, {-0.5, 0, -0.6}}}), ElementsAre(2)) << "along no axis";
  EXPECT_THAT(steps_of({{edges, out}, {edges * 1.01, -out}}), ElementsAre(2));
  EXPECT_THAT(steps_of({{edges, out}, {edges, -out, Quaternion::turn(pi / 2, z_axis)}}), ElementsAre(2));
  EXPECT_THAT(steps_of({{edges, out, any}}), ElementsAre());
  for (int seed = 2; seed < 30; ++seed) {
    const Quaternion turn = Random(seed).rotation();
    EXPECT_THAT(steps_of({{edges, out, turn}, {edges, out, turn * over}}), ElementsAre(1));
  }
}

TEST(FuseBoxes, BoxesShareARootOnlyIfTheyAreRoundedAlike) {
  const Vec aside{0.1, 0, 0.05};
  EXPECT_THAT(steps_of({{edges, aside, {}, 0.03}, {{0.5, 0.5, 0.2}, -aside, {}, 0.03}}), ElementsAre(2));
  EXPECT_THAT(steps_of({{edges, aside, {}, 0.03}, {edges, out, {}, 0.02}, {edges * 2, -aside, {}, 0.03}}),
              ElementsAre(2, 1));
}

TEST(FuseBoxes, NoBoxIsTakenIntoAnotherUnion) {
  const std::vector<PlacedBox> solid{{splat(0.9), {0.1, 0, 0}}, {edges, out}};
  const std::vector<PlacedBox> hole{{edges, {0.1, 0.1, 0}}, {edges, {-0.2, 0, 0.1}}};
  const std::vector<PlacedBox> beside{{edges, {0, 0.1, 0.1}}};
  Combination cut;
  cut.operation = Operation::subtract;
  cut.members = {node_of(solid), node_of(hole)};
  Combination all;
  all.members = {Node(cut), node_of(beside)};
  const auto expected = [&](const Vec& p) {
    return min(max(distance_to(solid, p), -distance_to(hole, p)), distance_to(beside, p));
  };
  EXPECT_THAT(expect_distances(Node(all), expected), ElementsAre(2, 2, 0, 1));
}

}  // namespace
}  // namespace beltrace
