#include "light/materials/facet_albedo.h"

#include <map>
#include <mutex>

#include "light/materials/glass.h"

namespace beltrace {
namespace {

/// A Fibonacci lattice of visible facets. `eta` is 0 for metal.
double single_scattering(double alpha, double eta, double cosine) {
  constexpr int count = 987;
  constexpr int stride = 610;
  const Vec out{std::sqrt(1 - square(cosine)), 0, cosine};
  const Ggx<double> facets{alpha};
  double sum = 0;
  for (int i = 0; i < count; ++i) {
    const Vec facet = facets.sample(out, {(i + 0.5) / count, (i * stride % count + 0.5) / count});
    const double reflected = eta > 0 ? fresnel(abs(dot(out, facet)), eta) : 1;
    if (const Vec in = reflect(out, facet); in.z > 0) sum += reflected * facets.unshadowed(out, in);
    if (reflected > 1 - 1e-9) continue;
    if (const Vec in = refract(out, facet, eta); in.z < 0) sum += (1 - reflected) * facets.unshadowed(out, in);
  }
  return sum / count;
}

}  // namespace

std::shared_ptr<const FacetAlbedo> FacetAlbedo::of_metal(double roughness) { return of(roughness, 0); }
std::shared_ptr<const FacetAlbedo> FacetAlbedo::of_glass(double roughness, double ior) {
  return of(roughness, ior);
}

std::shared_ptr<const FacetAlbedo> FacetAlbedo::of(double roughness, double ior) {
  const double alpha = square(roughness);
  if (alpha <= least_alpha) return nullptr;
  static std::mutex mutex;
  static std::map<std::pair<double, double>, std::shared_ptr<const FacetAlbedo>> known;
  const std::lock_guard lock(mutex);
  if (const auto found = known.find({roughness, ior}); found != known.end()) return found->second;

  FacetAlbedo table;
  table.knee_ = 0.2 + 4 * alpha;
  for (int i = 0; i < entries; ++i) {
    const double place = i / (entries - 1.0);
    const double cosine = clamp(place * table.knee_ / (1 + table.knee_ - place), 1e-3, 1);
    table.values_[i] = static_cast<float>(single_scattering(alpha, ior, cosine));
    table.values_[entries + i] =
        ior > 0 ? static_cast<float>(single_scattering(alpha, 1 / ior, cosine)) : table.values_[i];
  }
  if (known.size() >= 4096) known.clear();
  return known[{roughness, ior}] = std::make_shared<const FacetAlbedo>(table);
}

}  // namespace beltrace
