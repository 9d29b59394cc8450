#include "batch/commands.h"

#include "document/problems.h"

namespace beltrace {

fs::path write_starter(fs::path name, const std::string& example) {
  const auto found = example_scenes().find(example);
  if (found == example_scenes().end()) {
    std::vector<std::string> names;
    for (const auto& scene : example_scenes()) names.push_back(scene.first);
    throw InputError("there is no example " + quote(example) + "; " + suggest(example, names));
  }
  if (!name.has_filename()) throw InputError(quote(name.string()) + " names no file; give a name such as first");
  if (extension_of(name) != "yaml" && extension_of(name) != "yml") name += ".yaml";
  if (std::error_code error; fs::exists(fs::symlink_status(name, error)))
    throw InputError(name.string() + " exists already; choose another name");
  write_file(name, found->second);
  return name;
}

}  // namespace beltrace
