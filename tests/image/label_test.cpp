#include <fmt/format.h>

#include "image/decode.h"
#include "image/ink.h"
#include "image/text/atoms.h"
#include "image/text/rich_text.h"

namespace beltrace {
namespace {

using Labels = InScratch;
using testing::Not;

std::string runs_of(const RichText& text) {
  std::string all;
  for (const RichText::Run& run : text.runs) all += run.is_math ? "<" + run.text + ">" : "[" + run.text + "]";
  return all;
}

TEST(RichText, WordsStayWordsAndNumbersStayWhole) {
  const Fillers values{{"t", "1.5"}};
  EXPECT_EQ(runs_of(RichText::plain("$a$ \\b\n{t} {u}", values)), "[$a$ \\b][\n][1.5 {u}]");
  EXPECT_EQ(runs_of(RichText::math("$\\frac{t}{2}^{t}$", values)), "<\\frac{1.5}{2}^{1.5}>");
  EXPECT_EQ(runs_of(RichText::mixed("\\$5 at $\\text{$x$}$, 9% {t}$$y$$", values)),
            "[$5 at ]<\\text{$x$}>[, 9% 1.5]<\\displaystyle y>");
  EXPECT_EQ(runs_of(RichText::math("90\\deg = \\deg f")), "<90° = \\deg f>");
}

TEST(RichText, CommonMathematicsIsBuiltIn) {
  const ParsedMath parsed = parse_math(R"(f\circ D^{-1}\in\mathbb{RA}\leq\hat n\frac12\sqrt{\phi}\% 5%)");
  EXPECT_EQ(parsed.lacking, "");
  EXPECT_EQ(parsed.characters, "f∘D−1∈ℝ𝔸≤n12ϕ%5%");
  for (const auto& [source, lacking] :
       {std::pair{"a\\mathfrak{g}", "\\mathfrak"}, {"\\sqrt[3]x", "\\sqrt["}, {"x^", "^"}, {"\\frac1", "\\frac"}})
    EXPECT_EQ(parse_math(source).lacking, lacking);
}

TEST_F(Labels, MistakesAreNamedWithTheirLine) {
  for (const auto& [label, message] : {std::pair{"math: 'x^{2'", "a { with no }"},
                                       {"math: 'a $b$ c'", "use `mixed`"},
                                       {"math: \"\\frac12\"", "use single quotes"},
                                       {"mixed: 'a $b'", "not closed"},
                                       {"mixed: 'an \\emph{a}'", "'\\emph' is among the words"},
                                       {"text: a, hide_with_point: true", "has no point"}})
    EXPECT_THAT(errors_of(labelled(fmt::format("{{{}}}", label))),
                testing::AllOf(HasSubstr("s.yaml:5:"), HasSubstr(message)));
}

TEST_F(Labels, WithoutTexCommonSymbolsAreSetAndTheRestIsRefused) {
  write_file("common.yaml", labelled(R"({math: 'f\circ D^{-1}\in\mathbb{R}\leq\hat n\frac{1}{2}'})"));
  write_file("rare.yaml", labelled(R"({math: '\mathfrak{g}'})"));
  write_file("chosen.yaml", labelled("{text: a}") + "tex: {}");
  const std::string bare = "PATH=/nonexistent " BELTRACE_PROGRAM " ";
  EXPECT_THAT(ok(bare + "render common.yaml -o a.pdf && pdftotext -raw a.pdf -"),
              testing::AllOf(HasSubstr("∈"), HasSubstr("ℝ"), Not(HasSubstr("\\"))));
  EXPECT_EQ(sh(bare + "check -q common.yaml").err, "");
  ok("for s in $SOURCE/scenes/*.yaml $SOURCE/scenes/figures/[0-9]*; do grep -qE 'math:|mixed:' $s || continue; " +
     bare + "check -q --frames 1 $s || exit; done");
  const Outcome rare = sh(bare + "render rare.yaml -o b.png");
  EXPECT_EQ(rare.status, 2);
  EXPECT_THAT(rare.err, HasSubstr("rare.yaml:5:16: '\\mathfrak' needs TeX"));
  EXPECT_FALSE(fs::exists("b.png"));
  EXPECT_THAT(sh(bare + "check chosen.yaml").err, HasSubstr("chosen.yaml:6:6: the labels need TeX"));
}

TEST_F(Labels, RenderMakesAPdfOfItsPhysicalSizeThatVerifies) {
  write_file("s.yaml",
             "image: {width: 2in, height: 1in, dpi: 50}\nrender: {samples: 1}\nobjects: {type: box}\nlabels: "
             "{text: Hello}");
  EXPECT_THAT(ok("beltrace render s.yaml -q -o a.pdf && pdfinfo a.pdf && pdftotext a.pdf -"),
              testing::AllOf(HasSubstr("144 x 72 pts"), HasSubstr("Hello")));
  EXPECT_EQ(ok("pdfimages -list a.pdf | awk 'NR > 2 {print $4, $5, $9}'"), "100 50 image\n");
  EXPECT_THAT(ok("beltrace render s.yaml -q --crop 50,0,50,25 -o b.pdf && pdfinfo b.pdf"),
              HasSubstr("72 x 36 pts"));
  ok("beltrace verify s.yaml -o a.pdf");
  EXPECT_THAT(sh("beltrace verify s.yaml --samples 2 -o a.pdf").err, HasSubstr("stale: 1"));
  EXPECT_THAT(sh("truncate -s -9 a.pdf; beltrace verify s.yaml -o a.pdf").err, HasSubstr("damaged: 1"));
}

TEST_F(Labels, OneOnAPointHidesWhenThePointDoes) {
  const auto shows = [](const std::string& at, const std::string& camera, const std::string& opacity = "1") {
    const Image image = render(fmt::format(
        "image: {{size: [60, 60], background: white}}\nrender: {{samples: 1}}\ncamera: {{position: [0, 0, 9], "
        "look_at: [0, 0, 0]{}}}\n"
        "objects: {{type: sphere, radius: 1, material: {{type: emissive, color: white, opacity: {}}}}}\n"
        "labels: {{text: H, size: 90, {}, hide_with_point: true}}",
        camera, opacity, at));
    return !ink_of(image).empty();
  };
  for (const std::string camera : {"", ", projection: orthographic, height: 4"}) {
    EXPECT_TRUE(shows("at: [0.6, 0, 0.8]", camera)) << "on the near side";
    EXPECT_FALSE(shows("at: [0.6, 0, -0.8]", camera));
    EXPECT_TRUE(shows("at: [1.5, 0, -0.8]", camera)) << "beside it";
    EXPECT_FALSE(shows("at: [0.2, 0.2], arrow_to: [0, 0, -1]", camera));
    EXPECT_TRUE(shows("at: [0.6, 0, -0.8]", camera, "0.3")) << "through a veil";
  }
}

TEST_F(Labels, AHaloClearsWhatIsBehind) {
  const auto red = [](const std::string& halo) {
    const Image image = render(labelled(
        R"([{text: "\u2588\u2588\u2588", size: 150, color: red, at: [0.5, 0.5]}, {text: l, color: white, at: [0.5, 0.5], halo: )" +
        halo + "}]"));
    double run = 0;
    for (int x = 340; x < 380; ++x) run += color_at(image, x, 180).y > 0.3 ? 1 : 0;
    return run;
  };
  EXPECT_NEAR(red("true") - red("false"), 0.26 * 50, 2);
}

TEST_F(Labels, ThoseOfAPlotMoveOffEachOther) {
  // All three axes are seen nearly end on.
  const auto ink = [](const std::string& names) {
    return 1 -
           mean_color(render("image: {size: [300, 300], background: white, text_size: 40}\nrender: {samples: 1}\n"
                             "camera: {position: [0, 0, 5], look_at: [0, 0, 0]}\nobjects: {type: axes, length: "
                             "0.001, names: " +
                             names + "}"))
               .x;
  };
  EXPECT_NEAR(ink("[H, H, H]") / ink("[H, '', '']"), 3, 0.15);
}

TEST_F(Labels, SheetCentresEachPanelAtOneScale) {
  write_file("s.yaml",
             "image: {size: [100, 100], background: white}\nrender: {samples: 4}\nanimation: {frames: 2, fps: 1}\n"
             "objects: {type: sphere, radius: 1 - time/2, translate: [9*time, 0, 0], material: {type: emissive, "
             "color: black}}");
  for (const char* projection : {"orthographic", "perspective"}) {
    ok(fmt::format(
        "beltrace sheet s.yaml -q --set camera.projection={} --no-letters --gap 0pt --width 2in --dpi 100 -o a.exr",
        projection));
    const Decoded read = read_image("a.exr");
    const Image sheet{200, 100, {0, 0, 200, 100}, {"R", "G", "B", "A"}, read.rgba};
    const Bounds large = ink_of(sheet, 0, 100);
    const Bounds small = ink_of(sheet, 100);
    EXPECT_TRUE(near((large.low + large.high) / 2, {50, 50, 0}, 2)) << "the outline that it frames is an estimate";
    EXPECT_TRUE(near((small.low + small.high) / 2, {150, 50, 0}, 1.5));
    EXPECT_NEAR(large.high.x - large.low.x, 86, 3);
    EXPECT_NEAR(small.high.x - small.low.x, 42, 3);
  }
}

}  // namespace
}  // namespace beltrace
