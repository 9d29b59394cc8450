#include "batch/sidecars.h"

#include <nlohmann/json.hpp>

#include "beltrace/error.h"

namespace beltrace {
namespace {

using Json = nlohmann::json;

/// Hidden, so that no pattern takes it for a frame.
fs::path path_for(const NamePattern& frames) {
  return folder_of(frames.text()) / ("." + frames.for_frame(0).filename().string() + ".sound");
}

}  // namespace

std::string cue_sheet_text(const Soundtrack& soundtrack, const std::string& hash) {
  Json sheet{{"hash", hash}, {"audio", Json::array()}, {"subtitles", Json::array()}};
  for (const auto& [file, start, volume, fade, from, to] : soundtrack.sounds) {
    sheet["audio"].push_back({{"file", file.string()}, {"start", start}, {"volume", volume}, {"fade", fade}});
    sheet["audio"].back().update({{"from", from}, {"to", to}});
  }
  for (const auto& [text, from, to] : soundtrack.subtitles)
    sheet["subtitles"].push_back({{"text", text}, {"from", from}, {"to", to}});
  return sheet.dump(1, ' ', false, Json::error_handler_t::replace) + "\n";
}

void write_cue_sheet(const NamePattern& frames, const Soundtrack& soundtrack, const std::string& hash) {
  if (!soundtrack.empty()) return write_file(path_for(frames), cue_sheet_text(soundtrack, hash));
  std::error_code ignored;
  fs::remove(path_for(frames), ignored);
}

Soundtrack read_cue_sheet(const NamePattern& frames, const std::string& hash) {
  Soundtrack soundtrack;
  if (std::error_code error; !fs::exists(path_for(frames), error)) return soundtrack;
  try {
    const Json sheet = Json::parse(read_file(path_for(frames)));
    if (sheet.at("hash") != hash) return soundtrack;
    for (const Json& a : sheet.at("audio")) {
      soundtrack.sounds.push_back(
          {a.at("file").get<std::string>(), a.at("start"), a.at("volume"), a.at("fade"), a.at("from"), a.at("to")});
    }
    for (const Json& s : sheet.at("subtitles"))
      soundtrack.subtitles.push_back({s.at("text"), s.at("from"), s.at("to")});
  } catch (const Json::exception&) {
    throw InputError(path_for(frames).string() +
                     ", which notes the film's sound, is damaged; name the scene with --scene");
  }
  return soundtrack;
}

}  // namespace beltrace
