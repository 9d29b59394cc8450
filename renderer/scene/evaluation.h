// From values in a scene to numbers, vectors and colours at one time.
#pragma once

#include <map>
#include <optional>
#include <utility>

#include "document/key_table.h"
#include "field/formula/expression.h"
#include "math/bounds.h"
#include "scene/recall.h"

namespace beltrace {

inline constexpr int max_frames = 1'000'000;

struct Clock {
  double time = 0;
  double fps = 24;
  double duration = 0;  ///< Of the shot.
};

/// A reading goes on past a mistake: it reports it, and gives a harmless value in its place.
class Evaluation : public Recall {
 public:
  Evaluation(Problems& problems, const Clock& clock, Memo& memo) : Recall(problems, memo), clock_(clock) {}

  double number(const Value& value, const Range& range = {});
  Vec vector(const Value& value, const Range& range = {});
  /// A list of a fixed length, which is at most 4.
  std::vector<double> numbers(const Value& value, size_t count, const Range& range = {});
  Color color(const Value& value);
  /// With these variables for x, y and z. With `is_relation`, it may be an equation or an inequality.
  std::optional<Expression> expression(const Value& value, const std::vector<std::string>& variables = {},
                                       bool is_relation = false);
  /// Warns of the doubts about an expression that depend on where it is used, and hold in this region.
  void warn_of_doubts(const Value& value, const Expression& expression, const Bounds& region);

  /// The times and values of `keys: [[time, value], ...]`, or of `keys: {times, values}`, whose second list may be
  /// another. Empty after a mistake.
  std::vector<std::pair<double, const Value*>> key_list(const Value& keys, std::string_view column = "values");

  /// The share that each key of a keyed value has at the present time. Keys with none are left out.
  std::vector<std::pair<const Value*, double>> key_shares(const Value& value);
  bool knows(std::string_view name) { return lookup(name).has_value(); }

  /// Reading the time, here or in a value, marks the scene as one that moves.
  double time();
  double fps();
  double duration();
  /// For messages, and for what is not remembered: it asks no Question.
  const Clock& clock() const { return clock_; }

  /// The result of `read` at another time.
  template <class Read>
  auto at_time(double time, const Read& read) {
    ++trace().time_shifts;
    const ScopeExit back([this, now = std::exchange(clock_.time, time)] {
      clock_.time = now;
      --trace().time_shifts;
    });
    return read();
  }

  /// While the result lives, the names of the formulas and deformations that are being read are not known.
  auto with_only_the_scenes_names() {
    decltype(scopes_) inner;
    for (; scopes_.size() > 1; scopes_.pop_back()) inner.push_back(std::move(scopes_.back()));
    return ScopeExit([this, inner = std::move(inner)]() mutable {
      std::move(inner.rbegin(), inner.rend(), std::back_inserter(scopes_));
    });
  }

  /// Null if there is none of this name. One that has a mistake is 1 everywhere.
  virtual std::shared_ptr<const Expression> field(const std::string& /*name*/) { return nullptr; }
  virtual std::vector<std::string> field_names() const { return {}; }

  /// Gives names to expressions for as long as it lives. Later names hide earlier ones.
  class Names : beltrace::Pinned {
   public:
    /// From a mapping of names to numbers, which may be null.
    Names(Evaluation& evaluation, const Value* parameters);
    Names(Evaluation& evaluation, const std::string& name, double value);
    ~Names();

   private:
    Evaluation& evaluation_;
  };

 protected:
  Fingerprint answer(const Question& question) override;

 private:
  struct Parameter {
    const Value* definition = nullptr;  ///< Null for a fixed number.
    double value = 0;
    std::optional<double> time{};  ///< At which it had that value.
    bool busy = false;
  };

  struct KeyPair {
    const Value *place, *time, *value;
  };

  std::vector<KeyPair> key_pairs(const Value& keys, std::string_view column);
  std::optional<double> lookup(std::string_view name);
  std::optional<double> find_name(std::string_view name);
  double evaluate(Parameter& parameter, std::string_view name, size_t scope);
  std::optional<double> scalar(const Value& value);
  double checked(double x, const Value& value, const Range& range);
  template <class Point, class Read>
  Point keyed(const Value& value, const Read& read, const auto&... how);

  Clock clock_;
  size_t visible_ = SIZE_MAX;  ///< A definition sees only so many scopes: its own, and those outside it.
  int depth_ = 0;
  std::vector<std::map<std::string, Parameter, std::less<>>> scopes_;
};

const Family& keyed_family();
const Family& columns_family();

}  // namespace beltrace
