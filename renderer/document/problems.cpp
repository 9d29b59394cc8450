#include "document/problems.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>
#include <span>

namespace beltrace {
namespace {

constexpr size_t most_errors = 200;

/// Insertions, deletions, substitutions and swaps of neighbours.
size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::vector<size_t>> d(a.size() + 1, std::vector<size_t>(b.size() + 1));
  std::iota(d[0].begin(), d[0].end(), 0);
  for (size_t i = 1; i <= a.size(); ++i) {
    d[i][0] = i;
    for (size_t j = 1; j <= b.size(); ++j) {
      d[i][j] = std::min({d[i - 1][j] + 1, d[i][j - 1] + 1, d[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        d[i][j] = std::min(d[i][j], d[i - 2][j - 2] + 1);
    }
  }
  return d.back().back();
}

}  // namespace

std::string Location::text() const {
  if (source && source->describe) return source->describe(line, column);
  return fmt::format("{}:{}:{}", source ? source->name : "(default)", line, column);
}

void Problems::error(const Location& where, const std::string& message) {
  ++count_;
  if (!places_with_errors_.insert(where.text()).second) return;
  errors_.emplace_back(where, message);
  if (errors_.size() < most_errors) return;
  errors_.back().second += fmt::format(" (reading stops after {} errors)", most_errors);
  throw_if_any();
}

void Problems::warn(const Location& where, const std::string& message) {
  std::string line = where.text() + ": warning: " + message;
  if (warned_.insert(line).second) warnings_.push_back(std::move(line));
}

void Problems::stop(const Location& where, const std::string& message) {
  error(where, message);
  throw_if_any();
  throw Report(message);
}

void Problems::throw_if_any() {
  if (errors_.empty()) return;
  std::ranges::stable_sort(errors_, {}, [](const auto& error) {
    const Location& where = error.first;
    return std::tuple(where.source ? std::string_view(where.source->name) : "", where.line, where.column);
  });
  std::string report;
  for (const auto& [where, message] : errors_)
    report += (report.empty() ? "" : "\n") + where.text() + ": " + message;
  Report thrown(report);
  for (const auto& error : std::exchange(errors_, {})) {
    if (error.first.source) thrown.files.insert(error.first.source->name);
  }
  places_with_errors_.clear();
  throw Report(std::move(thrown));
}

std::vector<std::string> Problems::take_warnings() { return std::exchange(warnings_, {}); }

std::string suggest(std::string_view wrong, const std::vector<std::string>& names) {
  const std::string folded = fold(wrong.substr(0, 64));
  const std::string* nearest = nullptr;
  size_t least = 2 + 2 * std::max<size_t>(1, folded.size() * 2 / 5);  // In half edits.
  for (const std::string& name : names) {
    const std::string other = fold(std::string_view(name).substr(0, 64));
    const bool within =
        std::min(folded.size(), other.size()) >= 3 && (other.starts_with(folded) || folded.starts_with(other));
    const size_t edits = 2 * edit_distance(folded, other);
    const size_t distance = within ? std::min<size_t>(edits, 3) : edits + 1;
    if (distance < least) {
      least = distance;
      nearest = &name;
    }
  }
  if (nearest != nullptr) return "did you mean " + quote(*nearest) + "?";
  if (names.empty()) return "define it first";
  return fmt::format("use one of {}", fmt::join(std::span(names).first(std::min<size_t>(names.size(), 40)), ", "));
}

std::string fold(std::string_view name) {
  std::string folded = ascii_lower(name);
  std::ranges::replace_if(
      folded, [](char c) { return c == '-' || c == ' '; }, '_');
  if (folded.starts_with("colour")) folded.erase(4, 1);
  return folded == "centre" ? "center" : folded;
}

}  // namespace beltrace
