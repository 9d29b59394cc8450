#pragma once

#include <vector>

namespace beltrace {

/// Room for `size` items, with whatever the last user left in it. It is borrowed from the thread, since deep
/// bounces trace so few rays at a time that allocating would show.
template <class T>
class Scratch {
 public:
  explicit Scratch(size_t size) {
    if (!spares().empty()) {
      items_ = std::move(spares().back());
      spares().pop_back();
    }
    if (items_.size() < size) items_.resize(size);
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() { spares().push_back(std::move(items_)); }

  T* data() { return items_.data(); }
  const T* data() const { return items_.data(); }
  T& operator[](size_t i) { return items_[i]; }

 private:
  static std::vector<std::vector<T>>& spares() {
    thread_local std::vector<std::vector<T>> kept;
    return kept;
  }

  std::vector<T> items_;
};

}  // namespace beltrace
