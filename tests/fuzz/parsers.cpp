#include "fuzz/parsers.h"

#include <cstdio>

#include "batch/checkpoint.h"
#include "batch/frame_list.h"
#include "document/json.h"
#include "scene/timeline.h"
#include "system/digest.h"

namespace beltrace {
namespace {

void require(bool holds, const char* property) {
  if (holds) return;
  std::fprintf(stderr, "Failed: %s\n", property);
  std::abort();
}

template <void (*Parse)(std::string_view)>
bool accepts(std::string_view bytes) {
  try {
    Parse(bytes);
    return true;
  } catch (const InputError& error) {
    require(std::string_view(error.what()).size() > 10, "a refusal says why");
    return false;
  }
}

void scene(std::string_view bytes) {
  // One frame, since framing a whole animation would take most of the time.
  Timeline timeline(bytes, "/nonexistent/s.yaml", std::array<std::string, 1>{"animation.frames=1"});
  timeline.check(std::array{2});
  const auto text_of = [](const Timeline& s) {
    return json_text(*s.document().root, [](const fs::path& path) { return path.string(); });
  };
  const std::string snapshot = text_of(timeline);
  try {
    require(text_of(Timeline(snapshot, "/nonexistent/s.yaml")) == snapshot, "a snapshot reads back as itself");
  } catch (const InputError& error) {
    require(false, error.what());
  }
}

void formula(std::string_view bytes) {
  const Expression expression = parse_expression(bytes, {.variables = {"x", "y", "z"}, .is_relation = true});
  compile(Formula{expression, 1, bytes.size() % 2 == 0 ? 0 : 0.1}, bytes.size() % 3 == 0 ? 0.2 : 0)
      .field(Vec{0.1, 0.2, 0.3});
}

void frames(std::string_view bytes) {
  const std::vector<int> list = parse_frames(bytes);
  require(parse_frames(format_frames(list)) == list, "a frame list reads back as itself");
}

/// A right heading and digest are put round the bytes too, or nothing would get past them.
bool checkpoint(std::string_view bytes) {
  const Stamp stamp{.version = "1", .frame = 1, .hash = "h"};
  Film film({.width = 33, .height = 1}, {0, 0, 33, 1});
  const std::string framed = "beltrace checkpoint 1 h 1 32\n" + std::string(bytes);
  const bool restored =
      restore_checkpoint(bytes, stamp, film) || restore_checkpoint(framed + digest(framed), stamp, film);
  require(restored || film.done == std::vector<uint8_t>(2), "a refused checkpoint changes nothing");
  require(restore_checkpoint(save_checkpoint(film, stamp), stamp, film), "a saved checkpoint is restored");
  return restored;
}

}  // namespace

const std::map<std::string, bool (*)(std::string_view)>& parsers() {
  static const std::map<std::string, bool (*)(std::string_view)> all{{"scene", accepts<scene>},
                                                                     {"formula", accepts<formula>},
                                                                     {"frames", accepts<frames>},
                                                                     {"checkpoint", checkpoint}};
  return all;
}

}  // namespace beltrace
