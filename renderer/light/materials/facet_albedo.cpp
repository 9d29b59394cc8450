#include "light/materials/facet_albedo.h"

#include <map>
#include <mutex>

#include "light/materials/ggx.h"

namespace beltrace {
namespace {

/// A Fibonacci lattice of visible facets. `eta` is 0 for metal.
double single_scattering(double alpha, double eta, double cosine) {
  constexpr int count = 987;
  constexpr int stride = 610;
  const Vec wo{std::sqrt(1 - square(cosine)), 0, cosine};
  const Ggx<double> facets{alpha};
  double sum = 0;
  for (int i = 0; i < count; ++i) {
    const Vec facet = facets.sample(wo, {(i + 0.5) / count, (i * stride % count + 0.5) / count});
    const double reflected = eta > 0 ? fresnel(abs(dot(wo, facet)), eta) : 1;
    if (const Vec wi = reflect(wo, facet); wi.z > 0) sum += reflected * facets.unshadowed(wo, wi);
    if (reflected > 1 - 1e-9) continue;
    if (const Vec wi = refract(wo, facet, eta); wi.z < 0) sum += (1 - reflected) * facets.unshadowed(wo, wi);
  }
  return sum / count;
}

}  // namespace

struct FacetAlbedo::Table {
  double alpha, ior;
  std::once_flag once{};
  std::array<float, size_t{2} * entries> values{};
};

FacetAlbedo::FacetAlbedo(double roughness, double ior) : knee_(0.2 + 4 * square(roughness)) {
  if (square(roughness) <= least_alpha) return;
  static std::mutex mutex;
  static std::map<std::pair<double, double>, std::shared_ptr<Table>> known;
  const std::lock_guard lock(mutex);
  if (known.size() >= 4096) known.clear();
  std::shared_ptr<Table>& table = known[{roughness, ior}];
  if (!table) table.reset(new Table{square(roughness), ior});  // NOLINT(modernize-make-shared): it is an aggregate.
  table_ = table;
}

const float* FacetAlbedo::tabulated() const {
  std::call_once(table_->once, [this] {
    auto& [alpha, ior, once, values] = *table_;
    for (int i = 0; i < entries; ++i) {
      const double place = i / (entries - 1.0);
      const double cosine = clamp(place * knee_ / (1 + knee_ - place), 1e-3, 1);
      values[i] = static_cast<float>(single_scattering(alpha, ior, cosine));
      values[entries + i] = ior > 0 ? static_cast<float>(single_scattering(alpha, 1 / ior, cosine)) : values[i];
    }
  });
  return table_->values.data();
}

}  // namespace beltrace
