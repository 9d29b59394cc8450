#include "scene/assets.h"

#include "document/document.h"
#include "system/paths.h"

namespace beltrace {

template <class Asset, class Load>
const Assets::Loaded<Asset>& Assets::once(Loaded<Asset>& slot, const Load& load) {
  try {
    if (!slot.asset && slot.failure.empty()) slot.asset = std::make_shared<const Asset>(load());
  } catch (const InputError& error) {
    slot.failure = error.what();
  }
  return slot;
}

const Model* Assets::model(const Value& file, double crease, ModelForm form, Problems& problems) {
  const Path path = path_of(file);
  files_.insert(path);
  const auto& [model, failure] =
      once(models_[{path, crease, form}], [&] { return import_model(path, crease, form); });
  if (!model) {
    problems.error(file.where, failure);
    return nullptr;
  }
  files_.insert(model->files.begin(), model->files.end());
  for (const std::string& warning : model->warnings) problems.warn(file.where, warning);
  return model.get();
}

std::shared_ptr<const Bitmap> Assets::bitmap(const Blob& file, Purpose purpose, const Location& where,
                                             Problems& problems) {
  if (!file.bytes) files_.insert(file.path);
  const auto& [bitmap, failure] = once(bitmaps_[{file.path, purpose}], [&] { return read_bitmap(file, purpose); });
  if (!bitmap) problems.error(where, failure);
  return bitmap;
}

std::shared_ptr<const Panorama> Assets::panorama(const Value& file, Problems& problems) {
  const auto picture = bitmap({path_of(file)}, Purpose::sky, file.where, problems);
  auto& cached = panoramas_[path_of(file)];
  if (picture && !cached) cached = std::make_shared<const Panorama>(picture);
  return cached;
}

std::string Assets::text(const Value& file, Problems& problems) {
  try {
    return read_file(*files_.insert(path_of(file)).first, max_scene_bytes);
  } catch (const InputError& error) {
    problems.error(file.where, error.what());
    return "";
  }
}

std::shared_ptr<const Bitmap> Assets::painted(const std::string& name, const std::function<Bitmap()>& paint) {
  auto& cached = painted_[name];
  if (!cached) cached = std::make_shared<const Bitmap>(paint());
  return cached;
}

std::set<Assets::Path> Assets::files_behind(const Path& path) {
  std::set<Path> found{anchored(path)};
  for (const auto& [key, loaded] : models_) {
    if (std::get<Path>(key) == path && loaded.asset)
      found.insert(loaded.asset->files.begin(), loaded.asset->files.end());
  }
  return found;
}

}  // namespace beltrace
