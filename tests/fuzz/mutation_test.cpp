#include "document/arrays.h"
#include "fuzz/parsers.h"
#include "support.h"

namespace beltrace {
namespace {

std::string mutated(std::string text, Random& random) {
  constexpr std::array pieces{"-",  "0",  "9",   "1e9", ",", "[", "]", "{",    "}",  ":",   " ",
                              "\n", "*a", "&a ", "'",   "x", "(", "^", "\xff", "\t", "time"};
  const size_t at = random.below(text.size());
  const size_t kind = random.below(3);
  text.replace(at, kind == 0 ? 0 : random.below(3), kind == 1 ? "" : pieces[random.below(pieces.size())]);
  return text;
}

TEST(Mutation, EachParserAcceptsOrRefusesAndKeepsItsProperties) {
  std::multimap<std::string, std::string> seeds;
  seeds.emplace("formula", "sin(x)^2 - max(y, 1/z) * sqrt(r - 0.5)");
  seeds.emplace("frames", "1-100x5,-3..7,200");
  seeds.emplace("csv", "t,x,y,z\n0,1,2,3\n1,2,2,3\n2,,,\n3,4.5,1e1,0\n4,5,6,7\n");
  seeds.emplace("oogl", "FRAMES 2 {SCLINE_LOOP 3 2 0  0 0 0 1 0 0 1  1 1 0 0 1 0 1} {LINE_LOOP 2 0  0 0 1  1 1 1}");
  seeds.emplace("oogl", "DDOFF 5 1 0  0 1 0  -.6 -.8 0  1 .3 0  -1 .3 0  .6 -.8 0  5 0 1 2 3 4  1 0 0 1  0 0 1 1");
  seeds.emplace("srt", "1\n00:00:01,000 --> 00:00:02,500\n<i>One</i> &amp; two\n\n2\n0:03.0 --> 0:04.0\nThree\n");
  seeds.emplace("npy", npy_bytes({{2, 3}, {1, 2, 3, 4, 5, 6}}));
  seeds.emplace("checkpoint", std::string("\0\1", 2).append(16, 'p'));
  seeds.emplace("label", "$\\hat n_1^2 \\in \\dfrac{\\sqrt{x}}{\\mathbb{R}}$");
  for (const std::string name : {"starter", "barr", "tumbling-leaf", "gimbal-lock", "icosahedral"}) {
    seeds.emplace("scene", read_file(BELTRACE_SOURCE "/scenes/" + name + ".yaml"));
  }
  for (const fs::path name :
       {"windows.obj", "windows.mtl", "colours.ply", "prism10.off", "embedded.gltf", "every-kind.oogl"})
    seeds.emplace(extension_of(name), read_file(BELTRACE_SOURCE "/tests/mesh/samples" / name));
  for (const fs::path name : {"orbitals.cube", "CHGCAR.vasp", "floats.mrc", "fields.nrrd", "zlib.vti"})
    seeds.emplace(extension_of(name), read_file(BELTRACE_SOURCE "/tests/grids/samples" / name));
  Random random(1);
  for (const auto& [parser, seed] : seeds) {
    EXPECT_TRUE(parsers().at(parser)(seed)) << seed;
    int accepted = 0;
    for (int i = 0; i < 100; ++i) accepted += parsers().at(parser)(mutated(seed, random)) ? 1 : 0;
    EXPECT_THAT(accepted, testing::AllOf(testing::Gt(0), testing::Lt(100))) << seed;
  }
}

}  // namespace
}  // namespace beltrace
