#include "cli/console.h"

#include <sys/resource.h>

#include <nlohmann/json.hpp>

#include "beltrace/version.h"

namespace beltrace {
namespace {

using Json = nlohmann::ordered_json;

/// A file's name need not be UTF-8.
std::string line(const Json& json) { return json.dump(-1, ' ', false, Json::error_handler_t::replace); }

Json to_json(const FrameResult& result) {
  return {{"frame", result.frame},
          {"file", result.file.string()},
          {"skipped", result.skipped},
          {"resumed", result.resumed},
          {"width", result.window.width},
          {"height", result.window.height},
          {"samples", result.counts.samples},
          {"rays", result.counts.rays},
          {"seconds", result.seconds}};
}

}  // namespace

std::string message_json(const std::string& event, const std::string& message) {
  return line({{"event", event}, {"message", message}});
}

std::string progress_json(int percent, double seconds_left) {
  return line({{"event", "progress"}, {"percent", percent}, {"seconds_left", std::round(seconds_left)}});
}

std::string frame_json(const FrameResult& result) {
  Json json{{"event", "frame"}};
  json.update(to_json(result));
  return line(json);
}

std::string stats_json(const Job& job, const std::vector<FrameResult>& frames, double seconds) {
  RayCounts total;
  double render_seconds = 0;
  Json list = Json::array();
  for (const FrameResult& frame : frames) {
    total += frame.counts;
    render_seconds += frame.seconds;
    list.push_back(to_json(frame));
  }
  const auto rate = [&](uint64_t count) {
    return render_seconds > 0 ? static_cast<double>(count) / render_seconds : 0;
  };
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return line({{"version", version()},
               {"simd", name_of(job.simd())},
               {"tracer", job.options.tracer == Tracer::paper ? "paper" : "fast"},
               {"threads", job.threads()},
               {"seconds", seconds},
               {"render_seconds", render_seconds},
               {"samples", total.samples},
               {"rays", total.rays},
               {"samples_per_second", rate(total.samples)},
               {"rays_per_second", rate(total.rays)},
               {"peak_memory_mb", static_cast<double>(usage.ru_maxrss) * 1024 / 1e6},
               {"frames", list}});
}

}  // namespace beltrace
