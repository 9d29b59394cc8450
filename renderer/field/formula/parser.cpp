#include "field/formula/expression.h"

#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <numbers>
#include <utility>

#include "field/formula/cursor.h"
#include "field/formula/functions.h"
#include "system/text.h"

namespace beltrace {
namespace {

using Id = Graph::Id;

bool starts_name(char c) { return is_ascii_letter(c) || c == '_'; }

/// Whether a bracket is next, with a comma in it that is in no inner one.
bool opens_a_list(Cursor in) {
  if (!in.sees({"(", "[", "{"})) return false;
  int depth = 0;
  for (const char c : in.rest()) {
    depth += c == '(' || c == '[' || c == '{' ? 1 : c == ')' || c == ']' || c == '}' ? -1 : 0;
    if (depth == 0 || (depth == 1 && c == ',')) break;
  }
  return depth == 1;
}

/// Recursive descent, over the notations of textbooks, Python, MATLAB, Mathematica and TeX at once. ^ binds tighter
/// than a sign, and to the right: -x^2^3 is -(x^(2^3)). What readers would take in two ways is refused.
class Parser {
 public:
  Parser(std::string_view text, const Scope& scope) : in_(text), scope_(scope) {
    result_.has_variables = !scope.variables.empty();
  }

  Expression parse() {
    if (in_.rest().size() > max_formula_length)
      fail(fmt::format("the formula has {} characters; shorten it to {}", in_.rest().size(), max_formula_length));
    result_.value = scope_.is_relation ? relation() : sum();
    if (in_.sees({")", "]", "}"})) fail(fmt::format("this '{}' closes nothing; remove it", in_.peek()));
    if (in_.sees({","})) fail("unexpected ','; write decimals with a point, as in 0.5");
    if (in_.sees({"=", "<", ">"}))
      fail(scope_.is_relation ? "a second relation; give one, or a chain such as 1 < r < 2"
                              : "a relation has no value; give only the formula for this one");
    if (!in_.at_end()) fail("expected an operator here, such as + or *");
    return std::move(result_);
  }

 private:
  [[noreturn]] void fail(const std::string& message) const { throw SyntaxError(in_.offset(), message); }
  Graph& graph() { return result_.graph; }
  size_t next_offset() {
    in_.peek();
    return in_.offset();
  }
  bool accept_minus() { return in_.accept({"-", "\u2212", "\u2013"}); }

  Id relation() {
    Id left = sum();
    if (in_.accept({"==", "="})) return graph().apply(Op::subtract, left, sum());
    std::optional<Id> all;
    while (true) {
      const bool less = in_.accept({"<=", "<", "\u2264"});
      if (!less && !in_.accept({">=", ">", "\u2265"})) return all.value_or(left);
      const Id right = sum();
      const Id holds = graph().apply(Op::subtract, less ? left : right, less ? right : left);
      all = all ? graph().apply(Op::max, *all, holds) : holds;
      left = right;
    }
  }

  Id sum() {
    Id value = product();
    while (true) {
      const bool plus = in_.accept({"+"});
      if (!plus && !accept_minus()) return value;
      value = graph().apply(plus ? Op::add : Op::subtract, value, product());
    }
  }

  Id product() {
    const size_t start = next_offset();
    Id value = signed_power();
    while (true) {
      const std::string_view before = in_.since(start);
      if (in_.accept({"/", "./", "\u00f7"})) {
        const size_t divisor = next_offset();
        value = quotient(result_, value, signed_power());
        refuse_factor_after(start, fmt::format("({})*", in_.since(start)),
                            fmt::format("{}/({}*", before, in_.since(divisor)));
      } else if (in_.accept({"*", ".*", "\u00d7", "\u00b7", "\u22c5", "\\cdot", "\\times"}) || sees_factor()) {
        value = graph().apply(Op::multiply, value, signed_power());
      } else {
        return value;
      }
    }
  }

  /// Whether a factor follows with no sign. A number cannot be one: x 2 may be x², and 1 000 a thousand.
  bool sees_factor() {
    if (in_.sees({"\\cdot", "\\times"})) return false;
    if (in_.sees({"|"})) {
      Cursor beyond = in_;
      beyond.accept({"|"});
      if (open_bars_ == 0 && beyond.sees({"+", "-", "\u2212"}))
        fail("these bars have two readings, nested or side by side; write abs(...) for each pair");
      return open_bars_ == 0;
    }
    return starts_name(in_.peek()) || in_.sees({"(", "{", "\\", "\u03c0", "\u221a"});
  }

  /// A factor with no sign that follows here could go with all that began at `start`, or with its last part alone.
  void refuse_factor_after(size_t start, const std::string& with_all, const std::string& with_last) {
    if (!sees_factor()) return;
    const size_t factor = next_offset();
    signed_power();
    throw SyntaxError(factor, fmt::format("{0} has two readings; write {1}{3} or {2}{3})", quote(in_.since(start)),
                                          with_all, with_last, in_.since(factor)));
  }

  Id signed_power() {
    if (++depth_ > max_formula_nesting) fail(fmt::format("nested over {} deep; simplify it", max_formula_nesting));
    const Id value = accept_minus()      ? graph().linear(signed_power(), -1)
                     : in_.accept({"+"}) ? signed_power()
                                         : powered();
    --depth_;
    return value;
  }

  Id powered() {
    const size_t start = next_offset();
    Id base = primary();
    in_.accept({"\u00b0", "\u00ba"});    // Angles are in degrees already.
    if (in_.accept({"\u00b2\u00b3"})) {  // Scenes of version 1 have it so.
      result_.doubts.push_back({start, "x\u00b2\u00b3 is read as (x\u00b2)\u00b3; write x^6 or x^23"});
      base = power(result_, base, graph().constant(6));
    } else if (const auto exponent = superscript()) {
      base = power(result_, base, graph().constant(*exponent));
    }

    const std::string base_text(in_.since(start));
    if (!in_.accept({"^", "**", ".^"})) return base;
    const size_t exponent_start = next_offset();
    const Id exponent = signed_power();
    const std::string_view exponent_text = in_.since(exponent_start);
    // x^2y is a product of powers to everyone. e^2x and x^yz are not.
    const bool unbracketed = !exponent_text.ends_with(')') && !exponent_text.ends_with('}');
    const bool exponential =
        ascii_lower(base_text) == "e" || is_digit(base_text[0]) || starts_name(exponent_text.back());
    if (unbracketed && exponential && in_.is_joined())
      refuse_factor_after(start, fmt::format("{}*", in_.since(start)),
                          fmt::format("{}^({}*", base_text, exponent_text));
    return power(result_, base, exponent, start);
  }

  /// Such as ⁻¹².
  std::optional<double> superscript() {
    constexpr std::array<std::string_view, 10> digits{"\u2070", "\u00b9", "\u00b2", "\u00b3", "\u2074",
                                                      "\u2075", "\u2076", "\u2077", "\u2078", "\u2079"};
    const double sign = in_.accept({"\u207b"}) ? -1 : 1;
    std::optional<double> value;
    while (true) {
      const auto* digit = std::ranges::find_if(digits, [&](std::string_view d) { return in_.accept({d}); });
      if (digit == digits.end()) break;
      value = 10 * value.value_or(0) + sign * static_cast<double>(digit - digits.begin());
    }
    if (sign < 0 && !value) fail("expected a raised digit after the raised minus");
    return value;
  }

  Id primary() {
    if (in_.sees({"(", "{", "["})) return bracketed(1)[0];
    if (in_.accept({"|"})) {
      ++open_bars_;
      const Id inner = sum();
      --open_bars_;
      if (!in_.accept({"|"})) fail("a '|' is not closed; close it, or write abs(...)");
      return graph().apply(Op::abs, inner);
    }
    if (in_.sees({"\u221a"})) return root();
    if (in_.accept({"\\frac"})) {
      const Id numerator = bracketed(1)[0];
      return quotient(result_, numerator, bracketed(1)[0]);
    }
    if (in_.accept({"\u03c0"})) return graph().constant(std::numbers::pi);
    if (is_digit(in_.peek()) || in_.peek() == '.') return number();
    in_.accept({"\\"});
    if (starts_name(in_.peek())) return name();
    fail(in_.at_end() ? "the formula stops short; finish it" : "expected a number, a name or '(' here");
  }

  /// Up to `most` values, with commas between.
  std::vector<Id> bracketed(size_t most) {
    const char open = in_.peek();
    const std::string_view close = open == '(' ? ")" : open == '[' ? "]" : "}";
    if (!in_.accept({"(", "[", "{"})) fail("expected a bracket here");
    const int outer_bars = std::exchange(open_bars_, 0);
    std::vector<Id> values{sum()};
    while (values.size() < most && in_.accept({","})) values.push_back(sum());
    open_bars_ = outer_bars;
    if (in_.accept({close})) return values;
    fail(in_.at_end() ? fmt::format("a '{}' is not closed; add '{}'", open, close)
                      : fmt::format("expected an operator or '{}' here", close));
  }

  Id root() {
    const size_t start = next_offset();
    in_.accept({"\u221a"});
    const size_t operand = next_offset();
    if (in_.sees({"\u221a"})) fail("a root of a root needs brackets");
    const bool bare = !in_.sees({"(", "{", "[", "|"});
    const Id value = find_function("sqrt")->build(result_, std::array{primary()});
    if (!bare) return value;
    const std::string text(in_.since(operand));
    if (in_.sees({"^", "**", "\u00b2", "\u00b3"}))
      fail(fmt::format("this power has two readings; write sqrt({0})^n or sqrt({0}^n)", text));
    refuse_factor_after(start, fmt::format("sqrt({})*", text), fmt::format("sqrt({}*", text));
    return value;
  }

  Id number() {
    double value = 0;
    const std::string_view rest = in_.rest();
    const auto [end, error] = std::from_chars(rest.data(), rest.data() + rest.size(), value);
    if (error != std::errc()) fail("this is not a finite number; write one such as 0.5 or 1e-3");
    in_.advance(static_cast<size_t>(end - rest.data()));
    return graph().constant(value);
  }

  Id name() {
    const bool from_math = in_.accept({"math."});
    in_.accept({"np.", "numpy."});
    const size_t start = next_offset();
    const std::string_view rest = in_.rest();
    const std::string word(rest.begin(),
                           std::ranges::find_if_not(rest, [](char c) { return starts_name(c) || is_digit(c); }));
    if (word.empty()) fail("a name must follow the dot; write it as in np.sin(x)");
    Cursor beyond = in_;
    beyond.advance(word.size());
    const bool is_call = beyond.sees({"(", "[", "{"});
    const bool is_variable = std::ranges::count(scope_.variables, word) > 0;
    const bool is_parameter = !is_variable && scope_.constant && scope_.constant(word);
    if (const auto field = scope_.field && !is_variable && !is_parameter ? scope_.field(word) : nullptr) {
      in_ = beyond;
      return field_value(*field, word, start);
    }
    const Function* function = find_function(word);
    if (function != nullptr && function->gives_way &&
        (is_parameter || (!opens_a_list(beyond) && is_product(word, is_call, scope_))))
      function = nullptr;
    auto value = function != nullptr && is_call ? std::nullopt : value_named(word, start, scope_, result_);
    if (function == nullptr && !value && !is_product(word, is_call, scope_))
      value = angle_named(word, scope_, graph());
    if (function == nullptr && !value) {
      in_.advance(first_factor(word, start, is_call, scope_));
      return value_named(std::string(in_.since(start)), start, scope_, result_).value_or(0);
    }
    in_ = beyond;
    const bool is_golden = ascii_lower(word) == "phi" && !is_parameter;
    if (is_golden && open_angles_ > 0 && scope_.variables.size() == 3) {
      result_.doubts.push_back(
          {start,
           "phi is the golden ratio, and not an angle; write azimuth, which is atan2(y, x), or "
           "for the ratio, goldenratio"});
    } else if (is_golden && open_angles_ > 0) {
      result_.doubts.push_back({start, std::string(phi_is_no_angle)});
    }
    return value ? *value : call(*function, start, from_math);
  }

  Id field_value(const Expression& field, const std::string& name, size_t start) {
    std::vector<Id> point{graph().coordinate(0), graph().coordinate(1), graph().coordinate(2)};
    if (in_.sees({"(", "[", "{"})) {
      point = bracketed(max_formula_length);
    } else if (!scope_.is_of_space()) {
      throw SyntaxError(start, fmt::format("this formula has no x, y and z, so say where to read the field, as in "
                                           "{}(a, b, c)",
                                           name));
    }
    if (point.size() != 3) {
      throw SyntaxError(start,
                        fmt::format("the field {0} takes 3 arguments, not {1}; write {0} alone for its value "
                                    "here, or {0}*(...) for a product",
                                    name, point.size()));
    }
    return built_at(start, [&] { return result_.call(field, {point[0], point[1], point[2]}); });
  }

  template <class Build>
  static Id built_at(size_t start, const Build& build) try {
    return build();
  } catch (const InputError& error) {
    throw SyntaxError(start, error.what());
  }

  Id call(const Function& function, size_t start, bool from_math) {
    if (function.name == "ylm" && !scope_.is_of_space())
      throw SyntaxError(start,
                        "ylm is of the direction of x, y and z, which this formula lacks; put it in a field");
    std::optional<double> exponent = superscript();  // As in sin²(x).
    if (!exponent && in_.accept({"^"})) {
      const bool plain = is_digit(in_.peek()) || in_.sees({"{"});
      exponent = plain ? graph().constant_value(primary()).value_or(0) : 0;
    }
    if (exponent && !(*exponent >= 1 && *exponent == std::floor(*exponent)))
      fail(fmt::format("this has two readings; write {}(x)^n for a power, or an inverse by its name",
                       function.name));
    if (!in_.sees({"(", "[", "{"})) fail(fmt::format("{0} needs brackets, as in {0}(x)", function.name));
    const bool mathematica = in_.sees({"["});
    const int angles =
        std::ranges::count(std::array{"sin", "cos", "tan", "cot", "sec", "csc"}, function.name) > 0 ? 1 : 0;
    open_angles_ += angles;
    std::vector<Id> arguments = bracketed(max_formula_length);
    open_angles_ -= angles;
    const Function* meant = &function;
    if (arguments.size() == 2 && function.name == "atan" && mathematica) {
      std::swap(arguments[0], arguments[1]);
      meant = find_function("atan2");
    } else if (arguments.size() == 2 && function.name == "log" && !exponent) {
      if (!mathematica && !from_math)
        throw SyntaxError(start, "log(a, b) has two readings; write log(a)/log(b) or log(b)/log(a)");
      const Id below = function.build(result_, std::array{arguments[mathematica ? 0 : 1]});
      return quotient(result_, function.build(result_, std::array{arguments[mathematica ? 1 : 0]}), below);
    }
    if (arguments.size() < meant->least || arguments.size() > meant->most) {
      throw SyntaxError(start, fmt::format("{} takes {}{} argument{}, not {}", meant->name, meant->least,
                                           meant->most > meant->least ? " or more" : "",
                                           meant->most == 1 ? "" : "s", arguments.size()));
    }
    const Id value = meant->name == "pow" ? power(result_, arguments[0], arguments[1], start)
                                          : built_at(start, [&] { return meant->build(result_, arguments); });
    return exponent ? power(result_, value, graph().constant(*exponent)) : value;
  }

  Cursor in_;
  const Scope& scope_;
  int depth_ = 0;
  int open_bars_ = 0;    ///< Since the last bracket.
  int open_angles_ = 0;  ///< How many sines and the like this is within.
  Expression result_;
};

}  // namespace

Expression parse_expression(std::string_view text, const Scope& scope) { return Parser(text, scope).parse(); }

}  // namespace beltrace
