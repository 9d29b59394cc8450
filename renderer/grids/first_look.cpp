#include "grids/first_look.h"

#include <algorithm>
#include <numeric>

namespace beltrace {
namespace {

struct Reading {
  double value;
  Vec3<int> place;
};

/// The finite ones of all the samples, or of an even scatter of them, from the least.
std::vector<Reading> readings_of(const GridFile& file) {
  constexpr int most = 300'000;
  const Vec3<int> n = file.samples.count();
  const bool takes_all = 1.0 * n.x * n.y * n.z <= most;
  std::vector<Reading> all;
  for (int i = 0; i < (takes_all ? n.x * n.y * n.z : most); ++i) {
    const Vec3<int> at = takes_all ? Vec3<int>{i % n.x, i / n.x % n.y, i / (n.x * n.y)}
                                   : Bounds::box({}, n.as<double>() * 0.999999).scattered(i).as<int>();
    const double value = file.scale.value_of(*file.samples.at(at.x, at.y, at.z));
    if (abs(value) < infinity) all.push_back({value, at});
  }
  std::ranges::sort(all, {}, &Reading::value);
  return all;
}

double quantile(const std::vector<double>& sorted, double share) {
  return sorted[static_cast<size_t>(share * static_cast<double>(sorted.size() - 1))];
}

/// The level above which is this share of the sum of the values' powers.
double enclosing(const std::vector<double>& sorted, double share, double power) {
  const auto weight = [&](double x) { return std::pow(max(x, 0) / sorted.back(), power); };
  double left = 0;
  for (const double x : sorted) left += (1 - share) * weight(x);
  return *std::ranges::find_if(sorted, [&](double x) { return (left -= weight(x)) < 0 || x == sorted.back(); });
}

/// Halfway between the means of what is below it and what is above: Ridler and Calvard's threshold.
double between_the_classes(const std::vector<double>& sorted, double level) {
  const auto mean = [](auto from, auto to) {
    return std::accumulate(from, to, 0.0) / static_cast<double>(to - from);
  };
  for (int round = 0; round < 40; ++round) {
    const auto split = std::ranges::upper_bound(sorted, level);
    if (split != sorted.begin() && split != sorted.end())
      level = (mean(sorted.begin(), split) + mean(split, sorted.end())) / 2;
  }
  return level;
}

/// Whether three quarters of the samples on its faces are.
bool faces_are_above(const std::vector<Reading>& readings, const Vec3<int>& n, double level) {
  double vote = 0;
  for (const auto& [value, at] : readings) {
    const bool is_on_a_face = at.x % (n.x - 1) == 0 || at.y % (n.y - 1) == 0 || at.z % (n.z - 1) == 0;
    vote += !is_on_a_face ? 0 : value > level ? 1 : -3;
  }
  return vote > 0;
}

Vec spread_of(const std::vector<Vec>& points) {
  Vec sum, squares;
  for (const Vec& p : points) {
    sum += p - points[0];
    squares += (p - points[0]) * (p - points[0]);
  }
  const double n = max(static_cast<double>(points.size()), 1);
  const Vec variance = max(squares / n - sum * sum / square(n), Vec());
  return {std::sqrt(variance.x), std::sqrt(variance.y), std::sqrt(variance.z)};
}

std::pair<FirstLook::Side, double> choose_level(const GridFile& file, const std::vector<Reading>& readings,
                                                bool is_wild) {
  using enum FirstLook::Side;
  std::vector<double> values, sizes;
  for (const Reading& reading : readings) sizes.push_back(abs(values.emplace_back(reading.value)));
  std::ranges::sort(sizes);
  const double low = file.range.low, high = file.range.high, count = static_cast<double>(values.size());
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count, median = quantile(values, 0.5);
  double variance = 0;
  for (const double x : values) variance += square(x - mean) / count;
  const bool has_both = low < 0 && high > 0, is_even = min(-low, high) > 0.7 * max(-low, high);

  if (is_wild && quantile(values, 0.1) < 0 && high > -low) return {below, 0};  // An energy, with walls.
  if (file.kind == GridFile::Kind::map) {
    const bool is_difference = has_both && is_even && abs(mean) < 0.1 * std::sqrt(variance) &&
                               -quantile(values, 0.002) > 0.8 * quantile(values, 0.998);
    return is_difference ? std::pair{both_signs, min(3 * std::sqrt(variance), quantile(sizes, 0.99))}
                         : std::pair{above, min(max(mean + 1.5 * std::sqrt(variance), enclosing(values, 0.8, 2)),
                                                quantile(values, 0.995))};
  }
  const bool fades_to_nothing = abs(median) < 0.05 * min(-low, high) || (is_even && abs(median) < 0.1 * high);
  if (has_both && fades_to_nothing && min(-low, high) > 0.02 * max(-low, high))
    return {both_signs, max(enclosing(sizes, 0.85, 2), quantile(sizes, 0.7))};
  if (file.kind == GridFile::Kind::electronic) {
    if (median - low > 2 * (high - median)) return {below, quantile(values, 0.15)};  // A potential, with wells.
    return {above, max(enclosing(values, 0.9, 1), quantile(values, 0.82))};
  }
  const double level = between_the_classes(values, mean);
  if (has_both && faces_are_above(readings, file.samples.count(), 0)) return {below, 0};  // A signed distance.
  return {faces_are_above(readings, file.samples.count(), level) ? below : above, level};
}

}  // namespace

FirstLook::FirstLook(const GridFile& file) {
  const std::vector<Reading> readings = readings_of(file);
  if (readings.empty() || !(file.range.width() > 0)) return;
  is_wild = file.infinities > 0 || (file.range.low < 0 && file.range.high > -1e6 * file.range.low &&
                                    readings[readings.size() / 10].value < 0.01 * file.range.low);
  std::tie(side, level) = choose_level(file, readings, is_wild);
  // The scatter may have missed a small feature, or the level may be on a plateau at an end of the range.
  if (!(level > file.range.low && level < file.range.high) && (side != Side::both_signs || level == 0))
    level = side == Side::both_signs ? file.range.high / 4 : (file.range.low + file.range.high) / 2;
  std::vector<Vec> inside;
  for (const auto& [value, at] : readings) {
    if (side == Side::below ? value < level : (side == Side::above ? value : abs(value)) > level)
      inside.push_back(file.to_space.point(at.as<double>()));
  }
  spread = spread_of(inside);
}

}  // namespace beltrace
