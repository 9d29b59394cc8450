#include "scene/assets.h"

#include <random>

#include "document/document.h"
#include "system/file_versions.h"
#include "system/files.h"

namespace beltrace {

LoadedGrid::LoadedGrid(GridFile file, const GridOptions& options)
    : doubt(std::move(file.doubt)), grid{nullptr, file.to_space, file.is_reversed} {
  const bool periodic = options.periodic.value_or(file.is_periodic);
  grid.data = std::make_shared<const GridData>(std::move(file), options.interpolation, periodic);
}

template <class Asset, class Load>
std::shared_ptr<const Asset> Assets::load(Recall& reading, const Blob& file, const Location& where,
                                          const Fingerprint& how, const Load& read, bool kept) {
  using Outcome = std::variant<std::string, Asset>;
  const auto outcome =
      reading.remember<Outcome>(where, Fingerprint::of(file.path.native(), file.bytes, how), [&]() -> Outcome {
        if (!file.bytes) {
          reading.ask({Question::Kind::file, file.path});
          answer({Question::Kind::file, file.path},
                 reading.memo);  // Now, so that a save during the load is not missed.
        }
        try {
          Asset asset = read();
          // It was saved while it was read, so no hash may claim to know what was used.
          if (!file.bytes && digests_.contains(anchored(file.path)) &&
              version_of(file.path) != versions_[file.path])
            digests_[anchored(file.path)] =
                std::make_shared<const Digest>(Digest{std::to_string(std::random_device()())});
          return asset;
        } catch (const InputError& error) {
          reading.ask({Question::Kind::same_load});
          return error.what();
        }
      });
  if (kept) loaded_.insert(outcome);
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

std::shared_ptr<const LoadedGrid> Assets::grid(Recall& reading, const fs::path& path, const Location& where,
                                               const GridOptions& options, bool kept) {
  const auto read = [&] {
    if (!kept && version_of(path) != versions_[path])
      throw InputError(path.string() + " has changed since the scene was loaded; load the scene again");
    if (const std::optional<fs::path> data = data_file_of(path)) {
      reading.ask({Question::Kind::file, *data, path});
      answer({Question::Kind::file, *data, path}, reading.memo);
    }
    return LoadedGrid(read_grid(path, options.choice), options);
  };
  return load<LoadedGrid>(reading, {path}, where, Fingerprint::of(options), read, kept);
}

std::string_view Assets::text(Recall& reading, const Value& file, size_t most_bytes) {
  struct Text {
    std::string bytes;
  };
  const fs::path path = path_of(file);
  const auto text = load<Text>(reading, {path}, file.where, Fingerprint::of(most_bytes),
                               [&] { return Text{read_file(path, most_bytes)}; });
  return text ? text->bytes : std::string_view();
}

Fingerprint Assets::answer(const Question& question, Memo& memo) {
  if (question.kind == Question::Kind::same_load) return Fingerprint::of(identity_);
  if (!question.owner.empty()) behind_[question.owner].insert(question.subject);
  const auto [entry, added] = versions_.try_emplace(question.subject);
  if (!added) return entry->second;
  const fs::path& file = entry->first;
  entry->second = version_of(file);
  try {
    if (std::error_code error; fs::is_regular_file(file, error))  // A pipe can be read only once.
      digests_.try_emplace(anchored(file),
                           memo.get<Digest>(entry->second, [&] { return Digest{digest_of_file(file)}; }));
  } catch (const InputError&) {  // Loading it says why.
  }
  return entry->second;
}

std::string Assets::digest_of(const fs::path& file) const {
  const auto found = digests_.find(anchored(file));
  return found != digests_.end() ? found->second->text : digest_of_file(file);
}

std::set<fs::path> Assets::files_behind(const fs::path& path) const {
  std::set<fs::path> found = behind_.contains(path) ? behind_.at(path) : std::set<fs::path>();
  // A frame of a series counts the same whether or not this process has loaded it.
  if (const std::optional<fs::path> data = found.empty() ? data_file_of(path) : std::nullopt) found.insert(*data);
  found.insert(anchored(path));
  return found;
}

std::set<fs::path> Assets::files() const {
  std::set<fs::path> all;
  for (const auto& entry : versions_) all.insert(entry.first);
  return all;
}

}  // namespace beltrace
