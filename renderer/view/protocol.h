// Requests and replies as JSON. page/program.js is the other end.
#pragma once

#include "view/view.h"

namespace beltrace {

struct PageRequest {
  std::string tab;
  View view;
  Vec2<double> at{};  ///< Of a click.
};

/// Throws InputError for anything that the page's controls could not have sent.
PageRequest parse_request(const std::string& text);

/// Each is one line. A picture's file follows its line.
std::string scene_line(const std::string& name, bool live, const Health& health,
                       const std::optional<FrameInfo>& info);
std::string picture_line(const Snapshot& picture);
std::string progress_line(double share);
std::string failure_line(const std::string& message);
std::string sighting_line(const std::optional<Sighting>& sighting);

}  // namespace beltrace
