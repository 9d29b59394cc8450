// What the program says to other programs. Each is one line of JSON.
#pragma once

#include "batch/sequence.h"

namespace beltrace {

std::string message_json(const std::string& event, const std::string& message);
std::string progress_json(int percent, double seconds_left);
std::string frame_json(const FrameResult& result);
std::string stats_json(const Job& job, const std::vector<FrameResult>& frames, double seconds);

}  // namespace beltrace
