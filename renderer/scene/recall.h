// Remembering what is read. A reading is a function of some values of the scene and of the answers to the questions
// that it asks, such as the time or a parameter. Its result is kept under the fingerprint of both.
#pragma once

#include <functional>
#include <set>

#include "document/value.h"
#include "system/idioms.h"
#include "system/memo.h"

namespace beltrace {

/// Something outside a value that reading it may depend on.
struct Question {
  enum class Kind : uint8_t {
    name,         ///< The number that a name stands for, if any. The time is one.
    definitions,  ///< How all names are defined, for a reading at another time.
    fps,
    duration,
    material,  ///< What a name under `materials` says,
    part,      ///< or one under `parts`,
    field,     ///< or under `fields`.
    path,      ///< What an earlier node gives a plot.
    floor,     ///< The lowest that the objects go.
    tolerance,
    mesh_tolerance,
    hurry,  ///< Whether the reading is for a sketch.
    shows_labels,
    file,       ///< The version of a file, which `owner` may have drawn on.
    same_load,  ///< Whether the scene has been loaded afresh, as after a file could not be found.
  };

  Kind kind;
  std::string subject{};
  std::string owner{};

  auto operator<=>(const Question&) const = default;  // NOLINT(*-nullptr): it sees the generated 0.
  Fingerprint fingerprint() const { return Fingerprint::of(kind, subject, owner); }
};

/// A result, with a fingerprint of all that it depends on, to key whatever is made of it.
template <class T>
struct Recalled : std::shared_ptr<const T> {
  Fingerprint inputs;
};

class Recall : Pinned {
 public:
  Recall(Problems& problems, Memo& memo) : problems(problems), memo(memo) {}

  virtual ~Recall() = default;

  /// What `read` returns. It is called only if no result is alive for these inputs and the same answers. A reading
  /// that finds a mistake is not kept. `where` is the place that it reads.
  template <class T, class Read>
  Recalled<T> remember(const Location& where, const Fingerprint& inputs, const Read& read) {
    const auto [entry, key] = recall(where, Fingerprint::of(typeid(T).hash_code(), inputs),
                                     [&] { return std::make_shared<const T>(read()); });
    return {{entry, static_cast<const T*>(entry->result.get())}, key};
  }

  /// The same for a reading of this value. `how` is all else that it is given.
  template <class T, class Read>
  Recalled<T> remember(const Value& value, const Read& read, const auto&... how) {
    return remember<T>(value.where, Fingerprint::of(value, how...), read);
  }

  /// Notes that what is being read depends on the answer.
  void ask(Question question);

  /// Whatever is being read keeps this alive.
  void hold(std::shared_ptr<const void> thing) { open_.back().held.push_back(std::move(thing)); }

  /// What is being read holds a Location, and so will not do for the same text in another place.
  void tie_to_place() { open_.back().has_places = true; }

  /// It is given again whenever the result is recalled.
  void warn(const Location& where, const std::string& message);

  /// Whether anything so far has read the time.
  bool moves() const { return open_.front().moves; }

  /// The same, for only what is being remembered now.
  bool part_moves() const { return open_.back().moves; }
  /// All that has been read or recalled. While that is held, reading it again is quick.
  const Held& held() const { return open_.front().held; }

  /// For what is being read by way of another reader: it depends on that one's files.
  void depend_on_files_of(const Recall& other);

  Problems& problems;
  Memo& memo;

 protected:
  /// What a reading has done beside giving its result.
  struct Trace {
    std::set<Question> questions;
    Held held;
    std::vector<std::pair<Location, std::string>> warnings;
    bool moves = false;
    bool has_places = false;
    bool unfinished = false;  ///< Something in it is a stand-in, so it must not be kept.
    int time_shifts = 0;      ///< How many readings at another time are under way in it.
  };

  /// While the result lives, a new trace takes what is done.
  auto trace_apart() {
    open_.emplace_back();
    return ScopeExit([this] { open_.pop_back(); });
  }

  Trace& trace() { return open_.back(); }

  virtual Fingerprint answer(const Question& question) = 0;

 private:
  struct Entry {
    std::shared_ptr<const void> result;
    Trace trace;
  };
  using Questions = std::set<Question>;

  std::pair<std::shared_ptr<const Entry>, Fingerprint> recall(
      const Location& where, const Fingerprint& inputs, const std::function<std::shared_ptr<const void>()>& read);
  Fingerprint with_answers(Fingerprint inputs, const Questions& questions);
  void replay(const std::shared_ptr<const Entry>& entry);

  std::vector<Trace> open_{1};  ///< From the outermost.
};

}  // namespace beltrace
