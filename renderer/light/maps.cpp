#include "light/maps.h"

namespace beltrace {
namespace {

int wrapped(double texel, int size, Mapping::Wrap wrap) {
  if (wrap == Mapping::Wrap::clamp) return static_cast<int>(clamp(texel, 0, size - 1));
  const int period = wrap == Mapping::Wrap::mirror ? 2 * size : size;
  const auto place = static_cast<int>(clamp(texel - floor(texel / period) * period, 0, period - 1));
  return place < size ? place : period - 1 - place;
}

}  // namespace

Tint Map::at(const Spot& spot) const {
  const Vec2<float>& own = mapping.second_uvs ? spot.second_uv : spot.uv;
  const Vec uv{own.x, own.y, 1};
  const double x = dot(mapping.u, uv) * bitmap->width - 0.5;
  const double y = (1 - dot(mapping.v, uv)) * bitmap->height - 0.5;
  if (!std::isfinite(x + y)) return {};
  const auto texel = [&](double column, double row) {
    const size_t i = static_cast<size_t>(wrapped(row, bitmap->height, mapping.wrap_v)) * bitmap->width +
                     wrapped(column, bitmap->width, mapping.wrap_u);
    return Tint{bitmap->texels[i], bitmap->alphas.empty() ? 1 : bitmap->alphas[i]};
  };
  if (mapping.nearest) return texel(floor(x + 0.5), floor(y + 0.5));
  const auto along_row = [&](double row) {
    return between(texel(floor(x), row), texel(floor(x) + 1, row), static_cast<float>(x - floor(x)));
  };
  return between(along_row(floor(y)), along_row(floor(y) + 1), static_cast<float>(y - floor(y)));
}

Factors Maps::at(const Spot& spot) const {
  Factors here = factors;
  here.color = here.color * spot.tint.color.as<double>();
  here.opacity *= spot.tint.alpha;
  if (color) here.color = here.color * color->at(spot).color.as<double>();
  if (glow) here.glow = here.glow * glow->at(spot).color.as<double>();
  if (opacity)
    here.opacity *= opacity->bitmap->alphas.empty() ? opacity->at(spot).color.y : opacity->at(spot).alpha;
  here.opacity = cutoff ? (here.opacity < *cutoff ? 0 : 1) : clamp(here.opacity, 0, 1);
  if (!finish) return here;
  const Vec3<float> levels = finish->at(spot).color;
  here.roughness *= min(levels.y, 1);
  here.metallic *= min(levels.z, 1);
  return here;
}

}  // namespace beltrace
