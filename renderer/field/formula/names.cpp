#include "field/formula/functions.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numbers>

#include "system/text.h"

namespace beltrace {
namespace {

using Factors = std::vector<std::string>;

constexpr size_t longest_product = 24;

std::optional<Graph::Id> value_spelt(const std::string& word, const Scope& scope, Graph& graph) {
  const auto& variables = scope.variables;
  const auto variable = std::ranges::find(variables, word);
  if (variable != variables.end()) return graph.coordinate(static_cast<int>(variable - variables.begin()));
  if (word == "r" && variables.size() == 3) return graph.apply(Op::sqrt, graph.radius_squared());
  if (const auto value = scope.constant ? scope.constant(word) : std::nullopt) return graph.constant(*value);
  if (word == "pi") return graph.constant(std::numbers::pi);
  if (word == "tau") return graph.constant(2 * std::numbers::pi);
  if (word == "e") return graph.constant(std::numbers::e);
  if (word == "phi" || word == "goldenratio") return graph.constant(std::numbers::phi);
  return std::nullopt;
}

/// Not r or e: rx and ex are far more often parameters that someone forgot to define.
bool can_be_factor(const std::string& word, const Scope& scope) {
  if (ascii_lower(word) == "r" || word == "e") return false;
  return word == "pi" || std::ranges::count(scope.variables, word) > 0 || (scope.constant && scope.constant(word));
}

/// The first two ways, which is enough to tell whether there is just one.
std::vector<Factors> ways_to_split(const std::string& word, bool is_call, const Scope& scope) {
  std::vector<std::vector<Factors>> from(word.size() + 1);
  from.back().emplace_back();
  for (size_t start = word.size(); start-- > 0;) {
    for (size_t end = word.size(); end > start; --end) {
      const std::string piece = word.substr(start, end - start);
      const Function* function = is_call && end == word.size() ? find_function(piece) : nullptr;
      const bool called = function != nullptr && !function->gives_way;
      if (from[end].empty() || !(called || can_be_factor(piece, scope))) continue;
      for (Factors rest : from[end]) {
        rest.insert(rest.begin(), piece);
        if (from[start].size() < 2) from[start].push_back(std::move(rest));
      }
    }
  }
  return from[0];
}

/// Letters doubled or swapped. Any looser match, as of cot with cos, may well be another function.
bool is_slip(const std::string& word, std::string_view name) {
  const auto letters = [](std::string_view text) {
    std::string sorted = ascii_lower(text);
    std::ranges::sort(sorted);
    sorted.erase(std::unique(sorted.begin(), sorted.end()), sorted.end());
    return sorted;
  };
  return name.size() >= 3 && letters(word) == letters(name);
}

std::string advice(const std::string& word, bool is_call, const Scope& scope) {
  std::vector<std::string> names;
  if (is_call) {
    for (const Function& function : functions()) names.emplace_back(function.name);
  } else if (scope.constant_names) {
    names = scope.constant_names();
  }
  if (scope.field_names) std::ranges::copy(scope.field_names(), std::back_inserter(names));
  const auto slip = std::ranges::find_if(names, [&](const std::string& name) { return is_slip(word, name); });
  if (slip != names.end()) return fmt::format("did you mean {}?", quote(*slip));
  if (word == "f" && scope.is_relation) return "give only what stands to the right of 'f ='";
  if (is_call) return fmt::format("the functions are {}", fmt::join(names, ", "));

  if (word == "x" || word == "y" || word == "z" || word == "r") {  // No parameter may have these names.
    return scope.variables.empty()
               ? "this value cannot vary in space, so give a number, or a formula of time and parameters"
               : fmt::format("write it in the variables here, which are {}", fmt::join(scope.variables, ", "));
  }

  const std::string first = word.substr(0, 1);
  const std::string rest = word.substr(1, longest_product);
  std::string text = fmt::format("define it, as in parameters: {{{}{}: 1}}", first, rest);
  if (std::ranges::count(scope.variables, first) > 0 && !rest.empty() && std::ranges::all_of(rest, is_digit))
    text += fmt::format("; or write {0}^{1} for a power, or {1}*{0} for a product", first, rest);
  if (word.size() == 2 && !is_digit(word[1])) text += fmt::format("; or, for a product, write {}*{}", first, rest);
  if (!scope.variables.empty())
    text += fmt::format(" (the variables here are {})", fmt::join(scope.variables, ", "));
  return text;
}

}  // namespace

std::optional<Graph::Id> value_named(const std::string& word, size_t offset, const Scope& scope, Expression& e) {
  if (const auto id = value_spelt(word, scope, e.graph)) return id;
  const auto id = value_spelt(ascii_lower(word), scope, e.graph);
  if (id && word == "R") {
    e.doubts.push_back({offset,
                        "R is not defined, so it is read as r, the distance from the origin; define it, as in "
                        "parameters: {R: 1}, or write r"});
  }
  return id;
}

std::optional<Graph::Id> angle_named(const std::string& word, const Scope& scope, Graph& graph) {
  const std::string name = ascii_lower(word);
  if (!scope.is_of_space() || (name != "polar" && name != "azimuth")) return std::nullopt;
  const Graph::Id x = graph.coordinate(0), y = graph.coordinate(1);
  if (name == "azimuth") return graph.apply(Op::atan2, y, x);
  const Graph::Id from_axis = graph.apply(Op::sqrt, graph.length_squared({x, y, graph.constant(0)}));
  return graph.apply(Op::atan2, from_axis, graph.coordinate(2));
}

bool is_product(const std::string& word, bool is_call, const Scope& scope) {
  return !scope.variables.empty() && word.size() <= longest_product && !ways_to_split(word, is_call, scope).empty();
}

bool is_reserved(const std::string& word) {
  constexpr std::array names{"x",  "y",           "z",    "r",     "polar",   "azimuth",
                             "pi", "goldenratio", "time", "frame", "duration"};
  return std::ranges::count(names, ascii_lower(word)) > 0 || find_function(word) != nullptr;
}

size_t first_factor(const std::string& word, size_t offset, bool is_call, const Scope& scope) {
  const std::vector<Factors> ways =
      is_product(word, is_call, scope) ? ways_to_split(word, is_call, scope) : std::vector<Factors>();
  if (ways.size() > 1) {
    throw SyntaxError(offset, fmt::format("{} has two readings; write {} or {}", quote(word),
                                          fmt::join(ways[0], "*"), fmt::join(ways[1], "*")));
  }
  if (ways.empty())
    throw SyntaxError(offset, fmt::format("unknown name {}; {}", quote(word), advice(word, is_call, scope)));
  if (is_call && ways[0].size() == 2 && ways[0][0] == "a" && find_function(ways[0][1]) != nullptr) {
    throw SyntaxError(offset,
                      fmt::format("{0} has two readings; write a*{1} for a product, or spell the inverse of "
                                  "{1} out in other functions",
                                  quote(word), ways[0][1]));
  }
  return ways[0][0].size();
}

}  // namespace beltrace
