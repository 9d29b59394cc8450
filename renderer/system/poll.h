#pragma once

#include <functional>

namespace beltrace {

/// Lets long work be stopped. It is cheap enough to call in an inner loop, and now and then calls a check that may
/// throw.
class Poll {
 public:
  explicit Poll(std::function<void()> check = {}) : check_(std::move(check)) {}

  void operator()() {
    if (++calls_ % 4096 == 0 && check_) check_();
  }

 private:
  std::function<void()> check_;
  unsigned calls_ = 0;
};

}  // namespace beltrace
