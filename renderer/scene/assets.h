#pragma once

#include <map>
#include <set>

#include "image/decode.h"
#include "light/lights/environment.h"
#include "mesh/formats/read.h"
#include "scene/recall.h"
#include "scene/typesetter.h"

namespace beltrace {

/// The files that a scene names. Each is loaded once however many nodes and frames use it, and stays as it then
/// was. One that cannot be loaded is reported at the value that names it, and gives null.
class Assets {
 public:
  const Model* model(Recall& reading, const Value& file, double crease, ModelForm form);
  std::shared_ptr<const Bitmap> bitmap(Recall& reading, const Blob& file, Purpose purpose, const Location& where);
  std::shared_ptr<const Panorama> panorama(Recall& reading, const Value& file);
  /// Empty after a mistake.
  std::string_view text(Recall& reading, const Value& file, size_t most_bytes = max_scene_bytes);

  /// To a question about a `file`, or the `same_load`.
  Fingerprint answer(const Question& question, Memo& memo);

  /// Of the bytes that were loaded from it, whatever it holds now; or of those, if it has not been loaded.
  std::string digest_of(const fs::path& file) const;

  /// The file, and for a mesh the others that it draws on. Their paths are absolute.
  std::set<fs::path> files_behind(const fs::path& path) const;

  /// Every file that has been asked for.
  std::set<fs::path> files() const;

  Typesetter typesetter;

 private:
  template <class Asset, class Load>
  std::shared_ptr<const Asset> load(Recall& reading, const Blob& file, const Location& where,
                                    const Fingerprint& how, const Load& read);

  Identity identity_;
  std::map<fs::path, Fingerprint> versions_;  ///< As they were when first asked for.
  struct Digest {
    std::string text;
  };
  std::map<fs::path, std::shared_ptr<const Digest>> digests_;  ///< Likewise, by their absolute paths.
  std::map<fs::path, std::set<fs::path>> behind_;
  std::set<std::shared_ptr<const void>> loaded_;
};

}  // namespace beltrace
