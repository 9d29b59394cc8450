#include "simd/target.h"
#include "support.h"

namespace beltrace {
namespace {

class Program : public InScratch {
 protected:
  void SetUp() override {
    InScratch::SetUp();
    write_file("s.yaml", R"(
image: {size: [48, 48]}
render: {integrator: direct, samples: 4}
animation: {frames: 3, fps: 2}
objects:
  - {name: belts, type: belts, deform: [{type: unfurl, t: 0}], rotate: {axis: z, angle: 360*time}, translate: [1/3, 0, 0]})");
  }
};

TEST_F(Program, RendersEveryFrameWithProgressAndStats) {
  const Outcome outcome = sh("beltrace render s.yaml -o 'new/folder/$F4.png' --stats s.json");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(outcome.out, "");
  EXPECT_THAT(outcome.err, HasSubstr("Progress: 100%\n"));
  EXPECT_EQ(ok("ls -A new/folder"), "0001.png\n0002.png\n0003.png\n");
  EXPECT_THAT(read_file("s.json"), HasSubstr("\"samples\":27648,"));
  EXPECT_EQ(sh("beltrace render s.yaml -q -o 'n/###.png' --frames -2--1").err, "");
  EXPECT_EQ(ok("ls n"), "-01.png\n-02.png\n");
  ok("beltrace render s.yaml --progress json 2>&1 | /usr/bin/python3 -m json.tool --json-lines | grep -c "
     "'\"event\": \"frame\"' | grep -x 3");
  EXPECT_THAT(sh("beltrace render s.yaml --progress bar").err, HasSubstr("\r["));
}

TEST_F(Program, BothTracersAndEverySimdTargetGiveOnePicture) {
  const std::string render = "beltrace render s.yaml -q --frames 1 --set objects.belts.deform.0.t=0.3 -o ";
  std::vector<std::string> others{"--tracer paper"};
  for (const Simd target : supported_simd()) others.push_back("--simd " + std::string(name_of(target)));
  ok(render + "fast.exr");
  for (const std::string& other : others)
    ok(render + "other.exr " + other +
       " && oiiotool --fail 0.01 --failpercent 0.5 --warn 1 fast.exr other.exr --diff");
}

TEST_F(Program, InspectsWithTheSignKept) {
  EXPECT_THAT(
      ok("beltrace inspect s.yaml --frames 3"),
      testing::AllOf(
          testing::StartsWith(R"({"frame":3,"time":1.0,"objects":[{"name":"belts","position":[0.333333333333333)"),
          HasSubstr(R"("wxyz":[-1.0,)"), HasSubstr(R"("lipschitz":16.8146)")));
}

TEST_F(Program, RefusesBeforeRenderingAnything) {
  for (const auto& [arguments, message] : std::map<std::string, std::string>{
           {"render s.yaml -o o/a.png", "3 frames would all be written"},
           {"render s.yaml -o o/a.png --chunk 1/3", "3 frames would all be written"},
           {"render s.yaml -o o/#.bmp", "unknown picture format"},
           {"render s.yaml -o o/#.png --size 0x5", "past the limits"},
           {"render s.yaml -o o/#.png --size 12", "expected WxH"},
           {"render s.yaml -o o/#.png --samples 0", "from 1 to"},
           {"render s.yaml -o o/#.png --crop 40,0,9,9", "not within the 48x48 picture"},
           {"render s.yaml -o o/#.png --frames 1-9:2", "1-9x2"},
           {"render s.yaml -o o/#.png --set objects.belt.width=1", "did you mean 'belts'?"},
           {"render s.yaml -o o/#.png --set render.sample=1", "--set render.sample:1:1: unknown key"},
           {"render s.yaml -o o/#.png --set objects.0.width=1-time", "(at time 1) is out of range"},
           {"render s.yaml --colour", "--colour"},
           {"render none.yaml", "cannot read none.yaml"},
           {"rendr s.yaml", "did you mean 'render'?"},
           {"new s", "exists already"},
           {"", "--help"}}) {
    const Outcome outcome = sh("beltrace " + arguments);
    EXPECT_EQ(outcome.status, 2) << arguments;
    EXPECT_THAT(outcome.err, HasSubstr(message));
  }
  EXPECT_EQ(ok("ls"), "s.yaml\n");
}

TEST_F(Program, WarnsWhenNothingIsVisible) {
  const Outcome outcome = sh("beltrace render s.yaml -q --set 'camera={position: [0, 0, 5], look_at: [0, 0, 9]}'");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.err, HasSubstr("warning: nothing is visible in frame 1"));
}

TEST_F(Program, StartsANewUserOff) {
  EXPECT_THAT(ok("beltrace --version"), testing::ContainsRegex("beltrace [0-9.]+ \\((avx512|avx2|sse4|neon)\\)"));
  EXPECT_THAT(ok("beltrace render --help"), HasSubstr("Examples:"));
  ok("beltrace new 'my first' && beltrace check 'my first.yaml' && cmp 'my first.yaml' "
     "\"$SOURCE/scenes/starter.yaml\"");
}

TEST_F(Program, WatchSurvivesABrokenEdit) {
  const Outcome outcome = sh(R"(
    await() { for _ in $(seq 600); do [[ $(grep -c "$1" log) -ge $2 ]] && return; sleep 0.1; done; kill $p; exit 9; }
    : >log; beltrace render s.yaml --watch -o a.png 2>log & p=$!
    await Wrote 1; cp a.png first.png
    echo 'objects: [' >s.yaml; await s.yaml:1:10: 1
    echo 'objects: [{type: box}]' >s.yaml; await Wrote 2
    kill $p; wait $p)");
  EXPECT_EQ(outcome.status, 143);
  EXPECT_NE(read_file("a.png"), read_file("first.png"));
}

TEST_F(Program, SchemaAndKeysInTheDocsAreTheLoadersOwn) {
  ok(R"(beltrace schema | cmp - "$SOURCE/docs/beltrace.schema.json" && beltrace schema --markdown | cmp - "$SOURCE/docs/keys.md")");
  write_file("wrong.yaml", "objects: [{type: sphere, size: 1}]");
  write_file("validate.py",
             "import json, sys, jsonschema, yaml\nfor name in sys.argv[2:]:\n"
             "    jsonschema.validate(yaml.safe_load(open(name, 'rb')), json.load(open(sys.argv[1], 'rb')))\n");
  const std::string validate = R"(/usr/bin/python3 validate.py "$SOURCE/docs/beltrace.schema.json" )";
  ok(validate + R"("$SOURCE"/scenes/*.yaml "$SOURCE"/scenes/*/*.yaml)");
  EXPECT_THAT(sh(validate + "wrong.yaml").err, HasSubstr("ValidationError"));
}

}  // namespace
}  // namespace beltrace
