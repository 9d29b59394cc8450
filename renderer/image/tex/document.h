// What TeX is given.
#pragma once

#include <span>
#include <tuple>

#include "image/text/rich_text.h"

namespace beltrace {

struct TexSetup {
  /// Which runs TeX sets. With `needed`, it does so in Times, to match the rest.
  enum class Use : uint8_t { all, math, needed };

  Use use = Use::needed;
  std::string preamble{};                       ///< With or without a \documentclass.
  std::map<std::string, std::string> inputs{};  ///< The files that it may read, by name.

  bool operator<(const TexSetup& other) const {
    return std::tie(use, preamble, inputs) < std::tie(other.use, other.preamble, other.inputs);
  }
};

/// Stands in the PDF wherever the label's colour belongs.
inline constexpr std::string_view placeholder_ink = "0.0001 0.0002 0.0003 rg 0.0001 0.0002 0.0003 RG";
/// Starts a comment on each page that gives its em, width, height and depth, in scaled points.
inline constexpr std::string_view measures_note = "%beltrace-measures ";
/// Starts a line that gives a gap's page; its x, y and em, likewise; and the bytes of its text.
inline constexpr std::string_view gap_note = "%beltrace-gap ";
/// Holds the index of the piece that is being set. The log would not do, since TeX may be killed with that
/// unwritten. Once all are set it holds their count.
inline constexpr std::string_view progress_file = "beltrace-progress.txt";

/// As it would stand in a paragraph.
std::string tex_source(const RichText::Run& run);

/// A page for each.
std::string tex_document(const TexSetup& setup, std::span<const std::string> sources);

/// What comes before \begin{document}, without its comments.
std::string preamble_of(std::string_view paper);

}  // namespace beltrace
