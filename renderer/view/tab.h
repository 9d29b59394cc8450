#pragma once

#include <atomic>

#include "view/controls.h"
#include "view/scene_files.h"

namespace beltrace {

/// Where the answers to one request of a page go.
struct PageStream {
  std::function<void(const Health&, const std::optional<FrameInfo>&)> info;
  std::function<void(const Snapshot&)> picture;
  Progress progress;  ///< With the share of the final picture that is done.
};

/// What is kept for one page: the last scene that had no mistake, and what has been built for it. Safe across
/// threads.
class Tab {
 public:
  explicit Tab(SceneFiles& files) : files_(files) {}

  /// Gives the info, and then a sketch, or else better and better pictures up to the final one. A later call stops
  /// those, with Cancelled.
  void show(const View& view, const PageStream& page);
  /// `at` is in shares of the picture, from its top left.
  std::optional<Sighting> find(const View& view, const Vec2<double>& at);

 private:
  /// A frame to render, with what keeps it alive.
  struct Staged {
    std::shared_ptr<Job> job;
    size_t shown;     ///< Which of the frame's shots shows the most,
    ValuePtr scene;   ///< and that one as it is written,
    ShotState state;  ///< and read.
    Frame frame;
    FrameInfo info;
  };

  /// Nothing, if the scene cannot be shown in this view; `health` then says why.
  std::optional<Staged> stage(const View& view, Stage stage, Health& health);
  void reload(int frame);
  Staged build(const View& view, Stage stage);
  /// With the sliders as they last were when there was no mistake, if it is theirs.
  std::optional<Staged> build_as_before(View view, Stage stage, Health& health);

  SceneFiles& files_;
  std::atomic<uint64_t> latest_ = 0;
  std::mutex sketching_;  ///< One sketch is traced while the next is staged.
  std::mutex mutex_;      ///< For all below. It is not held while rays are traced.
  Health health_;
  std::shared_ptr<Job> job_;
  std::optional<Controls> controls_;
  std::map<std::string, double> good_parameters_;
  Timeline::SharedCache cache_ = std::make_shared<BuildCache>();
};

}  // namespace beltrace
