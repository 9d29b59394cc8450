#include "scene/assets.h"

#include "document/document.h"
#include "system/file_versions.h"
#include "system/files.h"

namespace beltrace {

template <class Asset, class Load>
std::shared_ptr<const Asset> Assets::load(Recall& reading, const Blob& file, const Location& where,
                                          const Fingerprint& how, const Load& read) {
  using Outcome = std::variant<std::string, Asset>;
  const auto outcome =
      reading.remember<Outcome>(where, Fingerprint::of(file.path.native(), file.bytes, how), [&]() -> Outcome {
        if (!file.bytes) {
          reading.ask({Question::Kind::file, file.path});
          answer({Question::Kind::file, file.path});  // Now, so that a save during the load is not missed.
        }
        try {
          return read();
        } catch (const InputError& error) {
          reading.ask({Question::Kind::same_load});
          return error.what();
        }
      });
  loaded_.insert(outcome);
  if (const auto* asset = std::get_if<Asset>(outcome.get())) return {outcome, asset};
  reading.problems.error(where, std::get<std::string>(*outcome));
  return nullptr;
}

const Model* Assets::model(Recall& reading, const Value& file, double crease, ModelForm form) {
  const fs::path path = path_of(file);
  const auto model = load<Model>(reading, {path}, file.where, Fingerprint::of(crease, form), [&] {
    Model made = import_model(path, crease, form);
    for (const fs::path& other : made.files) reading.ask({Question::Kind::file, other, path});
    if (!made.warnings.empty()) reading.ask({Question::Kind::same_load});  // What it lacks may turn up.
    return made;
  });
  for (size_t i = 0; model && i < model->warnings.size(); ++i) reading.warn(file.where, model->warnings[i]);
  return model.get();
}

std::shared_ptr<const Bitmap> Assets::bitmap(Recall& reading, const Blob& file, Purpose purpose,
                                             const Location& where) {
  return load<Bitmap>(reading, file, where, Fingerprint::of(purpose), [&] { return read_bitmap(file, purpose); });
}

std::shared_ptr<const Panorama> Assets::panorama(Recall& reading, const Value& file) {
  const Blob picture{path_of(file)};
  return load<Panorama>(reading, picture, file.where, {}, [&] {
    return Panorama(std::make_shared<const Bitmap>(read_bitmap(picture, Purpose::sky)));
  });
}

std::string Assets::text(Recall& reading, const Value& file, size_t most_bytes) {
  reading.ask({Question::Kind::file, path_of(file)});
  try {
    return read_file(path_of(file), most_bytes);
  } catch (const InputError& error) {
    reading.problems.error(file.where, error.what());
    return "";
  }
}

Fingerprint Assets::answer(const Question& question) {
  if (question.kind == Question::Kind::same_load) return Fingerprint::of(identity_);
  if (!question.owner.empty()) behind_[question.owner].insert(question.subject);
  const auto [entry, added] = versions_.try_emplace(question.subject);
  if (added) entry->second = version_of(entry->first);
  return entry->second;
}

std::set<fs::path> Assets::files_behind(const fs::path& path) const {
  std::set<fs::path> found = behind_.contains(path) ? behind_.at(path) : std::set<fs::path>();
  found.insert(anchored(path));
  return found;
}

std::set<fs::path> Assets::files() const {
  std::set<fs::path> all;
  for (const auto& entry : versions_) all.insert(entry.first);
  return all;
}

}  // namespace beltrace
