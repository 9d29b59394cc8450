#include "light/materials/facet_albedo.h"

#include <map>
#include <mutex>

#include <atomic>
#include "light/materials/ggx.h"

namespace beltrace {
namespace {

/// A Fibonacci lattice of visible facets. `eta` is 0 for metal.
double single_scattering(double alpha, double eta, double cosine, bool with_refraction) {
  constexpr int count = 987;
  constexpr int stride = 610;
  const Vec wo{std::sqrt(1 - square(cosine)), 0, cosine};
  const Ggx<double> facets{alpha};
  double sum = 0;
  for (int i = 0; i < count; ++i) {
    const Vec facet = facets.sample(wo, {(i + 0.5) / count, (i * stride % count + 0.5) / count});
    const double reflected = eta > 0 ? fresnel(abs(dot(wo, facet)), eta) : 1;
    if (const Vec wi = reflect(wo, facet); wi.z > 0) sum += reflected * facets.unshadowed(wo, wi);
    if (reflected > 1 - 1e-9 || !with_refraction) continue;
    if (const Vec wi = refract(wo, facet, eta); wi.z < 0) sum += (1 - reflected) * facets.unshadowed(wo, wi);
  }
  return sum / count;
}

/// Over the hemisphere, weighted by the cosine.
double mean_fresnel(double eta) {
  constexpr int count = 1000;
  double sum = 0;
  for (int i = 0; i < count; ++i) sum += fresnel(std::sqrt((i + 0.5) / count), eta);
  return sum / count;
}

}  // namespace

struct FacetAlbedo::Table {
  double alpha, ior;
  bool is_coat;
  std::mutex mutex{};
  std::atomic<bool> is_ready{};
  std::array<float, size_t{2} * entries> values{};
};

FacetAlbedo::FacetAlbedo(double roughness, double ior) : FacetAlbedo(roughness, ior, false) {}

FacetAlbedo::FacetAlbedo(double roughness, double ior, bool is_coat) : knee_(0.2 + 4 * square(roughness)) {
  if (square(roughness) <= least_alpha && !is_coat) return;
  static std::mutex mutex;
  static std::map<std::tuple<double, double, bool>, std::shared_ptr<Table>> known;
  const std::lock_guard lock(mutex);
  if (known.size() >= 4096) known.clear();
  std::shared_ptr<Table>& table = known[{roughness, ior, is_coat}];
  if (!table)
    table.reset(
        new Table{ggx_alpha(roughness), ior, is_coat});  // NOLINT(modernize-make-shared): it is an aggregate.
  table_ = table;
}

const float* FacetAlbedo::tabulated() const {
  auto& [alpha, ior, is_coat, mutex, is_ready, values] = *table_;
  if (is_ready.load(std::memory_order_acquire)) return values.data();
  const std::lock_guard lock(mutex);
  if (is_ready) return values.data();
  const double let_through = is_coat ? 1 - mean_fresnel(ior) : 1;
  for (int i = 0; i < entries; ++i) {
    const double place = i / (entries - 1.0);
    const double cosine = clamp(place * knee_ / (1 + knee_ - place), 1e-3, 1);
    const double outside = single_scattering(alpha, ior, cosine, !is_coat);
    values[i] = static_cast<float>(is_coat ? (1 - outside) / let_through : outside);
    values[entries + i] =
        ior > 0 && !is_coat ? static_cast<float>(single_scattering(alpha, 1 / ior, cosine, true)) : values[i];
  }
  is_ready = true;
  return values.data();
}

}  // namespace beltrace
