#pragma once

#include <functional>
#include <map>
#include <memory>
#include <set>

#include "document/value.h"
#include "image/texture_file.h"
#include "light/lights/environment.h"
#include "mesh/formats/read.h"
#include "scene/typesetter.h"

namespace beltrace {

/// The files that a scene names, each loaded once however many nodes and frames use it. One that cannot be loaded
/// is reported at the value that names it, and gives null.
class Assets {
 public:
  using Path = std::filesystem::path;

  const Model* model(const Value& file, double crease, ModelForm form, Problems& problems);
  std::shared_ptr<const Bitmap> bitmap(const Blob& file, Purpose purpose, const Location& where,
                                       Problems& problems);
  std::shared_ptr<const Panorama> panorama(const Value& file, Problems& problems);
  /// Empty after a mistake.
  std::string text(const Value& file, Problems& problems);
  /// A texture that the program makes itself.
  std::shared_ptr<const Bitmap> painted(const std::string& name, const std::function<Bitmap()>& paint);

  /// The file, and for a mesh the others that it draws on. Their paths are absolute.
  std::set<Path> files_behind(const Path& path);
  /// Every file that has been asked for.
  const std::set<Path>& files() const { return files_; }

  Typesetter typesetter;

 private:
  template <class Asset>
  struct Loaded {
    std::shared_ptr<const Asset> asset;
    std::string failure;
  };

  template <class Asset, class Load>
  static const Loaded<Asset>& once(Loaded<Asset>& slot, const Load& load);

  std::map<std::tuple<Path, double, ModelForm>, Loaded<Model>> models_;
  std::map<std::pair<Path, Purpose>, Loaded<Bitmap>> bitmaps_;
  std::map<Path, std::shared_ptr<const Panorama>> panoramas_;
  std::map<std::string, std::shared_ptr<const Bitmap>> painted_;
  std::set<Path> files_;
};

}  // namespace beltrace
