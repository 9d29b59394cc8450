#include "scene/types/sections.h"

#include <fmt/format.h>

#include "document/document.h"

namespace beltrace {
namespace {

std::vector<const Value*> items_of(const Value& holder, std::string_view key) {
  const Value* list = holder.find(key);
  return list != nullptr ? list->as_list() : std::vector<const Value*>();
}

void check_recording(const Properties& props, const fs::path& file, bool listen) {
  if (std::error_code error; !fs::is_regular_file(file, error))
    return props.error("file", "there is no file " + file.string() + "; give its path from the scene's folder");
  try {
    if (listen) require_recording(file);
  } catch (const InputError& error) {
    props.error("file", error.what());
  }
}

void read_subtitle_file(Evaluation& evaluation, const Properties& props, double from, double to,
                        Soundtrack& soundtrack) {
  for (const std::string_view key : {"text", "from", "to"}) props.exclusive({"file", key});
  const fs::path file = soundtrack.files.emplace_back(path_of(props["file"]));
  try {
    size_t late = 0;
    for (const Subtitle& cue : parse_subtitles(read_file(file, max_scene_bytes))) {
      soundtrack.subtitles.push_back({cue.text, from + cue.from, from + cue.to});
      late += from + cue.from >= to ? 1 : 0;
    }
    if (late > 0)
      evaluation.warn(
          props["file"].where,
          fmt::format("{} of its cues start after its scene or shot has ended; bring them forward", late));
  } catch (const InputError& error) {
    props.error("file", fmt::format("{}: {}", props.text("file"), error.what()));
  }
}

}  // namespace

const Family& audio_family() {
  static const Family family{
      {"audio",
       "A recording for the video. It is cut or padded to the length of the scene or the shot that holds it.",
       {{"file", "file", required, "WAV, FLAC, MP3, Ogg, M4A and the like."},
        {"start", "number", "0", "The second at which it starts. A negative one leaves its beginning out.",
         between(-1e6, 1e6)},
        {"volume", "number", "1", "Multiplies its amplitude.", between(0, 1000)},
        {"fade", "number", "0", "Seconds over which it fades in, and out again.", between(0, 1e6)}}}};
  return family;
}

const Family& subtitle_family() {
  static const Family family{
      {"subtitle",
       "A line for the video's track of subtitles, or a file of them. Times are of the scene or the shot that "
       "holds it.",
       {{"file", "file", "", "SRT or WebVTT, in place of the other keys. Its markup is dropped."},
        {"text", "text", "", "Shown just as it is."},
        {"from", "number", "", "The second at which it appears.", not_negative},
        {"to", "number", "", "The second at which it goes.", not_negative}}}};
  return family;
}

void read_soundtrack(Evaluation& evaluation, const Value& holder, double from, double to, bool listen,
                     Soundtrack& soundtrack) {
  const auto fixed = [&](const Properties& props, std::string_view key) {
    const double value = props.number(key);
    if (props[key].is_map() || evaluation.at_time(0.37, [&] { return props.number(key); }) != value)
      props.error(key, "this cannot change with the time; give one number");
    return value;
  };
  for (const Value* item : items_of(holder, "audio")) {
    const Properties props(evaluation, *item, audio_family());
    if (!props.is_complete() || props.text("file").empty()) {
      if (props.is_complete()) props.error("file", "expected a file's name; give one");
      continue;
    }
    const fs::path file = path_of(props["file"]);
    check_recording(props, soundtrack.files.emplace_back(file), listen);
    soundtrack.sounds.push_back(
        {fs::absolute(file), from + fixed(props, "start"), fixed(props, "volume"), fixed(props, "fade"), from, to});
  }
  for (const Value* item : items_of(holder, "subtitles")) {
    const Properties props(evaluation, *item, subtitle_family());
    if (!props.is_complete()) continue;
    if (props.has("file")) {
      read_subtitle_file(evaluation, props, from, to, soundtrack);
      continue;
    }
    if (!props.has("text") || !props.has("from") || !props.has("to")) {
      evaluation.problems.error(
          item->where, "a subtitle needs the keys 'text', 'from' and 'to', or else 'file'; add what is missing");
      continue;
    }
    const Subtitle subtitle{props.text("text"), from + fixed(props, "from"), from + fixed(props, "to")};
    if (subtitle.to <= subtitle.from)
      props.error("to", "the subtitle ends before it starts; make `to` greater than `from`");
    if (subtitle.from >= to)
      evaluation.warn(props["from"].where,
                      "this subtitle starts after its scene or shot has ended; bring it forward");
    soundtrack.subtitles.push_back(subtitle);
  }
}

ValuePtr without_soundtrack(const Value& holder) {
  Value rest = holder.filtered([](const std::string& key) { return key != "audio" && key != "subtitles"; });
  for (ValuePtr& shot : rest.items) shot = without_soundtrack(*shot);
  for (Value::Entry& entry : rest.entries) {
    if (entry.folded == "shots") entry.value = without_soundtrack(*entry.value);
  }
  return shared(std::move(rest));
}

}  // namespace beltrace
