#pragma once

#include <array>
#include <memory>

#include "math/vec.h"
#include "simd/record.h"

namespace beltrace {

/// The share of the light that leaves rough facets after meeting just one, by the direction that it comes from. GGX
/// leaves out the rest, which meets several. Dividing by this puts it back (Turquin, 2019).
class FacetAlbedo {
 public:
  /// These are worked out by integration, and kept. They are null for a smooth surface.
  static std::shared_ptr<const FacetAlbedo> of_metal(double roughness);
  static std::shared_ptr<const FacetAlbedo> of_glass(double roughness, double ior);

  template <class T>
  T at(const T& cosine, const MaskOf<T>& from_inside) const {
    // The entries crowd towards grazing, where a smoother surface loses all that it does.
    const T place = clamp(cosine * (1 + knee_) / (cosine + knee_) * (entries - 1.0), 0.0, entries - 1.001);
    const T entry = floor(place) + select(from_inside, T(entries), T(0.0));
    return mix(T(gather(values_.data(), to_index(entry))), T(gather(values_.data() + 1, to_index(entry))),
               place - floor(place));
  }

 private:
  static constexpr int entries = 48;

  /// An `ior` of 0 is metal.
  static std::shared_ptr<const FacetAlbedo> of(double roughness, double ior);

  double knee_ = 1;
  std::array<float, size_t{2} * entries> values_{};  ///< From outside, and then from inside.
};

}  // namespace beltrace
