// From pixels to camera rays, and from the samples' tallies back to pixels. A lane is a pixel.
#include "film/integrator.h"
#include "light/path_tracer.h"

namespace beltrace::BELTRACE_SIMD {
namespace {

/// Enough that the last, slow rays of a bounce are a small part of it; few enough for the second-level cache.
constexpr size_t batch_size = 4096;

/// The offset from a pixel's centre. Drawing it in proportion to the filter keeps each sample to one pixel.
Vec2<Lanes> filter_offset(Filter filter, const Vec2<Lanes>& u) {
  if (filter == Filter::box) return {u.x - 0.5, u.y - 0.5};
  constexpr double sigma = 0.42;
  constexpr double within_three_sigma = 0.9889;
  return on_circle(sqrt(max(log(1.0 - u.x * within_three_sigma) * -2.0, 0.0)) * sigma, u.y);
}

class Batcher {
 public:
  Batcher(const LitScene& scene, const RenderSettings& settings, std::span<PixelSums* const> pixels,
          Workspace& work)
      : scene_(scene), settings_(settings), pixels_(pixels), work_(work), tracer_(scene, settings, work) {
    const Passes& passes = settings.passes;
    const bool catcher = std::ranges::any_of(scene.materials, &Material::catcher);
    used_ = passes.normal || passes.albedo || passes.steps ? tally::shade : catcher ? tally::normal : tally::caught;
    make_room(pixels.size(), x_, y_, seed_);
    for (size_t i = 0; i < pixels.size(); ++i) {
      x_[i] = static_cast<float>(pixels[i]->x) + 0.5F;
      y_[i] = static_cast<float>(pixels[i]->y) + 0.5F;
      seed_[i] = hash<uint32_t>(hash<uint32_t>(hash(settings.seed) + pixels[i]->y) + pixels[i]->x);
    }
    for (size_t which = 0; which < tally::count; ++which) {
      if (is_kept(which)) make_room(pixels.size(), sums_[which]);
    }
  }

  RayCounts run(SampleRange range) {
    const size_t planes = std::max<size_t>(1, batch_size / pixels_.size());
    RayCounts counts;
    for (int sample = range.first; sample < range.end;) {
      work_.paths.clear(planes * pixels_.size());
      for (size_t plane = 0; plane < planes && sample < range.end; ++plane, sample += range.stride) launch(sample);
      const size_t slots = work_.paths.rays.size;
      for (Column<float>& column : work_.tallies.columns) make_room(slots, column);
      for (size_t which = tally::caught; which < used_; ++which)
        std::fill_n(work_.tallies.columns[which].begin(), slots, 0.0F);
      counts += tracer_.trace();
      for (size_t first = 0; first < slots; first += pixels_.size()) accumulate(first);
    }
    for (size_t which = 0; which < tally::count; ++which) {
      for (size_t i = 0; i < pixels_.size() && is_kept(which); ++i) pixels_[i]->sums[which] += sums_[which][i];
    }
    for (PixelSums* pixel : pixels_) pixel->samples += static_cast<int>(counts.samples / pixels_.size());
    return counts;
  }

 private:
  bool is_kept(size_t which) const { return which < used_ || (which >= tally::shade && settings_.noise > 0); }

  void launch(uint32_t sample) {
    const Camera camera = scene_.camera;
    for (size_t i = 0; i < pixels_.size(); i += lane_count) {
      const Sampler<Words> sampler{load(seed_, i), reverse_bits(sample)};
      const Vec2<Lanes> offset = filter_offset(settings_.filter, sampler.point(PathTracer::pixel_pair));
      auto ray = camera.ray(settings_.to_film(load(x_, i) + offset.x, load(y_, i) + offset.y));
      if (camera.lens_radius > 0) ray = camera.defocus(ray, sampler.point(PathTracer::lens_pair));
      work_.paths.append({ray.origin, ray.direction, splat(Lanes(1.0)), -1.0, tracer_.first_budget(),
                          Words::counting_from(work_.paths.rays.size), sampler},
                         Mask::first(pixels_.size() - i));
    }
  }

  /// One sample of each pixel, so the order of a pixel's sum does not depend on how samples fall into batches.
  void accumulate(size_t first_slot) {
    const double backdrop = settings_.backdrop == Backdrop::color ? luminance(settings_.background) : 1;
    for (size_t i = 0; i < pixels_.size(); i += lane_count) {
      const auto value = [&](size_t which) {
        return which < used_ ? load(work_.tallies.columns[which], first_slot + i) : 0.0;
      };
      const auto add = [&](size_t which, Lanes more) { store(sums_[which], i, load(sums_[which], i) + more); };
      for (size_t which = 0; which < used_; ++which) add(which, value(which));
      if (settings_.noise == 0) continue;
      const Lanes unshadowed = value(tally::unshadowed);
      const Lanes shows = select(unshadowed > 0.0, value(tally::lit) / unshadowed, 1.0) - value(tally::coverage);
      const Lanes shade = luminance(Points{value(0), value(1), value(2)}) * settings_.gain + shows * backdrop;
      add(tally::shade, shade);
      add(tally::shade_squared, square(shade));
    }
  }

  const LitScene& scene_;
  const RenderSettings& settings_;
  std::span<PixelSums* const> pixels_;
  Workspace& work_;
  PathTracer tracer_;
  size_t used_ = 0;  ///< The tallies below this are kept.
  Column<float> x_, y_;
  Column<uint32_t> seed_;
  std::array<Column<float>, tally::count> sums_;
};

}  // namespace

RayCounts integrate(const LitScene& scene, const RenderSettings& settings, std::span<PixelSums* const> pixels,
                    SampleRange range) {
  thread_local Workspace workspace;
  return Batcher(scene, settings, pixels, workspace).run(range);
}

}  // namespace beltrace::BELTRACE_SIMD
