#include "light/texture.h"

namespace beltrace {
namespace {

int wrapped(double texel, int size, UvMapping::Wrap wrap) {
  if (wrap == UvMapping::Wrap::clamp) return static_cast<int>(clamp(texel, 0, size - 1));
  const int period = wrap == UvMapping::Wrap::mirror ? 2 * size : size;
  const auto place = static_cast<int>(clamp(texel - floor(texel / period) * period, 0, period - 1));
  return place < size ? place : period - 1 - place;
}

}  // namespace

Color Picture::texel_at(const Vec& p) const {
  const Vec uv{p.x, p.y, 1};
  const double x = dot(mapping.u, uv) * bitmap->width - 0.5;
  const double y = (1 - dot(mapping.v, uv)) * bitmap->height - 0.5;
  if (!std::isfinite(x + y)) return splat(1.0);

  const auto texel = [&](double column, double row) {
    const size_t i = static_cast<size_t>(wrapped(row, bitmap->height, mapping.wrap_v)) * bitmap->width +
                     wrapped(column, bitmap->width, mapping.wrap_u);
    return gives_alpha ? splat<double>(bitmap->alphas[i]) : bitmap->texels[i].as<double>();
  };
  if (mapping.nearest) return texel(floor(x + 0.5), floor(y + 0.5));
  const auto along_row = [&](double row) {
    return mix(texel(floor(x), row), texel(floor(x) + 1, row), x - floor(x));
  };
  return mix(along_row(floor(y)), along_row(floor(y) + 1), y - floor(y));
}

}  // namespace beltrace
