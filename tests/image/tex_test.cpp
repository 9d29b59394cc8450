#include <fmt/format.h>

#include "image/ink.h"
#include "system/process.h"

namespace beltrace {
namespace {

using testing::AllOf;
using testing::Not;

class Tex : public InScratch {
 protected:
  static std::string math(const std::string& source, const std::string& more = "") {
    return labelled("{math: '" + source + "', at: [0.1, 0.5], anchor: left" + more + "}");
  }
  static long runs() {
    return std::distance(fs::directory_iterator(".cache/beltrace/tex"), fs::directory_iterator());
  }
};

// \relax shows nothing, but only TeX knows it.
TEST_F(Tex, TheBuiltInSetterAgreesWithIt) {
  for (const std::string source : {R"(\frac{1}{2})", R"(f\circ D^{-1})", R"(x_1^2\leq\hat n\in\mathbb{R})",
                                   R"(\sqrt{1-y^2})", R"(\dfrac{a+b}{\sin\theta})"}) {
    const Bounds own = ink_of(render(math(source)));
    const Bounds tex = ink_of(render(math(source + "\\relax")));
    const Vec size = tex.high - tex.low;
    EXPECT_NEAR(own.high.x - own.low.x, size.x, 0.08 * size.x + 2) << source;
    EXPECT_NEAR(own.low.y, tex.low.y, 5) << source;
    EXPECT_NEAR(own.high.y, tex.high.y, 5) << source;
  }
}

TEST_F(Tex, ARuleHasItsSizeAndTheLabelsColour) {
  const Image image =
      render(math(R"(\rule{2em}{0.5em}\textcolor{blue}{\rule{1em}{1em}}\rule{1em}{0.5em})", ", color: red") +
             R"(tex: {preamble: '\usepackage{color}'})");
  const Bounds box = ink_of(image);
  EXPECT_TRUE(near(box.high - box.low, {4 * 50 - 1, 50 - 1, 0}, 1.5));
  const int y = static_cast<int>(box.high.y) - 10;
  EXPECT_TRUE(near(color_at(image, 72 + 50, y), {1, 0, 0}, 0.01));
  EXPECT_TRUE(near(color_at(image, 72 + 125, y), {0, 0, 1}, 0.01));
  EXPECT_TRUE(near(color_at(image, 72 + 175, y), {1, 0, 0}, 0.01));
}

TEST_F(Tex, SetsWhatAmsmathAndAmssymbHave) {
  for (const std::string source :
       {R"(\begin{pmatrix}a&b\\c&d\end{pmatrix})", R"(\begin{align*}a&=b\\&=c\end{align*})",
        R"(a&=\mathfrak{g}\\&=c)",
        R"(\coprod\jmath\varkappa\leqslant\xrightarrow{f}\iint\binom nk\boldsymbol\omega)",
        R"(\left(θ−90°\right) 5% #1)", R"(\[\sum_i x\])"})
    EXPECT_EQ(errors_of(math(source)), "") << source;
}

TEST_F(Tex, APapersPreambleSetsEveryLabelAndWordsStayLiteral) {
  write_file(
      "paper.tex",
      "\\documentclass[11pt]{article} % \\begin{document}\n\\input{defs/macros}\n\\begin{document}\\nonsense");
  write_file("macros.tex", "\\newcommand{\\group}{\\mathrm{Spin}}");
  write_file("s.yaml",
             labelled(R"([{math: '\group'}, {text: '\input{a} 5% #1 & $x$ a--b <c>', size: 20, at: [0.5, 0.2]}])") +
                 "tex: {file: paper.tex, inputs: {file: macros.tex, as: defs/macros.tex}}");
  const std::string text =
      ok(R"(beltrace sheet s.yaml -q --mixed --caption 'in $\group({frame})$' -o a.pdf && pdftotext -raw a.pdf -)");
  EXPECT_THAT(text, AllOf(HasSubstr("\\input{a} 5% #1 & $x$ a--b <c>"), HasSubstr("(a) in Spin(1)")));
  EXPECT_THAT(ok("pdffonts a.pdf"),
              AllOf(HasSubstr("CMR10"), Not(HasSubstr("Liberation")), Not(HasSubstr("Type 3")),
                    Not(testing::ContainsRegex(" no +(yes|no) +(yes|no) "))));
  EXPECT_EQ(ok("pdfimages -list a.pdf | wc -l"), "3\n") << "the picture alone";
  ok("beltrace render s.yaml -q -o a.png && echo '\\newcommand{\\group}{G}' >macros.tex");
  EXPECT_THAT(sh("beltrace verify s.yaml -o a.png").err, HasSubstr("stale"));
  EXPECT_THAT(ok("beltrace render s.yaml -q -o b.pdf && pdftotext b.pdf -"), Not(HasSubstr("Spin")));
}

TEST_F(Tex, EachMistakeIsNamedWithItsLine) {
  EXPECT_THAT(
      errors_of(labelled("\n - {math: 'a + \\nosuch b'}\n - {math: '\\mathfrak{g}'}\n - {math: '\\left( x'}")),
      AllOf(HasSubstr("s.yaml:6:11: TeX does not know \\nosuch;"), Not(HasSubstr(":7:")),
            HasSubstr("s.yaml:8:11: TeX says")));
  EXPECT_THAT(errors_of(math("x") + R"(tex: {preamble: '\usepackage{nosuch}'})"),
              AllOf(HasSubstr("s.yaml:6:6"), HasSubstr("nosuch.sty")));
  EXPECT_THAT(errors_of(math(R"(\eqref{a})")), HasSubstr("no numbers to refer to"));
  write_file("s.yaml", math("x"));
  EXPECT_THAT(sh(R"(beltrace sheet s.yaml --math --caption '\nosuch' -o a.pdf)").err,
              HasSubstr(R"(caption '\nosuch': TeX does not know)"));
}

TEST_F(Tex, RunsOnceForAFilmWithAChangingNumberAndThenNotAgain) {
  const std::string yaml =
      math(R"(\mathfrak{g} = \frac{t}{2})", ", values: {t: 7*time}") + "animation: {frames: 100}\n";
  Scene scene = Scene::parse(yaml);
  for (int frame = 1; frame <= 5; ++frame) scene.render(frame, {.width = 32, .height = 16});
  EXPECT_EQ(runs(), 1);
  write_file("s.yaml", yaml);
  EXPECT_THAT(
      ok("PATH=/nonexistent " BELTRACE_PROGRAM " render s.yaml -q --frames 25 -o a.pdf && pdftotext a.pdf -"),
      HasSubstr("7.00"));
  ok("truncate -s -100 .cache/beltrace/tex/* && beltrace check s.yaml");
}

TEST_F(Tex, APackageThatChangesIsReadAgain) {
  write_file("s.yaml", math("\\word") + R"(tex: {preamble: '\usepackage{mine}'})");
  for (const char* word : {"first", "second"}) {
    write_file("tree/tex/latex/mine.sty", fmt::format("\\def\\word{{\\text{{{}}}}}", word));
    EXPECT_THAT(ok("TEXMFHOME=$PWD/tree beltrace render s.yaml -q -o a.pdf && pdftotext a.pdf -"),
                HasSubstr(word == std::string("first") ? "rst" : word));
  }
}

TEST_F(Tex, CannotRunProgramsOrReachOtherFiles) {
  const std::string here = fs::current_path().string();
  write_file("private.tex", "1234");
  render(math("x\\immediate\\write18{touch " + here + "/ran}"));
  EXPECT_FALSE(fs::exists("ran"));
  EXPECT_NE(errors_of(math("\\immediate\\openout9=" + here + "/written.tex x")), "");
  EXPECT_FALSE(fs::exists("written.tex"));
  for (const std::string& name : {here + "/private.tex", std::string("private.tex")})
    EXPECT_THAT(errors_of(math("\\input{" + name + "}")), HasSubstr("TeX may read no other file"));
  if (!can_confine()) GTEST_SKIP() << "this kernel has no Landlock";
  EXPECT_NE(errors_of(math("x\\immediate\\pdfobj stream file{" + here + "/private.tex}")), "");
}

TEST_F(Tex, IsStoppedIfItNeverEnds) {
  EXPECT_THAT(errors_of(labelled("\n - {math: '\\mathfrak{g}'}\n - {math: '\\def\\a{\\a}\\a'}")),
              HasSubstr("s.yaml:7:11: TeX has not finished after 10 s"));
}

}  // namespace
}  // namespace beltrace
