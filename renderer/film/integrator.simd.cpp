// From pixels to camera rays, and from the samples' tallies back to pixels. A lane is a pixel.
#include "film/integrator.h"
#include "film/filter.h"
#include "light/path_tracer.h"
#include "light/sensor.h"

namespace beltrace::BELTRACE_SIMD {
namespace {

/// Enough that the last, slow rays of a bounce are a small part of it; few enough to stay in the caches.
constexpr size_t batch_size = 8192;

/// Kept by each thread from batch to batch.
struct Workspace : PathStorage {
  Tallies tallies;
  CatcherLight::Queues catcher_queues;
};

/// Those of the tallies that the settings have a use for.
std::vector<size_t> kept_tallies(const LitScene& scene, const RenderSettings& settings, bool guides_only) {
  std::vector<size_t> kept;
  const auto keep = [&](bool wanted, size_t first, size_t end) {
    for (size_t which = first; which < end && wanted; ++which) kept.push_back(which);
  };
  const bool catcher = scene.has_catcher();
  const Passes& passes = settings.passes;
  keep(true, tally::red, tally::caught);
  keep(catcher, tally::caught, tally::glow);
  keep(settings.takes_guides(), tally::glow, tally::normal);
  keep(passes.normal || passes.albedo || passes.steps, tally::normal, tally::shade);
  keep(!guides_only && settings.noise > 0, tally::shade, tally::color_moments);
  keep(!guides_only && settings.denoise, tally::color_moments, catcher ? tally::count : tally::shadow_moments);
  return kept;
}

class Batcher {
 public:
  Batcher(const LitScene& scene, const RenderSettings& settings, const Sightlines& sightlines,
          std::span<PixelSums* const> pixels, bool guides_only, Workspace& work)
      : scene_(scene),
        settings_(settings),
        pixels_(pixels),
        work_(work),
        sensor_(scene, settings, guides_only, work.tallies, work.catcher_queues),
        tracer_(scene, settings, work, sensor_),
        kept_(kept_tallies(scene, settings, guides_only)) {
    make_room(pixels.size(), x_, y_, seed_);
    std::vector<uint32_t> beams(pixels.size());
    for (size_t i = 0; i < pixels.size(); ++i) {
      x_[i] = static_cast<float>(pixels[i]->x) + 0.5F;
      y_[i] = static_cast<float>(pixels[i]->y) + 0.5F;
      // With one seed for all, a sketch's edges are even.
      seed_[i] =
          settings.sketch ? 1 : hash<uint32_t>(hash<uint32_t>(hash(settings.seed) + pixels[i]->y) + pixels[i]->x);
      beams[i] = pixels[i]->beam;
    }
    sightlines_ = sightlines.picked(beams);
    for (const size_t which : kept_) make_room(pixels.size(), sums_[which]);
  }

  RayCounts run(SampleRange range) {
    const size_t planes = std::max<size_t>(1, batch_size / pixels_.size());
    RayCounts counts;
    for (int sample = range.first; sample < range.end;) {
      work_.paths.clear(planes * pixels_.size());
      for (size_t plane = 0; plane < planes && sample < range.end; ++plane, sample += range.stride) launch(sample);
      work_.paths.rays.sightlines = &sightlines_;
      const size_t slots = work_.paths.rays.size;
      for (Column<float>& column : work_.tallies.columns) make_room(slots, column);
      for (const size_t which : kept_) {
        if (which >= tally::caught && which < tally::shade)
          std::fill_n(work_.tallies.columns[which].begin(), slots, 0.0F);
      }
      counts += tracer_.trace();
      counts.rays += sensor_.finish();
      for (size_t first = 0; first < slots; first += pixels_.size()) accumulate(first);
    }
    for (size_t i = 0; i < pixels_.size(); ++i) {
      for (const size_t which : kept_) pixels_[i]->sums[which] += sums_[which][i];
    }
    for (PixelSums* pixel : pixels_) pixel->samples += static_cast<int>(counts.samples / pixels_.size());
    return counts;
  }

 private:
  bool is_kept(size_t which) const { return !sums_[which].empty(); }

  [[gnu::flatten]] void launch(uint32_t sample) {
    const Camera camera = scene_.camera;
    for (size_t i = 0; i < pixels_.size(); i += lane_count) {
      const Sampler<Words> sampler{load(seed_, i), reverse_bits(sample)};
      const Vec2<Lanes> offset = filter_offset(settings_.filter, sampler.point(pixel_pair));
      auto ray = camera.ray(settings_.to_film(load(x_, i) + offset.x, load(y_, i) + offset.y));
      if (camera.lens_radius > 0) ray = camera.defocus(ray, sampler.point(lens_pair));
      work_.paths.append({ray.origin, ray.direction, splat(Lanes(1.0)), -1.0, tracer_.first_budget(), 1.0,
                          Words::counting_from(work_.paths.rays.size), sampler},
                         Mask::first(pixels_.size() - i));
    }
  }

  /// One sample of each pixel, so the order of a pixel's sum does not depend on how samples fall into batches.
  [[gnu::flatten]] void accumulate(size_t first_slot) {
    const size_t n = pixels_.size();
    const auto value = [&](size_t which, size_t i) {
      return is_kept(which) ? load(work_.tallies.columns[which], first_slot + i) : 0.0;
    };
    const auto values = [&](size_t first, size_t i) {
      return Points{value(first, i), value(first + 1, i), value(first + 2, i)};
    };
    const auto add = [&](size_t which, size_t i, Lanes more) {
      store(sums_[which], i, load(sums_[which], i) + more);
    };
    const auto add_moments = [&](size_t first, size_t i, const Points& y, const Points& m) {
      add(first, i, dot(y, y));
      add(first + 1, i, dot(y, m));
      add(first + 2, i, dot(m, m));
    };
    for (const size_t which : kept_) {
      for (size_t i = 0; i < n && which < tally::shade; i += lane_count) add(which, i, value(which, i));
    }
    const double gain = settings_.gain;
    const double backdrop = settings_.backdrop == Backdrop::color ? luminance(settings_.background) : 1;
    for (size_t i = 0; i < n && is_kept(tally::shade); i += lane_count) {
      const Lanes unshadowed = value(tally::unshadowed, i);
      const Lanes shows =
          select(unshadowed > 0.0, value(tally::lit, i) / unshadowed, 1.0) - value(tally::coverage, i);
      const Lanes shade = luminance(values(tally::red, i)) * gain + shows * backdrop;
      add(tally::shade, i, shade);
      add(tally::shade_squared, i, square(shade));
    }
    for (size_t i = 0; i < n && is_kept(tally::color_moments); i += lane_count) {
      add_moments(tally::color_moments, i, (values(tally::red, i) - values(tally::glow, i)) * gain,
                  expected_light(values(tally::bare, i), values(tally::tint, i), gain));
    }
    for (size_t i = 0; i < n && is_kept(tally::shadow_moments); i += lane_count) {
      const Lanes possible = value(tally::unshadowed, i);
      add_moments(tally::shadow_moments, i, {possible - value(tally::lit, i), 0.0, 0.0}, {possible, 0.0, 0.0});
    }
  }

  const LitScene& scene_;
  const RenderSettings& settings_;
  std::span<PixelSums* const> pixels_;
  Workspace& work_;
  Sensor sensor_;
  PathTracer<Sensor> tracer_;
  std::vector<size_t> kept_;
  Sightlines sightlines_;
  Column<float> x_, y_;
  Column<uint32_t> seed_;
  std::array<Column<float>, tally::count> sums_;
};

}  // namespace

RayCounts integrate(const LitScene& scene, const RenderSettings& settings, const Sightlines& sightlines,
                    std::span<PixelSums* const> pixels, SampleRange range) {
  thread_local Workspace workspace;
  return Batcher(scene, settings, sightlines, pixels, range.guides_only, workspace).run(range);
}

}  // namespace beltrace::BELTRACE_SIMD
