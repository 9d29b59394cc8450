#include "system/files.h"

#include <cstdlib>
#include <system_error>

#include "beltrace/error.h"

namespace beltrace {

ScratchFolder::ScratchFolder() {
  std::error_code error;
  const fs::path temporaries = fs::temp_directory_path(error);
  std::string name = fs::absolute((error ? "/tmp" : temporaries) / "beltrace-XXXXXX").string();
  if (mkdtemp(name.data()) == nullptr) {
    throw Error("cannot make a folder in " + fs::path(name).parent_path().string() + ": " +
                std::generic_category().message(errno) + "; set TMPDIR to one that can be written");
  }
  path_ = name;
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

}  // namespace beltrace
