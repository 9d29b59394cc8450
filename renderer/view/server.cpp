#include <thread>

#include "beltrace/view.h"
#include "view/viewer.h"

namespace beltrace {

struct ViewServer::State {
  explicit State(ViewOptions options) : viewer(std::move(options), {}) {}

  Viewer viewer;
  std::jthread serving{
      [this](const std::stop_token& stop) { viewer.serve({.wants_stop = [&] { return stop.stop_requested(); }}); }};
};

ViewServer::ViewServer(const fs::path& scene, int port) {
  if (port < 0 || port > 65535) throw InputError("the port is out of range; give one up to 65535, or 0 for any");
  state_ = std::make_unique<State>(ViewOptions{.scene = scene, .port = port});
}

ViewServer::~ViewServer() = default;

std::string ViewServer::address() const { return state_->viewer.address(); }

}  // namespace beltrace
