#include "scene/typesetter.h"

#include <fmt/format.h>

#include <algorithm>

#include "image/text/atoms.h"
#include "image/text/text_layout.h"
#include "system/process.h"

namespace beltrace {
namespace {

/// So that a run stays well within its time, and its PDF is quick to open.
constexpr size_t most_in_a_run = 1000;

}  // namespace

bool Typesetter::request(RichText& text, const std::shared_ptr<const TexChoice>& choice, const Location& where,
                         bool keep_words) {
  const TexSetup::Use use = choice->setup.use;
  const size_t before = waiting_.size();
  for (RichText::Run& run : text.runs) {
    const std::string lacking = run.is_math ? parse_math(run.text).lacking : "";
    const bool chosen =
        run.is_math ? use != TexSetup::Use::needed : use == TexSetup::Use::all && !keep_words && !run.ends_line();
    if (!chosen && lacking.empty()) continue;
    Request request{choice, tex_source(run), chosen ? "" : lacking, where};
    std::shared_ptr<TexPiece>& piece = pieces_[request.key()];
    if (!piece) {
      piece = std::make_shared<TexPiece>();
      waiting_.push_back(std::move(request));
    }
    run.tex = piece;
  }
  return waiting_.size() > before;
}

void Typesetter::finish(Problems& problems, const Progress& progress) {
  while (!waiting_.empty()) set_some(most_in_a_run, problems, progress);
}

void Typesetter::abandon() {
  for (const Request& request : waiting_) pieces_.erase(request.key());
  waiting_.clear();
}

void Typesetter::set_some(size_t most, Problems& problems, const Progress& progress) {
  const std::shared_ptr<const TexChoice> choice = waiting_.front().choice;
  const auto others = std::stable_partition(waiting_.begin(), waiting_.end(),
                                            [&](const Request& r) { return r.choice->key == choice->key; });
  const size_t count = std::min(static_cast<size_t>(others - waiting_.begin()), most);
  std::vector<std::string> sources(count);
  for (size_t i = 0; i < count; ++i) sources[i] = waiting_[i].source;
  try {
    std::vector<TexPiece> pieces = typeset(choice->setup, sources, progress);
    if (!can_confine()) {
      problems.warn(choice->where.source ? choice->where : waiting_.front().where,
                    "this kernel has no Landlock, so only TeX's own guard keeps it from your files; use TeX only "
                    "in scenes that you trust");
    }
    for (size_t i = 0; i < count; ++i) {
      pieces[i].size = choice->setup.use == TexSetup::Use::all ? 1 : math_size;
      pieces[i].setup = {choice, &choice->setup};
      pieces[i].source = sources[i];
      *pieces_.at(waiting_[i].key()) = std::move(pieces[i]);
    }
    waiting_.erase(waiting_.begin(), waiting_.begin() + static_cast<long>(count));
  } catch (const TexError& error) {
    // Fonts are sought only after the last page, so the label that lacks one is found by halving.
    if (error.piece >= count && count > 1) return set_some(count / 2, problems, progress);
    report(error, Request(waiting_[std::min(error.piece.value_or(0), count - 1)]), problems);
  }
}

/// After a mistake in one label it goes on with the others, so that all are reported at once.
void Typesetter::report(const TexError& error, const Request& culprit, Problems& problems) {
  constexpr std::string_view packages = "texlive-latex-base and texlive-fonts-recommended";
  const bool missing = error.cause == TexError::Cause::missing;
  const bool in_label = error.piece.has_value();
  if (!missing)
    problems.error(in_label || !culprit.choice->where.source ? culprit.where : culprit.choice->where, error.what());
  std::erase_if(waiting_, [&](const Request& request) {
    if (in_label && error.cause == TexError::Cause::mistake && request.where.text() != culprit.where.text())
      return false;
    if (missing && request.lacking.empty()) {
      problems.error(request.choice->where, fmt::format("the labels need TeX, and {}; install {}, or remove `tex`",
                                                        error.what(), packages));
    } else if (missing) {
      problems.error(request.where, fmt::format("{} needs TeX, and {}; check its spelling, or install {}",
                                                quote(request.lacking), error.what(), packages));
    }
    pieces_.erase(request.key());
    return true;
  });
}

}  // namespace beltrace
