#include "field/formula/expression.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <numbers>

#include "field/formula/functions.h"
#include "system/text.h"

namespace beltrace {
namespace {

using Id = Graph::Id;

bool starts_name(char c) { return is_ascii_letter(c) || c == '_'; }

/// Recursive descent. ^ binds tighter than a sign, and to the right: -x^2^3 is -(x^(2^3)).
class Parser {
 public:
  Parser(std::string_view text, const Scope& scope) : text_(text), scope_(scope) {}

  Expression parse() {
    if (text_.size() > max_formula_length) {
      fail(fmt::format("the formula has {} characters; shorten it to {}", text_.size(), max_formula_length));
    }
    result_.value = sum();
    if (peek() == ')') fail("this ')' closes nothing; remove it");
    if (peek() == ',') fail("unexpected ','; write decimals with a point, as in 0.5");
    if (peek() == '=') fail("unexpected '='; move everything to one side, and give only that side");
    if (at_ < text_.size()) fail("expected an operator here; write a product with *, as in 2*x");
    return std::move(result_);
  }

 private:
  [[noreturn]] void fail(const std::string& message) const { throw SyntaxError(at_, message); }
  Graph& graph() { return result_.graph; }

  char peek() {
    while (accept_here(" ") || accept_here("\t") || accept_here("\n") || accept_here("\r") ||
           accept_here("\u00a0") || accept_here("\u202f") || accept_here("\u2009")) {
    }
    return at_ < text_.size() ? text_[at_] : '\0';
  }
  bool accept_here(std::string_view token) {
    if (!text_.substr(at_).starts_with(token)) return false;
    at_ += token.size();
    return true;
  }
  bool accept(std::initializer_list<std::string_view> spellings) {
    peek();
    return std::any_of(spellings.begin(), spellings.end(), [&](auto token) { return accept_here(token); });
  }
  bool accept_minus() { return accept({"-", "\u2212", "\u2013"}); }

  Id sum() {
    Id value = product();
    while (true) {
      const bool plus = accept({"+"});
      if (!plus && !accept_minus()) return value;
      value = graph().apply(plus ? Op::add : Op::subtract, value, product());
    }
  }

  Id product() {
    Id value = signed_power();
    while (true) {
      const bool times = accept({"*", "\u00d7", "\u00b7", "\u22c5"});
      if (!times && !accept({"/"})) return value;
      const Id operand = signed_power();
      value = times ? graph().apply(Op::multiply, value, operand) : quotient(result_, value, operand);
    }
  }

  Id signed_power() {
    if (++depth_ > max_formula_nesting) fail(fmt::format("nested over {} deep; simplify it", max_formula_nesting));
    Id value = 0;
    if (accept_minus()) {
      value = graph().linear(signed_power(), -1);
    } else if (accept({"+"})) {
      value = signed_power();
    } else {
      value = primary();
      accept({"\u00b0", "\u00ba"});  // Angles are in degrees already.
      if (accept({"\u00b2"})) value = power(result_, value, graph().constant(2));
      if (accept({"\u00b3"})) value = power(result_, value, graph().constant(3));
      if (accept({"^", "**"})) value = power(result_, value, signed_power());
    }
    --depth_;
    return value;
  }

  Id primary() {
    if (accept({"("})) {
      const Id inner = sum();
      close();
      return inner;
    }
    if (accept({"\u03c0"})) return graph().constant(std::numbers::pi);
    if (is_digit(peek()) || peek() == '.') return number();
    if (starts_name(peek())) return name();
    fail(at_ < text_.size() ? "expected a number, a name or '(' here" : "the formula stops short; finish it");
  }

  void close() {
    if (accept({")"})) return;
    fail(at_ < text_.size() ? "expected an operator or ')' here" : "a '(' is not closed; add ')'");
  }

  Id number() {
    double value = 0;
    const auto [end, error] = std::from_chars(text_.data() + at_, text_.data() + text_.size(), value);
    if (error != std::errc()) fail("this is not a finite number; write one such as 0.5 or 1e-3");
    at_ = static_cast<size_t>(end - text_.data());
    return graph().constant(value);
  }

  Id name() {
    const size_t start = at_;
    while (at_ < text_.size() && (starts_name(text_[at_]) || is_digit(text_[at_]))) ++at_;
    const std::string word(text_.substr(start, at_ - start));
    const std::string lower = ascii_lower(word);

    const auto function = std::ranges::find_if(functions(), [&](const Function& f) { return f.name == lower; });
    if (function != functions().end() && accept({"("})) return call(*function, start);
    // As written first, so that a parameter R can stand beside r.
    if (const auto id = lookup(word)) return *id;
    if (const auto id = lookup(lower)) return *id;
    if (function != functions().end()) fail(fmt::format("{0} needs brackets, as in {0}(x)", lower));
    throw SyntaxError(start, fmt::format("unknown name '{}'", word), word);
  }

  std::optional<Id> lookup(const std::string& word) {
    const auto& variables = scope_.variables;
    const auto variable = std::find(variables.begin(), variables.end(), word);
    if (variable != variables.end()) return graph().coordinate(static_cast<int>(variable - variables.begin()));
    if (word == "r" && variables.size() == 3) return graph().apply(Op::sqrt, graph().radius_squared());
    if (const auto value = scope_.constant ? scope_.constant(word) : std::nullopt) return graph().constant(*value);
    if (word == "pi") return graph().constant(std::numbers::pi);
    if (word == "tau") return graph().constant(2 * std::numbers::pi);
    if (word == "e") return graph().constant(std::numbers::e);
    if (word == "phi") return graph().constant(std::numbers::phi);
    return std::nullopt;
  }

  Id call(const Function& function, size_t start) {
    std::vector<Id> arguments{sum()};
    while (accept({","})) arguments.push_back(sum());
    close();
    if (arguments.size() < function.least || arguments.size() > function.most) {
      throw SyntaxError(start, fmt::format("{} takes {}{} argument{}, not {}", function.name, function.least,
                                           function.most > function.least ? " or more" : "",
                                           function.most == 1 ? "" : "s", arguments.size()));
    }
    return function.build(result_, arguments);
  }

  std::string_view text_;
  const Scope& scope_;
  size_t at_ = 0;
  int depth_ = 0;
  Expression result_;
};

}  // namespace

Expression parse_expression(std::string_view text, const Scope& scope) { return Parser(text, scope).parse(); }

}  // namespace beltrace
