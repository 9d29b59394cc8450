#pragma once

#include <map>
#include <set>

#include "grids/grid_file.h"
#include "image/decode.h"
#include "light/lights/environment.h"
#include "mesh/formats/read.h"
#include "scene/recall.h"
#include "scene/typesetter.h"

namespace beltrace {

struct GridOptions {
  GridChoice choice;
  Interpolation interpolation;
  std::optional<bool> periodic;  ///< By default, as its file has it.

  Fingerprint fingerprint() const { return Fingerprint::of(choice.name, choice.index, interpolation, periodic); }
};

struct LoadedGrid {
  /// Throws as GridData does.
  LoadedGrid(GridFile file, const GridOptions& options);

  std::string doubt;
  PlacedGrid grid;
};

/// The files that a scene names. Each is loaded once however many nodes and frames use it, and stays as it then
/// was. One that cannot be loaded is reported at the value that names it, and gives null.
class Assets {
 public:
  const Model* model(Recall& reading, const Value& file, double crease, ModelForm form);
  std::shared_ptr<const Bitmap> bitmap(Recall& reading, const Blob& file, Purpose purpose, const Location& where);
  std::shared_ptr<const Panorama> panorama(Recall& reading, const Value& file);
  /// One of a series is not `kept`, since all might not fit in memory. It is refused if it has changed meanwhile.
  std::shared_ptr<const LoadedGrid> grid(Recall& reading, const fs::path& path, const Location& where,
                                         const GridOptions& options, bool kept);
  /// Empty after a mistake.
  std::string_view text(Recall& reading, const Value& file, size_t most_bytes = max_scene_bytes);

  /// To a question about a `file`, or the `same_load`.
  Fingerprint answer(const Question& question, Memo& memo);

  /// Of the bytes that were loaded from it, whatever it holds now; or of those, if it has not been loaded.
  std::string digest_of(const fs::path& file) const;

  /// The file, and the others that it draws on. Their paths are absolute.
  std::set<fs::path> files_behind(const fs::path& path) const;

  /// Every file that has been asked for.
  std::set<fs::path> files() const;

  Typesetter typesetter;

 private:
  template <class Asset, class Load>
  std::shared_ptr<const Asset> load(Recall& reading, const Blob& file, const Location& where,
                                    const Fingerprint& how, const Load& read, bool kept = true);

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
