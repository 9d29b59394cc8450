#include "system/memo.h"

namespace beltrace {

std::shared_ptr<const void> Memo::find(std::type_index type, const Fingerprint& key) const {
  const auto table = tables_.find(type);
  if (table == tables_.end()) return nullptr;
  const auto entry = table->second.entries.find(key);
  return entry != table->second.entries.end() ? entry->second.lock() : nullptr;
}

void Memo::put(std::type_index type, const Fingerprint& key, const std::shared_ptr<const void>& made) {
  auto& [entries, sweep_at, builds] = tables_[type];
  if (entries.size() >= sweep_at) {
    std::erase_if(entries, [](const auto& entry) { return entry.second.expired(); });
    sweep_at = 2 * entries.size() + 16;
  }
  entries[key] = made;
  ++builds;
}

size_t Memo::alive() const {
  size_t count = 0;
  for (const auto& [type, table] : tables_) {
    for (const auto& entry : table.entries) count += entry.second.expired() ? 0 : 1;
  }
  return count;
}

}  // namespace beltrace
