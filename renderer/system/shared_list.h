#pragma once

#include <memory>
#include <vector>

#include "system/fingerprint.h"

namespace beltrace {

/// A list that never changes, so that copies share it and its fingerprint is found once.
template <class Item>
class SharedList {
 public:
  SharedList() = default;
  SharedList(std::vector<Item> items) : list_(std::make_shared<const List>(std::move(items))) {}
  SharedList(std::initializer_list<Item> items) : SharedList(std::vector<Item>(items)) {}

  const Item* begin() const { return list_ ? list_->items.data() : nullptr; }
  const Item* end() const { return begin() + size(); }
  size_t size() const { return list_ ? list_->items.size() : 0; }
  bool empty() const { return size() == 0; }
  const Item& operator[](size_t i) const { return list_->items[i]; }
  const Item& at(size_t i) const { return list_->items.at(i); }

  Fingerprint fingerprint() const {
    return list_ ? list_->fingerprint.get([&] { return Fingerprint::of(list_->items); }) : Fingerprint();
  }

 private:
  struct List {
    explicit List(std::vector<Item> items) : items(std::move(items)) {}

    std::vector<Item> items;
    LazyFingerprint fingerprint;
  };

  std::shared_ptr<const List> list_;
};

}  // namespace beltrace
