// The shipped plate trick.
#include "scene/timeline.h"
#include "support.h"

namespace beltrace {
namespace {

TEST(PlateTrick, BonesKeepTheirLengthsAndThePlateStaysLevel) {
  Timeline timeline = Timeline::load(BELTRACE_SOURCE "/scenes/plate-trick.yaml");
  double turned = 0, lowest = 0, highest = 0;
  Vec ahead = z_axis;
  for (int frame = 1; frame <= timeline.frame_count(); frame += 5) {
    const ShotState state = timeline.state_at(frame);
    const auto part = [&](const std::string& name) {
      return *std::ranges::find(state.reports, name, &Report::name);
    };
    ASSERT_NEAR(length(part("elbow").position - part("shoulder").position), 0.3, 1e-9);
    ASSERT_NEAR(length(part("wrist").position - part("elbow").position), 0.27, 1e-9);
    ASSERT_TRUE(near(rotate(y_axis, part("plate").rotation), y_axis, 1e-9));
    const Vec next = rotate(z_axis, part("plate").rotation);
    turned += atan2(cross(ahead, next).y, dot(ahead, next));
    ahead = next;
    const double over_elbow = part("wrist").position.y - part("elbow").position.y;
    (turned < 2 * pi ? lowest : highest) = turned < 2 * pi ? min(lowest, over_elbow) : max(highest, over_elbow);
  }
  EXPECT_NEAR(turned, 4 * pi, 1e-9);
  EXPECT_LT(lowest, -0.2);  // It goes under the arm, and then over it.
  EXPECT_GT(highest, 0.2);
}

}  // namespace
}  // namespace beltrace
