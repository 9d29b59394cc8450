#pragma once

#include "field/deformations/shell_profile.h"

namespace beltrace {

/// Profiles with flat ends, with one steep end, with a corner, and with a turn back.
inline const std::vector<std::shared_ptr<const Easing>>& easings() {
  using Sample = Easing::Sample;
  static const std::vector<std::shared_ptr<const Easing>> all{
      std::make_shared<const Easing>([](double w) {
        return Sample{w * w * w * (4 - 3 * w), 12 * w * w * (1 - w)};
      }),
      std::make_shared<const Easing>([](double w) {
        return Sample{std::pow(w, 5), 5 * std::pow(w, 4)};
      }),
      std::make_shared<const Easing>([](double w) {
        return Sample{min(w / 0.37, 1), w < 0.37 ? 1 / 0.37 : 0};
      }),
      std::make_shared<const Easing>([](double w) {
        return Sample{square(std::sin(1.5 * pi * w)), 1.5 * pi * std::sin(3 * pi * w)};
      })};
  return all;
}

}  // namespace beltrace
