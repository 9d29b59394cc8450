#pragma once

#include <map>
#include <string>
#include <string_view>

#include "system/idioms.h"
#include "view/scene_files.h"

namespace beltrace {

/// Serves the viewer's page and its pictures, on 127.0.0.1 alone.
class Viewer : Pinned {
 public:
  /// Takes the port. Throws InputError for a scene that is not there, or a setting that leads nowhere; mistakes
  /// within the scene are for the page to show, and are only warned of here.
  Viewer(ViewOptions options, const Progress& progress);
  ~Viewer();

  /// With the secret that every request needs.
  std::string address() const;
  /// Until `stop` says so.
  void serve(const Progress& progress);

 private:
  class Server;
  std::unique_ptr<Server> server_;
};

/// In the user's own browser, if there is one. It does not wait.
void open_in_browser(const std::string& address);

/// The files of page/, by name, as the build embeds them.
const std::map<std::string, std::string_view>& page_files();

}  // namespace beltrace
