#pragma once

#include <optional>

#include "film/film.h"
#include "scene/frame.h"

namespace beltrace {

inline constexpr int max_threads = 1024;

/// Raise this when the same scene and options come to give other pixels, so that older frames count as stale. Then
/// `./run references` makes the tests' pictures again.
inline constexpr int pixel_revision = 6;

/// What decides the pixels, beside the scene.
struct JobOptions {
  Overrides overrides{};
  std::optional<Window> crop{};
  Tracer tracer = Tracer::fast;
  std::string simd = "auto";
};

/// A scene with the options to render it by, and the threads to do it with.
class Job {
 public:
  /// 0 threads is default_threads().
  Job(Timeline timeline, JobOptions options, int threads = 0);

  /// Throws InputError for any mistake that rendering these frames would meet in the scene or the options.
  void check(std::span<const int> frames, const Progress& progress);
  /// Its hash covers the scene but for its soundtrack, its files' contents and the options. A SIMD target counts
  /// only if it was asked for, so that any machine can verify the frames of any other. Call check() first.
  Stamp stamp(int frame);
  /// Whether an earlier `pixel_revision` gave this same job that hash.
  bool had_hash(std::string_view hash);

  /// Throws InputError if the file is one that the scene has read.
  void require_no_input(const fs::path& output);

  /// One thread may build a frame while others expose another.
  Frame build(int frame, Stage stage = Stage::whole);
  Film blank_film(const Frame& frame) const;
  RayCounts expose(const Frame& frame, Film& film, const Progress& progress) const;
  /// Calls `work` with each index below `count`, on the job's threads.
  void share_out(size_t count, const std::function<void(size_t)>& work) const;

  void set_threads(int threads);
  int threads() const { return threads_.count(); }
  Simd simd() const { return choose_simd(options.simd); }

  Timeline timeline;
  JobOptions options;

 private:
  const std::vector<std::string>& hashes();

  Threads threads_;
  std::vector<std::string> hashes_;  ///< By revision, from the first. Empty until they are needed.
  std::optional<std::set<fs::path>> inputs_;
};

}  // namespace beltrace
