// usage: beltrace_soak [RAYS [FIRST_SEED [maps | data]]]. Of every four scenes, one has a map and one has data; or
// with one of those words, each has.
// It prints each faulty scene, and exits 1 if there is one.
#include <fmt/format.h>

#include <atomic>
#include <cstdlib>
#include <mutex>
#include <thread>
#include <vector>

#include "simd/target.h"
#include "soak/soak.h"
#include "system/threads.h"

namespace {

/// Returns 1 if there are any.
int print_faults(uint64_t seed, const beltrace::SoakResult& result) {
  for (const std::string& fault : result.faults) fmt::print("seed {}: {}\n", seed, fault);
  if (!result.faults.empty()) fmt::print("{}", result.scene);
  return result.faults.empty() ? 0 : 1;
}

/// The kinds of scene take turns, unless only one is wanted.
beltrace::SoakResult soak_for(uint64_t seed, std::string_view only, int rays) {
  if (only.empty() ? seed % 4 == 1 : only == "maps") return beltrace::soak_mapped(seed, rays, 1);
  if (only.empty() ? seed % 4 == 3 : only == "data") return beltrace::soak_data(seed, rays, 1);
  return beltrace::soak(seed, rays, 1);
}

}  // namespace

int main(int count, char** words) {
  using namespace beltrace;
  constexpr int aimed_rays_a_scene = 5000;
  const double wanted = count > 1 ? std::strtod(words[1], nullptr) : 1e8;
  const uint64_t first_seed = count > 2 ? std::strtoull(words[2], nullptr, 10) : 1;
  const std::string_view only = count > 3 ? words[3] : "";
  std::atomic<uint64_t> next_seed = first_seed;
  std::atomic<uint64_t> rays = 0;
  uint64_t hits = 0;
  uint64_t faces = 0;
  uint64_t beams = 0;
  uint64_t drawn_rays = 0;
  int drawn_scenes = 0;
  int scenes = 0;
  int faulty = 0;
  std::mutex mutex;

  const auto work = [&] {
    do {
      const uint64_t seed = next_seed++;
      const SoakResult result = soak_for(seed, only, aimed_rays_a_scene);
      const SoakResult drawn =
          seed % 4 == 0 && only.empty() ? soak_drawn(seed, aimed_rays_a_scene / 5) : SoakResult();
      const std::lock_guard lock(mutex);
      drawn_rays += drawn.rays;
      drawn_scenes += drawn.rays > 0 ? 1 : 0;
      rays += result.rays;
      hits += result.hits;
      faces += result.faces;
      beams += result.beams;
      scenes += result.rays > 0 ? 1 : 0;
      faulty += print_faults(seed, result) + print_faults(seed, drawn);
      if (seed % 500 == 0) fmt::print("{} rays so far\n", rays.load());
      std::fflush(stdout);
    } while (static_cast<double>(rays) < wanted);
  };
  std::vector<std::jthread> threads(static_cast<size_t>(default_threads()));
  for (std::jthread& thread : threads) thread = std::jthread(work);
  threads.clear();

  fmt::print(
      "{} scenes of seeds {} to {}, {} faulty; {} nearest hits, {} of them judged in full; {} rays in beams\n",
      scenes, first_seed, next_seed - 1, faulty, hits, faces, beams);
  fmt::print("{} curves and patches: {} rays\n", drawn_scenes, drawn_rays);
  for (const Simd simd : supported_simd()) fmt::print("{}: {} rays\n", name_of(simd), rays.load());
  return faulty > 0 ? 1 : 0;
}
