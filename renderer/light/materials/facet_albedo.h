#pragma once

#include <memory>

#include "math/vec.h"
#include "simd/record.h"

namespace beltrace {

/// The share of the light that leaves rough facets after meeting just one, by the direction that it comes from. GGX
/// leaves out the rest, which meets several. Dividing by this puts it back (Turquin, 2019).
class FacetAlbedo {
 public:
  /// An `ior` of 0 is metal.
  explicit FacetAlbedo(double roughness, double ior = 0);

  /// For a clear coat, a table of what is left for the base: 1 less what the facets reflect, over the share of
  /// diffuse light that a smooth coat lets through.
  /// It changes slowly with the roughness, so near ones share a table.
  static FacetAlbedo under_coat(double roughness, double ior) {
    return {std::round(roughness * 200) / 200, ior, true};
  }

  template <class T>
  T at(const T& cosine, const MaskOf<T>& from_inside) const {
    if (!table_) return T(1.0);
    const float* values = tabulated();
    // The entries crowd towards grazing, where a smoother surface loses all that it does.
    const T place = clamp(cosine * (1 + knee_) / (cosine + knee_) * (entries - 1.0), 0.0, entries - 1.001);
    const auto entry = to_index(floor(place) + select(from_inside, T(entries), T(0.0)));
    return mix(T(gather(values, entry)), T(gather(values + 1, entry)), place - floor(place));
  }

 private:
  struct Table;

  static constexpr int entries = 48;

  FacetAlbedo(double roughness, double ior, bool is_coat);

  /// From outside, and then from inside. It is integrated on first use, which a mere check of a scene never makes.
  const float* tabulated() const;

  double knee_;
  std::shared_ptr<Table> table_;  ///< Null for smooth metal or glass. Equal surfaces share it.
};

}  // namespace beltrace
