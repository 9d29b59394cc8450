#pragma once

#include <span>

#include "document/document.h"
#include "film/weighted_shot.h"
#include "image/soundtrack.h"
#include "scene/kept_states.h"

namespace beltrace {

/// A shot's part in a frame.
struct ActiveShot {
  size_t shot;
  double time;
  double weight;
};

/// Everything needed to make one frame's file.
struct Frame {
  /// What it takes to see one of the shots anew.
  struct Source {
    ActiveShot active;
    std::vector<Label> labels;
    double shutter = 0;              ///< As a share of a frame.
    bool blurs = false;              ///< Whether anything moves while that is open.
    std::vector<double> instants{};  ///< The times of `during_shutter`.
  };

  std::vector<WeightedShot> shots;
  std::vector<Source> sources;
  Overlay overlay;
  Settings settings;
};

/// A scene file, loaded: its shots in order. Each method throws InputError with all the mistakes that it finds.
class Timeline {
 public:
  /// `settings` are "PATH=VALUE". Only the timeline is checked here; see check().
  Timeline(std::string_view text, const fs::path& path, std::span<const std::string> settings = {});
  /// Of what is parsed already.
  explicit Timeline(const ValuePtr& root);
  /// A mesh file stands for a scene that shows it.
  static Timeline load(const fs::path& path, std::span<const std::string> settings = {});

  /// Applies one more setting. If the result is wrong at any shot's start, it throws and changes nothing.
  void set(const std::string& setting);
  void set(std::string_view path, const ValuePtr& value);

  /// Becomes `base` with these settings, but keeps the files that it has loaded. Only the timeline is checked.
  void vary(ValuePtr base, std::span<const std::string> settings);

  const std::vector<Shot>& shots() const { return shots_; }
  /// The frame's own shot comes first.
  std::vector<ActiveShot> shots_at(int frame) const;
  int frame_count() const { return shots_.back().first_frame + shots_.back().frame_count - 1; }
  double fps() const { return shots_.front().fps; }
  double time_of(int frame) const { return (frame - 1.0) / fps(); }
  std::vector<int> all_frames() const;

  /// Reads the scene at these frames, and each shot's first, without building anything that is slow to build.
  /// `poll` is called now and then, and may throw. Returns the first shot's settings.
  Settings check(std::span<const int> frames, const Overrides& overrides = {},
                 const std::function<void()>& poll = {});
  /// Of the whole film. With `listen`, it opens each recording to see that it is one.
  Soundtrack soundtrack(bool listen = false);
  /// The shot that the frame belongs to, at the frame's time.
  ShotState state_at(int frame, const Overrides& overrides = {});
  Frame build(int frame, const Overrides& overrides, Simd simd, Tracer tracer, TraceCache& cache,
              bool blurred = true);
  /// The frame that build() would give with these overrides, and with each of `cameras` that is not null in place
  /// of that shot's. It shares the geometry, so neither may change the shutter or the tolerances.
  Frame reframe(const Frame& built, const Overrides& overrides, std::span<const ValuePtr> cameras);

  std::vector<std::string> take_warnings() { return problems_.take_warnings(); }
  const Document& document() const { return document_; }
  Assets& assets() { return assets_; }

 private:
  /// If it throws, nothing has changed.
  void change_root(ValuePtr root, bool checked);
  void lay_out_shots();
  Soundtrack gather_soundtrack(bool listen);
  ShotState read(const ActiveShot& active, const Overrides& overrides);

  Problems problems_;
  Document document_;
  Assets assets_;
  std::vector<Shot> shots_;
  KeptStates kept_;
};

}  // namespace beltrace
