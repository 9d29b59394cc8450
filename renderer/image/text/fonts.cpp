#include "image/text/fonts.h"

#include <fmt/format.h>

#include <map>
#include <mutex>
#include <set>
#include <sstream>

#include "beltrace/error.h"
#include "image/text/atoms.h"
#include "image/text/text_layout.h"
#include "system/text.h"

namespace beltrace {
namespace {

/// As Fontconfig compares names.
std::string folded(std::string_view family) {
  std::string name = ascii_lower(family);
  std::erase(name, ' ');
  return name;
}

/// Those that stand for whatever is installed.
bool is_generic(const std::string& name) {
  static const std::set<std::string> names{"sans",      "sans-serif", "serif",   "mono",
                                           "monospace", "system-ui",  "cursive", "fantasy"};
  return names.contains(name);
}

const std::set<std::string>& installed() {
  static const std::set<std::string> names = [] {
    PangoFontFamily** families = nullptr;
    int count = 0;
    pango_font_map_list_families(pango_cairo_font_map_get_default(), &families, &count);
    std::set<std::string> found;
    for (int i = 0; i < count; ++i) found.insert(folded(pango_font_family_get_name(families[i])));
    g_free(families);
    std::erase_if(found, is_generic);
    return found;
  }();
  return names;
}

bool has_one_of(const std::string& families) {
  std::istringstream names(folded(families));
  for (std::string name; std::getline(names, name, ',');) {
    if (is_generic(name) || installed().contains(name)) return true;
  }
  return false;
}

/// The first character that no font has; empty if there is none.
std::string first_missing(const std::string& text) {
  static std::mutex mutex;
  static std::map<std::string, bool> known;
  const std::lock_guard lock(mutex);
  for (size_t at = 0; at < text.size(); at = character_boundary(text, at + 1)) {
    if (static_cast<unsigned char>(text[at]) < 0x80) continue;
    const std::string character = text.substr(at, character_boundary(text, at + 1) - at);
    const auto [entry, added] = known.try_emplace(character);
    if (added) {
      const TextBox box = lay_out(RichText::plain(character), "", 0);
      entry->second = pango_layout_get_unknown_glyphs_count(box.glyphs.front().layout.get()) == 0;
    }
    if (!entry->second) return entry->first;
  }
  return "";
}

}  // namespace

void require_fonts() {
  if (installed().empty())
    throw Error("this machine has no fonts, so text cannot be drawn; install fonts-liberation2");
}

std::string font_trouble(const Mark& mark) {
  for (const RichText::Run& run : mark.text.runs) {
    require_fonts();
    const std::string family = mark.font.empty() ? usual_family(run) : mark.font;
    if (!run.tex && !has_one_of(family)) {
      return fmt::format(
          "the font {} is not installed, so another stands in; install it, or name one that `fc-list` shows",
          quote(family));
    }
    // What TeX has no font for is drawn from these too.
    if (const std::string missing =
            first_missing(run.is_math && !run.tex ? parse_math(run.text).characters : run.text);
        !missing.empty())
      return fmt::format("no font here has {}, so it is drawn as a box; install one that does{}", quote(missing),
                         run.is_math ? ", such as fonts-stix" : "");
  }
  return "";
}

}  // namespace beltrace
