#include "batch/frame_list.h"

#include <fmt/format.h>

#include <charconv>
#include <optional>
#include <unordered_set>

#include "beltrace/error.h"
#include "system/text.h"

namespace beltrace {
namespace {

constexpr long farthest_frame = 100'000'000;

bool take(std::string_view& text, std::string_view token) {
  while (text.starts_with(' ')) text.remove_prefix(1);
  const bool found = text.starts_with(token);
  if (found) text.remove_prefix(token.size());
  return found;
}

std::optional<long> take_number(std::string_view& text) {
  take(text, "");
  long number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || number < -farthest_frame || number > farthest_frame) return std::nullopt;
  text.remove_prefix(static_cast<size_t>(end - text.data()));
  return number;
}

}  // namespace

std::vector<int> parse_frames(std::string_view text) {
  std::string_view rest = text;
  const auto refuse = [&](const std::string& why) {
    return InputError(
        fmt::format("--frames {}, at character {}: {}", quote(text), text.size() - rest.size() + 1, why));
  };
  const auto number = [&] {
    if (const auto n = take_number(rest)) return *n;
    throw refuse(
        fmt::format("expected a whole number within ±{}; write a list such as 1-100x5,120", farthest_frame));
  };
  std::vector<int> frames;
  std::unordered_set<long> seen;
  size_t listed = 0;
  do {
    const long first = number();
    const bool range = take(rest, "..") || take(rest, "-") || take(rest, "\u2013");
    const long last = range ? number() : first;
    if (take(rest, ":"))
      throw refuse(
          fmt::format("':' is a step to some farms and an interleave to others; for a step, write {}-{}x{}", first,
                      last, take_number(rest).value_or(2)));
    const long step = range && (take(rest, "x") || take(rest, "X")) ? number() : last < first ? -1 : 1;
    if (step == 0 || (last - first) * step < 0)
      throw refuse("this step never reaches the end; give it the sign of the range, as in 100-1x-1");
    const long count = (last - first) / step + 1;
    if ((listed += static_cast<size_t>(count)) > max_listed_frames)
      throw refuse(fmt::format("over {} frames; list fewer", max_listed_frames));
    for (long i = 0; i < count; ++i) {
      if (seen.insert(first + i * step).second) frames.push_back(static_cast<int>(first + i * step));
    }
  } while (take(rest, ","));
  if (!rest.empty()) throw refuse("expected a comma; write a list such as 1-100x5,120");
  return frames;
}

std::string format_frames(std::span<const int> frames) {
  std::string text;
  for (size_t i = 0; i < frames.size();) {
    size_t last = i + 1;
    const int step = last < frames.size() ? frames[last] - frames[i] : 0;
    while (last < frames.size() && frames[last] - frames[last - 1] == step) ++last;
    if (last - i < 3 && step != 1) last = i + 1;
    text += fmt::format("{}{}", i > 0 ? "," : "", frames[i]);
    if (last - i > 1) text += fmt::format("-{}", frames[last - 1]) + (step != 1 ? fmt::format("x{}", step) : "");
    i = last;
  }
  return text;
}

std::vector<int> chunk_of(std::span<const int> frames, std::string_view chunk) {
  std::string_view rest = chunk;
  const long index = take_number(rest).value_or(0);
  const long count = take(rest, "/") ? take_number(rest).value_or(0) : 0;
  if (index < 1 || index > count || !rest.empty()) {
    throw InputError(fmt::format("--chunk {}: expected I/N, with I from 1 to N, as in 3/10", quote(chunk)));
  }
  const auto edge = [&](long i) {
    return frames.begin() + (static_cast<long>(frames.size()) * i + count - 1) / count;
  };
  return {edge(index - 1), edge(index)};
}

}  // namespace beltrace
