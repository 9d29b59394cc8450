#include "image/soundtrack.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <map>

#include "system/text.h"

namespace beltrace {
namespace {

std::string_view without_spaces(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
  return text.substr(0, text.find_last_not_of(" \t") + 1);
}

/// Files that are not Unicode are most often Windows' Western.
std::vector<std::string> lines_of(std::string_view bytes) {
  std::string storage;
  const std::string_view narrow = narrow_text(bytes, storage);
  std::optional<std::string> text = to_utf8(narrow, "UTF-8");
  if (!text) text = to_utf8(narrow, "CP1252");
  if (!text) throw InputError("it is not text; save it as UTF-8");
  std::vector<std::string> lines(1);
  for (std::string_view rest = *text; !rest.empty();) {
    const size_t end = rest.starts_with("\r\r\n")           ? 3
                       : rest.starts_with("\r\n")           ? 2
                       : rest[0] == '\r' || rest[0] == '\n' ? 1
                                                            : 0;
    const bool is_mark = rest.starts_with("\ufeff");  // Joined files have one at each join.
    if (end > 0) lines.emplace_back();
    if (end == 0 && !is_mark && rest[0] != '\0') lines.back() += rest[0];
    rest.remove_prefix(is_mark ? 3 : std::max<size_t>(end, 1));
  }
  return lines;
}

/// [hours:]minutes:seconds, with a point or a comma in the last. Anything may follow a space.
std::optional<double> seconds_in(std::string_view given) {
  given = without_spaces(given);
  std::string text(given.substr(0, given.find_first_of(" \t")));
  std::ranges::replace(text, ',', '.');
  const auto colons = std::ranges::count(text, ':');
  if (colons == 3) text[text.rfind(':')] = '.';
  if (colons < 1 || colons > 3) return std::nullopt;
  double seconds = 0;
  for (const char *at = text.data(), *end = at + text.size();; ++at) {
    double part = 0;
    const auto [next, error] = std::from_chars(at, end, part, std::chars_format::fixed);
    if (error != std::errc() || !(part >= 0 && part < 1e6) || (next != end && *next != ':')) return std::nullopt;
    seconds = 60 * seconds + part;
    if ((at = next) == end) return seconds;
  }
}

/// Of the tag that the text starts with; 0 if it starts with none. "a < b" and "<3" are words.
size_t tag_length(std::string_view text) {
  if (text.starts_with("{\\")) return text.find('}') + 1;
  const size_t end = text.starts_with('<') ? text.find('>') : std::string_view::npos;
  if (end == std::string_view::npos) return 0;
  const std::string_view inside = text.substr(1, end - 1).substr(text[1] == '/' ? 1 : 0);
  const std::string name = ascii_lower(inside.substr(0, inside.find_first_of(" .")));
  const bool is_tag =
      std::ranges::count(std::array{"i", "b", "u", "s", "c", "v", "font", "lang", "ruby", "rt", "span"}, name) > 0;
  return is_tag || seconds_in(inside) ? end + 1 : 0;
}

std::string without_markup(std::string_view text) {
  static const std::map<std::string_view, std::string_view> entities{
      {"&amp;", "&"},      {"&lt;", "<"},  {"&gt;", ">"},        {"&quot;", "\""},
      {"&apos;", "'"},     {"&#39;", "'"}, {"&nbsp;", "\u00a0"}, {"&lrm;", "\u200E"},
      {"&rlm;", "\u200F"}, {"<br>", "\n"}, {"<br/>", "\n"}};
  std::string plain;
  while (!text.empty()) {
    const std::string_view start = text.substr(0, 200);
    const auto entity =
        std::ranges::find_if(entities, [&](const auto& each) { return start.starts_with(each.first); });
    const size_t tag = tag_length(start);
    plain += entity != entities.end() ? entity->second : text.substr(0, tag > 0 ? 0 : 1);
    text.remove_prefix(entity != entities.end() ? entity->first.size() : std::max<size_t>(tag, 1));
  }
  return plain;
}

}  // namespace

// A cue's words run to the next cue's number or name, so that a blank line too many or too few loses nothing.
std::vector<Subtitle> parse_subtitles(std::string_view bytes) {
  const std::vector<std::string> lines = lines_of(bytes);
  const bool is_web = lines[0].starts_with("WEBVTT");
  const auto is_timing = [&](size_t i) {
    return i < lines.size() && lines[i].find("-->") != std::string::npos &&
           is_digit((std::string(without_spaces(lines[i])) + ' ')[0]);
  };
  std::vector<Subtitle> cues;
  bool in_cue = false;
  for (size_t i = 0; i < lines.size(); ++i) {
    const std::string_view line = without_spaces(lines[i]);
    if (is_timing(i)) {
      const auto from = seconds_in(line.substr(0, line.find("-->"))),
                 to = seconds_in(line.substr(line.find("-->") + 3));
      if (!from || !to || *to < *from) {
        throw InputError(fmt::format("line {}: {}; write them as in 00:00:01,000 --> 00:00:04,500", i + 1,
                                     from && to ? "this cue ends before it starts" : "these times cannot be read"));
      }
      cues.push_back({"", *from, *to});
      in_cue = true;
    } else if (lines[i].empty() || line.empty()) {
      in_cue = in_cue && (!is_web || !lines[i].empty());
    } else if (in_cue && !(is_timing(i + 1) && std::ranges::all_of(line, is_digit))) {
      cues.back().text += (cues.back().text.empty() ? "" : "\n") + without_markup(line);
    }
  }
  if (cues.empty() && !is_web) throw InputError("it has no cues; give an SRT or a WebVTT file");
  std::erase_if(cues, [](const Subtitle& cue) { return cue.text.empty() || cue.to == cue.from; });
  return cues;
}

}  // namespace beltrace
