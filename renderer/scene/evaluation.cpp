#include "scene/evaluation.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "field/formula/tape.h"
#include "image/color.h"
#include "math/quaternion.h"
#include "motion/cubic_spline.h"
#include "scene/properties.h"

namespace beltrace {
namespace {

double harmless(const Range& range) { return clamp(1.0, range.low, range.high); }

bool is_keyed(const Value& value) { return value.is_map(); }

Location place_in(const Value& value, size_t offset) {
  Location where = value.where;
  if (!value.on_one_line) return where;
  where.column += static_cast<int>(
      std::ranges::count_if(std::string_view(value.text).substr(0, offset), std::not_fn(is_continuation)));
  where.column += value.quoted ? 1 : 0;
  return where;
}

/// With digits enough to tell a number from the limit beside it.
std::string in_full(double x) {
  return abs(x) == 1e9 ? (x < 0 ? "-1e9" : "1e9") : x == 1e-9 ? "1e-9" : fmt::format("{:.12g}", x);
}

std::string describe(const Range& range) {
  return range == positive ? "above 0, from 1e-9 to 1e9"
                           : fmt::format("from {} to {}", in_full(range.low), in_full(range.high));
}

template <class Point>
struct Keys {
  std::vector<double> times;
  std::vector<Point> points;
  bool smooth = false;
  std::optional<CubicSpline<Point>> cubic{};

  /// It needs two keys.
  Point at(double time) const {
    const auto [i, linear] = place_among(times, time);
    const double share = smooth ? smoothstep(linear) : linear;
    return cubic ? cubic->at(mix(times[i], times[i + 1], share)) : points[i] * (1 - share) + points[i + 1] * share;
  }
};

}  // namespace

const Family& keyed_family() {
  static const Family family{
      {"keyed",
       "Stands for any number, vector or colour that changes. It holds before the first key and after the last.",
       {{"keys", "any", required, "`[[time, value], ...]` or `columns`, with times in seconds that increase."},
        {"ease", "linear|smooth", "linear", "`smooth` starts and stops gently at each key."},
        {"spline", "linear|cubic", "linear", "`cubic` is the C² curve through the keys."}}}};
  return family;
}

const Family& columns_family() {
  static const Family family{
      {"columns",
       "Stands for any `keys`, as two lists of one length. It suits arrays.",
       {{"times", "any", required, "In seconds."},
        {"values", "any", "", "What each key would hold."},
        {"wxyz", "any", "", "In place of `values`, for a rotation: quaternions, real part first."},
        {"xyzw", "any", "", "The same with the real part last, as SciPy has it."}}}};
  return family;
}

Evaluation::Names::Names(Evaluation& evaluation, const Value* parameters) : evaluation_(evaluation) {
  auto& scope = evaluation.scopes_.emplace_back();
  if (parameters == nullptr) return;
  if (!parameters->is_map())
    evaluation.problems.error(parameters->where, "expected names with numbers, such as {a: 1, b: 2*a}");
  for (const Value::Entry& entry : parameters->entries) {
    const std::string& name = entry.key;
    if (name == "x" || name == "y" || name == "z" || name == "r" || name == "time") {
      evaluation.problems.error(
          entry.where, fmt::format("{} has a meaning of its own in formulas; choose another name", quote(name)));
    }
    scope[name] = {entry.value.get()};
  }
  for (auto& [name, parameter] : scope)
    evaluation.evaluate(parameter, name, evaluation.scopes_.size() - 1);  // So that unused ones are checked too.
}

Evaluation::Names::Names(Evaluation& evaluation, const std::string& name, double value) : evaluation_(evaluation) {
  evaluation.scopes_.push_back({{name, {nullptr, value}}});
}

Evaluation::Names::~Names() { evaluation_.scopes_.pop_back(); }

double Evaluation::time() {
  trace().moves = true;
  ask({Question::Kind::name, "time"});
  return clock_.time;
}

double Evaluation::fps() {
  ask({Question::Kind::fps});
  return clock_.fps;
}

double Evaluation::duration() {
  ask({Question::Kind::duration});
  return clock_.duration;
}

Fingerprint Evaluation::answer(const Question& question) {
  if (question.kind == Question::Kind::name) return Fingerprint::of(find_name(question.subject));
  if (question.kind == Question::Kind::fps) return Fingerprint::of(clock_.fps);
  if (question.kind == Question::Kind::duration) return Fingerprint::of(clock_.duration);
  Fingerprint all = Fingerprint::of(clock_.fps, clock_.duration);
  for (size_t i = 0; i < scopes_.size(); ++i) {
    for (const auto& [name, parameter] : scopes_[i])
      all = Fingerprint::of(all, i, name, parameter.definition,
                            parameter.definition != nullptr ? 0 : parameter.value);
  }
  return all;
}

double Evaluation::evaluate(Parameter& parameter, std::string_view name, size_t scope) {
  if (parameter.definition == nullptr || parameter.time == clock_.time) return parameter.value;
  if (parameter.busy || depth_ > 50) {
    problems.stop(
        parameter.definition->where,
        fmt::format("{} is defined by way of itself, or of over 50 others; break the chain", quote(name)));
  }
  parameter.busy = true;
  ++depth_;
  const size_t visible = std::exchange(visible_, scope + 1);
  parameter = {parameter.definition, number(*parameter.definition), clock_.time};
  visible_ = visible;
  --depth_;
  return parameter.value;
}

// What is being read depends on the name's value, and not on how that was found.
std::optional<double> Evaluation::lookup(std::string_view name) {
  ask({Question::Kind::name, std::string(name)});
  const auto [value, moves] = [&] {
    const auto unrecorded = trace_apart();
    const std::optional<double> found = find_name(name);
    return std::pair{found, trace().moves};
  }();
  trace().moves |= moves;
  return value;
}

std::optional<double> Evaluation::find_name(std::string_view name) {
  if (name == "time") return time();
  for (const bool exact : {true, false}) {
    for (size_t i = std::min(scopes_.size(), visible_); i-- > 0;) {
      auto& scope = scopes_[i];
      const auto found =
          exact ? scope.find(name) : std::ranges::find(scope, fold(name), [](auto& p) { return fold(p.first); });
      // A formula's {a: 2*a} means the a outside it.
      if (found != scope.end() && !(found->second.busy && i > 0)) return evaluate(found->second, name, i);
    }
  }
  if (name == "frame") return time() * clock_.fps + 1;
  if (name == "duration") return clock_.duration;
  return std::nullopt;
}

std::optional<Expression> Evaluation::expression(const Value& value, const std::vector<std::string>& variables,
                                                 bool is_relation) {
  if (!value.is_scalar()) {
    problems.error(value.where, value.kind == Value::Kind::empty
                                    ? "the value is missing; give a number or a formula"
                                    : "expected one number or formula here; remove the brackets");
    return std::nullopt;
  }
  const std::string word = fold(std::string_view(value.text).substr(0, 12));
  for (const std::string_view special : {"nan", "inf", "infinity"}) {
    if (word.substr(std::min(word.find_first_not_of("._+"), word.size())) != special) continue;
    problems.error(value.where, fmt::format("{} is not a finite number; give one", quote(value.text)));
    return std::nullopt;
  }
  const auto names = [this] {
    std::vector<std::string> all{"time", "frame", "duration"};
    for (const auto& scope : scopes_) {
      for (const auto& parameter : scope) all.push_back(parameter.first);
    }
    return all;
  };
  try {
    Scope scope{variables, [this](std::string_view name) { return lookup(name); }, names, is_relation};
    if (!variables.empty()) {
      scope.field = [this](const std::string& name) { return field(name); };
      scope.field_names = [this] { return field_names(); };
    }
    Expression result = parse_expression(value.text, scope);
    for (const Expression::Doubt& doubt : result.doubts) {
      if (!doubt.if_negative) warn(place_in(value, doubt.offset), doubt.message);
    }
    const auto is_finite = [](const Graph::Term& term) { return abs(term.scale) + abs(term.offset) < 1e300; };
    if (std::ranges::all_of(result.graph.terms(), is_finite)) return result;
    problems.error(
        value.where,
        fmt::format("{} is not finite at time {:g}; look for a division by zero, or a root or logarithm of "
                    "a negative number",
                    quote(value.text), clock_.time));
  } catch (const SyntaxError& error) {
    std::string message = error.what();
    if (!value.on_one_line) message += fmt::format(" (at character {} of the formula)", error.offset + 1);
    problems.error(place_in(value, error.offset), message);
  }
  return std::nullopt;
}

void Evaluation::warn_of_doubts(const Value& value, const Expression& expression, const Bounds& region) {
  for (const auto& [offset, message, if_negative] : expression.doubts) {
    if (!if_negative) continue;
    const Tape base(expression.graph, *if_negative);
    for (int i = 1; i <= 256; ++i) {
      const Vec p = region.scattered(i);
      if (length(p - region.ball.centre) > region.ball.radius || !(base(p) < 0)) continue;
      warn(place_in(value, offset), message);
      break;
    }
  }
}

std::optional<double> Evaluation::scalar(const Value& value) {
  double x = 0;
  const char* end = value.text.data() + value.text.size();
  if (const auto parsed = std::from_chars(value.text.data(), end, x);
      parsed.ec == std::errc() && parsed.ptr == end && std::isfinite(x)) {
    return x;
  }
  const auto parsed = expression(value);
  return parsed ? parsed->graph.constant_value(parsed->value) : std::nullopt;
}

double Evaluation::checked(double x, const Value& value, const Range& range) {
  // Rounding may take a formula such as sin(pi) just past a limit.
  const double slack = range.low > 0 ? 0 : 1e-12;
  if (x >= range.low - slack && x <= range.high + 1e-12) return clamp(x, range.low, range.high);
  const bool literal = value.is_scalar() && value.text.find_first_not_of("+-.0123456789eE") == std::string::npos;
  problems.error(value.where,
                 fmt::format("{}{} is out of range; give a number {}", in_full(x),
                             literal ? "" : fmt::format(" (at time {:g})", clock_.time), describe(range)));
  return harmless(range);
}

std::vector<Evaluation::KeyPair> Evaluation::key_pairs(const Value& keys, std::string_view column) {
  std::vector<KeyPair> pairs;
  if (keys.find("times") != nullptr) {
    const Properties props(*this, keys, columns_family());
    props.exclusive({"values", "wxyz", "xyzw"});
    const std::vector<ValuePtr>& times = props["times"].items;
    const std::vector<ValuePtr>& values = props[column].items;
    if (times.empty() || times.size() != values.size()) {
      props.error(column, fmt::format("there are {} times and {} {}; give as many of each, and at least one",
                                      times.size(), values.size(), column));
      return {};
    }
    for (size_t i = 0; i < times.size(); ++i) pairs.push_back({times[i].get(), times[i].get(), values[i].get()});
    return pairs;
  }
  if (keys.array && (keys.is_packed() || keys.array->shape.size() != 2 || keys.array->shape[1] != 2)) {
    problems.error(
        keys.where,
        "these rows are not pairs; give {times: ..., values: ...}, or for quaternions {times: ..., wxyz: ...}");
    return {};
  }
  if (keys.items.empty()) problems.error(keys.where, "expected at least one key; write [[time, value], ...]");
  for (const ValuePtr& key : keys.items) {
    if (key->items.size() == 2) {
      pairs.push_back({key.get(), key->items[0].get(), key->items[1].get()});
    } else {
      problems.error(key->where, "a key is a pair; write [time, value], with a point in decimals");
    }
  }
  return pairs;
}

std::vector<std::pair<double, const Value*>> Evaluation::key_list(const Value& keys, std::string_view column) {
  const size_t before = problems.count();
  std::vector<std::pair<double, const Value*>> list;
  for (const auto& [place, when, value] : key_pairs(keys, column)) {
    const double time = number(*when);
    if (!list.empty() && time < list.back().first + 1e-9) {
      problems.error(place->where,
                     fmt::format("keys out of order: {:g} does not come after {:g}; sort them by time", time,
                                 list.back().first));
    }
    list.emplace_back(time, value);
  }
  if (problems.count() > before) list.clear();
  return list;
}

template <class Point, class Read>
Point Evaluation::keyed(const Value& value, const Read& read, const auto&... how) {
  const auto read_keys = [&] {
    const Properties props(*this, value, keyed_family());
    Keys<Point> made;
    for (const auto& [time, point] : props.has("keys") ? key_list(props["keys"]) : decltype(key_list(value))()) {
      made.times.push_back(time);
      made.points.push_back(read(*point));
    }
    made.smooth = props.is("ease", "smooth");
    if (props.is("spline", "cubic") && made.points.size() > 1) made.cubic.emplace(made.times, made.points);
    return made;
  };
  const auto keys = remember<Keys<Point>>(value, read_keys, how...);
  if (keys->points.size() < 2) return keys->points.empty() ? Point{1} : keys->points[0];
  return keys->at(time());
}

// Both splines are linear in their keys, so a key's share is the spline of 1 there and 0 at the others. It falls by
// a factor of nearly four at each key, so far ones are passed over.
std::vector<std::pair<const Value*, double>> Evaluation::key_shares(const Value& value) {
  constexpr size_t reach = 24;
  const Properties props(*this, value, keyed_family());
  const auto list = props.is_complete() ? key_list(props["keys"]) : decltype(key_list(value))();
  if (list.empty()) return {};
  if (list.size() == 1) return {{list[0].second, 1}};
  Keys<double> keys{{}, {}, props.is("ease", "smooth")};
  for (const auto& key : list) keys.times.push_back(key.first);
  const size_t segment = segment_at(keys.times, time());
  const size_t first = segment - std::min(segment, reach);
  keys.times.resize(std::min(list.size(), segment + reach));
  keys.times.erase(keys.times.begin(), keys.times.begin() + static_cast<long>(first));
  std::vector<std::pair<const Value*, double>> shares;
  for (size_t i = 0; i < keys.times.size(); ++i) {
    keys.points.assign(keys.times.size(), 0);
    keys.points[i] = 1;
    if (props.is("spline", "cubic")) keys.cubic.emplace(keys.times, keys.points);
    if (const double share = keys.at(time()); share != 0) shares.emplace_back(list[first + i].second, share);
  }
  return shares;
}

double Evaluation::number(const Value& value, const Range& range) {
  if (is_keyed(value))
    return clamp(keyed<double>(
                     value, [&](const Value& key) { return number(key, range); }, range),
                 range.low, range.high);
  const auto x = scalar(value);
  return x ? checked(*x, value, range) : harmless(range);
}

std::vector<double> Evaluation::numbers(const Value& value, size_t count, const Range& range) {
  std::vector<double> result(count, harmless(range));
  if (is_keyed(value)) {
    const auto read_key = [&](const Value& key) {
      std::vector<double> part = numbers(key, count, range);
      part.resize(4);
      return Quaternion{part[0], {part[1], part[2], part[3]}};
    };
    const auto [w, v] = keyed<Quaternion>(value, read_key, range, count);
    for (size_t i = 0; i < count; ++i)
      result[i] = clamp(i == 0 ? w : v[static_cast<int>(i) - 1], range.low, range.high);
  } else if (value.items.size() == count) {
    for (size_t i = 0; i < count; ++i) result[i] = number(*value.items[i], range);
  } else if (value.items.size() > count) {
    problems.error(value.where,
                   fmt::format("expected {} numbers, not {}; write decimals with a point, not a comma, and quote a "
                               "formula that holds a comma",
                               count, value.items.size()));
  } else {
    problems.error(value.where,
                   fmt::format("expected {} numbers; list them in brackets, with commas between", count));
  }
  return result;
}

Vec Evaluation::vector(const Value& value, const Range& range) {
  const std::vector<double> v = numbers(value, 3, range);
  return {v[0], v[1], v[2]};
}

Color Evaluation::color(const Value& value) {
  if (is_keyed(value)) return max(keyed<Color>(value, [&](const Value& key) { return color(key); }), Color());
  if (value.is_list()) return vector(value, not_negative);
  if (const auto named = parse_color(value.text)) return *named;
  problems.error(value.where,
                 (value.is_scalar() ? quote(value.text) + " is not a colour" : "the colour is missing") +
                     R"(; write [r, g, b], a CSS name, or "#rrggbb" with its quotes)");
  return splat(0.5);
}

}  // namespace beltrace
