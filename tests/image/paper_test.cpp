// Figures in the papers that they are made for.
#include <fmt/format.h>

#include "image/ink.h"

namespace beltrace {
namespace {

using testing::AllOf;
using testing::Not;

class Paper : public InScratch {
 protected:
  static std::string math(const std::string& source) {
    return labelled("{math: '" + source + "', at: [0.1, 0.5], anchor: left}");
  }
  static std::string text_of(const std::string& scene) {
    write_file("s.yaml", scene);
    return ok("beltrace render s.yaml -q -o a.pdf && pdftotext -raw a.pdf -");
  }
};

// By pdftocairo, since pdftoppm snaps a thin rule to one row of pixels or the next.
TEST_F(Paper, APageThatIncludesAFigureShowsAllOfIt) {
  const std::string figure = R"(
image: {width: 4in, height: 2in, dpi: 20, background: white}
render: {samples: 1}
objects: {type: sphere, material: {type: emissive, color: white}}
labels:
  - {math: '\displaystyle\sum_k \int_0^1 \prod_j \sqrt{\frac{a}{b}} \left(\frac12\right) \widehat{abc}', at: [0.5, 0.25]}
  - {math: '\begin{pmatrix}a&b\\c&d\end{pmatrix} \mapsto \mathfrak{su}(2) \otimes \mathbb{R}', at: [0.5, 0.7], color: red}
)";
  for (const auto& [tex, fonts] : {std::pair{"", "\\usepackage{txfonts}"}, {"tex: {}", ""}}) {
    write_file("s.yaml", figure + tex);
    write_file(
        "paper.tex",
        fmt::format(
            R"(\documentclass{{article}}{}\usepackage{{graphicx}}\usepackage[papersize={{4in,2in}},margin=0pt]{{geometry}}
\pagestyle{{empty}}\begin{{document}}\noindent\includegraphics{{a.pdf}}\newpage$\sum\int(x)$\end{{document}})",
            fonts));
    ok("beltrace render s.yaml -q -o a.pdf && pdftocairo -r 200 -png -singlefile a.pdf alone");
    for (const std::string engine : {"pdflatex", "lualatex"}) {
      EXPECT_THAT(ok(engine + " -interaction=nonstopmode paper.tex"), Not(HasSubstr("PDF version")));
      ok("pdftocairo -r 200 -png -singlefile paper.pdf page");
      EXPECT_EQ(sh("idiff -fail 0.3 -warn 1 -failpercent 0.005 alone.png page.png").status, 0) << engine << tex;
    }
  }
}

TEST_F(Paper, EachFontIsEmbeddedOnce) {
  std::string labels;
  for (int i = 0; i < 40; ++i)
    labels += fmt::format(R"({{math: '\left(x_{{{}}}\right)', at: [0.5, {}], size: 6, color: [0, 0, {}]}},)", i,
                          0.1 + i / 50.0, i / 40.0);
  text_of(labelled("[" + labels + "]"));
  const std::string names = "pdffonts a.pdf | tail -n +3 | cut -d' ' -f1 | cut -d+ -f2 | sort";
  EXPECT_EQ(ok(names), ok(names + " -u"));
  EXPECT_LT(fs::file_size("a.pdf"), 100'000U);
}

TEST_F(Paper, UnicodeWorksBesideTex) {
  for (const std::string words : {"µm", "Жук", "x₁", "é"}) {
    const Bounds plain = ink_of(render(labelled("{text: " + words + ", at: [0.1, 0.5], anchor: left}")));
    const Bounds set = ink_of(render(math("\\relax\\text{" + words + "}")));
    EXPECT_NEAR(set.high.x - set.low.x, plain.high.x - plain.low.x, 0.3 * (plain.high.x - plain.low.x)) << words;
  }
  EXPECT_THAT(text_of(math(R"(\left(5\,\text{Жук}\right))")), HasSubstr("Жук"));
  EXPECT_THAT(text_of(math(R"(q = \mathbb{1})")), HasSubstr("𝟙"));
  EXPECT_THAT(text_of(math(R"(\left(\mathbb{1}\right))")), HasSubstr("𝟙"));
  EXPECT_THAT(text_of(labelled("[{text: 5 µm}, {math: a}]") + "tex: {}"),
              AllOf(HasSubstr("m"), testing::ContainsRegex("µ|μ")));
}

TEST_F(Paper, AFontThatIsMissingIsBlamedOnItsOwnLabel) {
  const std::string errors =
      errors_of(labelled("\n  - {math: a}\n  - {math: '\\text{\\odd x}'}\n  - {math: b}\n  - {math: c}") +
                R"(tex: {preamble: '\font\odd=cmr17 \pdfmapline{=cmr17 CMR17 <nowhere.pfb}'})");
  EXPECT_THAT(errors, AllOf(HasSubstr(":7:"), Not(HasSubstr(":6:")), Not(HasSubstr(":8:")), Not(HasSubstr(":9:"))));
}

TEST_F(Paper, ALineBreakTakesALength) {
  const Bounds near = ink_of(render(math(R"(a \\[0pt] c)"))), far = ink_of(render(math(R"(a \\[1em] c)")));
  EXPECT_NEAR((far.high.y - far.low.y) - (near.high.y - near.low.y), 56, 7);
  EXPECT_NEAR(far.high.x, near.high.x, 1);
  EXPECT_THAT(text_of(math(R"(a \\[0,1] c)")), HasSubstr("[0"));
}

TEST_F(Paper, HebrewRunsGoFromTheRight) {
  const auto rule_at = [](const std::string& mixed) {
    const Image image = render(labelled("{mixed: '" + mixed + "', at: [0.5, 0.5]}"));
    const int y = static_cast<int>(ink_of(image).low.y) + 3;  // Only the rule is so tall.
    int x = 0;
    while (x < 719 && smallest(color_at(image, x, y)) > 0.6) ++x;
    return x;
  };
  EXPECT_GT(rule_at(R"(word $\rule{0.3em}{2em}$)"), 370);
  EXPECT_LT(rule_at(R"(שלום $\rule{0.3em}{2em}$)"), 350);
}

TEST_F(Paper, APackageMayBeALinkInTheUsersTree) {
  write_file("elsewhere/mine.sty", "\\newcommand{\\mine}{Q}");
  write_file("s.yaml", math("\\mine") + "tex: {preamble: '\\usepackage{mine}'}");
  EXPECT_THAT(ok("mkdir -p texmf/tex/latex && ln -s \"$PWD/elsewhere/mine.sty\" texmf/tex/latex/ && "
                 "TEXMFHOME=$PWD/texmf beltrace render s.yaml -q -o a.pdf && pdftotext a.pdf -"),
              HasSubstr("Q"));
}

TEST_F(Paper, ASheetWarnsOfItsCaptions) {
  write_file("s.yaml", "render: {samples: 1}\nobjects: {type: box}");
  EXPECT_THAT(sh("beltrace sheet s.yaml -q --width 20mm --caption '\U00010FB0' -o a.png").err,
              HasSubstr("warning"));
}

}  // namespace
}  // namespace beltrace
