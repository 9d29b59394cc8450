#pragma once

#include <span>

#include "document/document.h"
#include "image/soundtrack.h"
#include "scene/build_cache.h"
#include "scene/shot.h"

namespace beltrace {

/// A shot's part in a frame.
struct ActiveShot {
  size_t shot;
  double time;
  double weight;
};

/// A scene file, loaded: its shots in order. It reads them; see frame.h for building. Each method throws InputError
/// with all the mistakes that it finds.
class Timeline {
 public:
  using SharedCache = std::shared_ptr<BuildCache>;

  /// `settings` are "PATH=VALUE". Only the timeline is checked here; see check().
  Timeline(std::string_view text, const fs::path& path, std::span<const std::string> settings = {},
           SharedCache cache = std::make_shared<BuildCache>(), bool is_made_up = false);
  /// Of what is parsed already.
  explicit Timeline(const ValuePtr& root, SharedCache cache = std::make_shared<BuildCache>());
  /// A mesh file stands for a scene that shows it.
  static Timeline load(const fs::path& path, std::span<const std::string> settings = {},
                       SharedCache cache = std::make_shared<BuildCache>());

  /// Applies one more setting. If the result is wrong at any shot's start, it throws and changes nothing.
  void set(const std::string& setting);
  void set(std::string_view path, const ValuePtr& value);

  /// Becomes `base` with these settings. Only the timeline is checked.
  void vary(ValuePtr base, std::span<const std::string> settings);

  const std::vector<Shot>& shots() const { return shots_; }
  /// The frame's own shot comes first.
  std::vector<ActiveShot> shots_at(int frame) const;
  int frame_count() const { return shots_.back().first_frame + shots_.back().frame_count - 1; }
  double fps() const { return shots_.front().fps; }
  double time_of(int frame) const { return (frame - 1.0) / fps(); }
  std::vector<int> all_frames() const;

  /// Reads the scene at these frames, and each shot's first, but compiles nothing and builds no BVH.
  /// Returns the first shot's settings.
  Settings check(std::span<const int> frames, const Overrides& overrides = {}, const Progress& progress = {});
  /// Of the whole film. With `listen`, it opens each recording to see that it is one.
  Soundtrack soundtrack(bool listen = false);
  /// The shot that the frame belongs to, at the frame's time.
  ShotState state_at(int frame, const Overrides& overrides = {});
  ShotState read(const ActiveShot& active, const Overrides& overrides, Use use = Use::frame);

  /// While the shutter is open. Nothing if that finds a mistake, as sqrt(time) does before time 0.
  std::optional<ShotState> read_instant(size_t shot, double time, const Overrides& overrides);

  std::vector<std::string> take_warnings() { return problems_.take_warnings(); }
  const Document& document() const { return document_; }
  const Assets& assets() const { return *assets_; }
  const SharedCache& cache() const { return cache_; }

 private:
  /// If it throws, nothing has changed.
  void change_root(ValuePtr root, bool checked);
  void lay_out_shots();
  Soundtrack gather_soundtrack(bool listen);
  /// Mistakes stay in `problems_`, and TeX's work in the typesetter.
  ShotState read_and_keep(size_t shot, double time, const Overrides& overrides, Use use);

  Problems problems_;
  Document document_;
  std::unique_ptr<Assets> assets_ = std::make_unique<Assets>();
  SharedCache cache_;
  std::vector<Shot> shots_;
};

}  // namespace beltrace
