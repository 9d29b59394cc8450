// What `check` finds before anything is built.
#include <fmt/format.h>

#include "support.h"

namespace beltrace {
namespace {

using Limits = InScratch;
using testing::AllOf;

TEST_F(Limits, EachIsFoundByCheckWithItsLine) {
  write_file("ball.obj", sphere_obj(16));
  for (const auto& [object, cause] : std::map<std::string, std::string>{
           {"{type: union, of: [{type: mesh, file: ball.obj, deform: {type: twist, rate: 3600}}]}", "triangles"},
           {"{type: union, of: [&b {type: belts, count: 100000}, *b, *b, *b, *b, *b]}", "nodes"},
           {"{type: belts, count: 100001}", "100000"},
           {"{type: formula, f: x" + std::string(20'000, '0') + "}", "characters"}}) {
    write_file("s.yaml", fmt::format("render: {{mesh_tolerance: 1e-6}}\nobjects:\n  - {}\n", object));
    const Outcome outcome = sh("beltrace check s.yaml");
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.out + outcome.err, AllOf(HasSubstr("s.yaml:3:"), HasSubstr(cause)));
  }
}

TEST_F(Limits, EulerKeysAWholeTurnApartGetAHint) {
  const auto turning = [](const std::string& keys, double to) {
    return warnings_of(fmt::format(
        "objects: [{{type: box, rotate: {{{}keys: [[0, {{euler: [0, 0, 0]}}], [1, {{euler: [0, {}, 0]}}]]}}}}]",
        keys, to));
  };
  EXPECT_THAT(turning("", 360), HasSubstr("spline: euler"));
  EXPECT_EQ(turning("spline: euler, ", 360), "");
  EXPECT_EQ(turning("", 170), "");
}

}  // namespace
}  // namespace beltrace
