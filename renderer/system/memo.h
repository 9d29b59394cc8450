// The one mechanism for change. All that is slow to make is asked for by the fingerprint of what it is made from.
// So nothing is ever marked as stale: other inputs are another key.
#pragma once

#include <map>
#include <memory>
#include <typeindex>
#include <unordered_map>
#include <vector>

#include "system/fingerprint.h"

namespace beltrace {

/// Things that are kept alive, and so stay in the memo.
using Held = std::vector<std::shared_ptr<const void>>;

/// An index of immutable things that are alive. It owns none of them: each lasts for as long as someone holds it.
/// Use it from one thread at a time.
class Memo {
 public:
  /// Null if there is none.
  template <class T>
  std::shared_ptr<const T> find(const Fingerprint& key) const {
    return std::static_pointer_cast<const T>(find(typeid(T), key));
  }

  template <class T>
  std::shared_ptr<const T> put(const Fingerprint& key, std::shared_ptr<const T> made) {
    put(typeid(T), key, made);
    return made;
  }

  /// What is there, or else what `make` returns.
  template <class T, class Make>
  std::shared_ptr<const T> get(const Fingerprint& key, const Make& make) {
    const std::shared_ptr<const T> found = find<T>(key);
    return found ? found : put(key, std::make_shared<const T>(make()));
  }

  /// How many have ever been put in.
  template <class T>
  size_t builds() const {
    const auto table = tables_.find(typeid(T));
    return table != tables_.end() ? table->second.builds : 0;
  }

  size_t alive() const;

 private:
  struct Hash {
    size_t operator()(const Fingerprint& key) const { return key.low; }
  };
  struct Table {
    std::unordered_map<Fingerprint, std::weak_ptr<const void>, Hash> entries;
    size_t sweep_at = 0;
    size_t builds = 0;
  };

  std::shared_ptr<const void> find(std::type_index type, const Fingerprint& key) const;
  void put(std::type_index type, const Fingerprint& key, const std::shared_ptr<const void>& made);

  std::map<std::type_index, Table> tables_;
};

}  // namespace beltrace
