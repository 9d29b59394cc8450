#pragma once

#include <filesystem>
#include <memory>
#include <string>

namespace beltrace {

/// Serves the viewer on 127.0.0.1, from threads of its own, for as long as it lives. It follows the file's changes.
class ViewServer {
 public:
  /// With no scene it is the demonstrator, and with no port it takes a free one.
  explicit ViewServer(const std::filesystem::path& scene = {}, int port = 0);
  ~ViewServer();
  ViewServer(const ViewServer&) = delete;
  ViewServer& operator=(const ViewServer&) = delete;

  /// With the secret that every request needs.
  std::string address() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace beltrace
