// What C++20 lacks.
#pragma once

#include <utility>

namespace beltrace {

/// A visitor for std::visit, from one lambda a case.
template <class... Cases>
struct Overloaded : Cases... {
  using Cases::operator()...;
};
template <class... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

/// A base for what owns something outside itself, and so can be neither copied nor moved.
struct Pinned {
  Pinned() = default;
  Pinned(const Pinned&) = delete;
  Pinned& operator=(const Pinned&) = delete;
};

/// Calls a function when its scope ends, in whatever way.
template <class Undo>
struct ScopeExit : Pinned {
  explicit ScopeExit(Undo undo) : undo(std::move(undo)) {}
  ~ScopeExit() { undo(); }
  Undo undo;
};

}  // namespace beltrace
