#include "document/point_table.h"

#include <fmt/format.h>

#include <charconv>
#include <numeric>

#include "document/problems.h"

namespace beltrace {
namespace {

using Cells = std::vector<std::string_view>;

constexpr double no_number = std::numeric_limits<double>::quiet_NaN();

std::string_view trimmed(std::string_view text, std::string_view padding = " \t") {
  text.remove_prefix(std::min(text.find_first_not_of(padding), text.size()));
  return text.substr(0, text.find_last_not_of(padding) + 1);
}

/// At a separator outside double quotes. A space stands for any run of spaces and tabs.
Cells split(std::string_view line, char separator) {
  Cells cells;
  bool in_quotes = false;
  for (size_t start = 0, i = 0; i <= line.size(); ++i) {
    const char c = i < line.size() ? line[i] : '\0';
    in_quotes = in_quotes != (c == '"');
    if (i < line.size() && (in_quotes || (c != separator && (separator != ' ' || c != '\t')))) continue;
    if (i > start || separator != ' ') cells.push_back(trimmed(line.substr(start, i - start), " \t\""));
    start = i + 1;
  }
  return cells;
}

/// With a decimal point or comma, and Fortran's D or a spreadsheet's minus. What is missing is NaN.
std::optional<double> number_in(std::string_view cell) {
  double value = 0;
  const auto is_whole = [&](std::string_view text) {
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    return error == std::errc() && end == text.data() + text.size();
  };
  if (is_whole(cell)) return value;
  std::string plain = ascii_lower(cell.substr(cell.starts_with('+') ? 1 : 0));
  if (plain.empty() || plain == "na" || plain == "n/a" || plain == "#n/a" || plain == "null") return no_number;
  if (plain.starts_with("\u2212")) plain.replace(0, 3, "-");
  std::ranges::replace(plain, ',', '.');
  std::ranges::replace(plain, 'd', 'e');
  return is_whole(plain) ? std::optional(value) : std::nullopt;
}

size_t count_numbers(const Cells& cells) {
  return std::ranges::count_if(cells, [](std::string_view cell) { return !cell.empty() && number_in(cell); });
}

/// The first that parts a row into two or more numbers. A comma comes last, since it may be within them.
std::optional<char> separator_of(std::string_view row) {
  for (const char separator : {';', '\t', ' ', ','}) {
    const Cells cells = split(row, separator);
    const auto is_cut = [](std::string_view cell) {
      return cell.ends_with(',') || cell.starts_with(',') || std::ranges::count(cell, ',') > 1;
    };
    const bool has_commas_between = separator != ',' && separator != ';' && std::ranges::any_of(cells, is_cut);
    if (count_numbers(cells) >= (separator == ' ' ? std::max<size_t>(cells.size() - 1, 2) : 2) &&
        !has_commas_between)
      return separator;
  }
  return std::nullopt;
}

/// Those that are named for an axis: just so, or else as in "X (mm)" and "pos_x".
std::vector<size_t> columns_named(const Cells& names, char axis) {
  std::vector<size_t> exact, loose;
  for (size_t i = 0; i < names.size(); ++i) {
    const std::string name = " " + ascii_lower(names[i].substr(0, names[i].find_first_of("(["))) + " ";
    const auto is_apart = [&](size_t at) {
      return name[at] == axis && !is_ascii_letter(name[at - 1]) && !is_ascii_letter(name[at + 1]);
    };
    if (trimmed(name) == std::string(1, axis)) exact.push_back(i);
    for (size_t at = 1; at + 1 < name.size(); ++at) {
      if (is_apart(at)) loose.push_back(i);
    }
  }
  return exact.empty() ? loose : exact;
}

std::vector<size_t> chosen_columns(const Cells& names, std::span<const std::string> wanted) {
  std::vector<size_t> chosen;
  for (const std::string& name : wanted) {
    const auto found = std::ranges::find(names, name);
    const bool is_index = !name.empty() && name.size() < 6 && std::ranges::all_of(name, is_digit);
    if (found == names.end() && !is_index) {
      throw InputError(fmt::format("no column is named {}; {}", quote(name),
                                   names.empty() ? "there is no header, so give numbers from 0"
                                                 : suggest(name, {names.begin(), names.end()})));
    }
    chosen.push_back(is_index ? std::stoul(name) : found - names.begin());
  }
  return chosen;
}

std::vector<size_t> usual_columns(const Cells& names, size_t width, size_t most) {
  std::vector<size_t> found;
  bool is_clear = true;
  for (const char axis : std::string_view("xyzw").substr(0, most)) {
    const std::vector<size_t> named = columns_named(names, axis);
    if (named.empty()) break;
    found.push_back(named[0]);
    is_clear = is_clear && named.size() == 1;
  }
  if (is_clear && found.size() >= 2) return found;

  const size_t first = !names.empty() && names[0].empty() ? 1 : 0;  // pandas and R number their rows.
  if (width - first > most) {
    throw InputError(fmt::format(
        "it has {} columns, and no header names them x, y and z; choose them, as in columns: [1, 2, 3]", width));
  }
  found.resize(width - first);
  std::iota(found.begin(), found.end(), first);
  return found;
}

class TableReader {
 public:
  TableReader(std::span<const std::string> wanted, size_t most_columns) : wanted_(wanted), most_(most_columns) {}

  void read_line(std::string_view whole) {
    const std::string_view line = trimmed(whole, " ");
    const bool is_comment =
        (line.starts_with('#') && !line.starts_with("#N/A")) || line.starts_with('%') || line.starts_with("//");
    if (trimmed(line).empty() ||
        ascii_lower(line.substr(0, 9)) == "component") {  // KnotPlot heads a link's loops so.
      if (!blocks.back().empty()) blocks.emplace_back();
    } else if (!separator_ && (is_comment || !(separator_ = separator_of(line)))) {
      header_ = trimmed(line, is_comment ? "#%/ " : "");
    } else if (!is_comment) {
      read_row(split(line.substr(0, line.find(" #", line.find("#N/A") == std::string_view::npos ? 0 : line.size())),
                     *separator_));
    }
  }

  std::vector<std::vector<Quaternion>> blocks{1};

 private:
  void choose_columns(Cells cells) {
    while (cells.size() > 2 && cells.back().empty()) cells.pop_back();
    Cells names = split(header_, *separator_);
    if (names.size() == 1) names = split(header_, ' ');  // As above columns that tabs part.
    while (!names.empty() && names.back().empty()) names.pop_back();
    if (names.size() + 1 == cells.size() && header_.starts_with('"')) names.insert(names.begin(), "");  // R's.
    if (names.size() < cells.size() || (names.size() > cells.size() && *separator_ == ' '))
      names.clear();  // A title.
    columns_ = wanted_.empty() ? usual_columns(names, cells.size(), most_) : chosen_columns(names, wanted_);
    if (wanted_.empty() && names.empty()) width_ = cells.size();
  }

  void read_row(const Cells& cells) {
    if (columns_.empty()) choose_columns(cells);
    const size_t needed = std::ranges::max(columns_) + 1;
    if (cells.size() == 1 && std::isnan(number_in(cells[0]).value_or(0)))
      return blocks.back().push_back({no_number, {}});
    if (cells.size() < needed || (width_ > 0 && count_numbers(cells) > width_))
      throw InputError(fmt::format("this row has {} cells, and {} are expected; mend it", cells.size(), needed));
    std::array<double, 4> p{};
    for (size_t i = 0; i < columns_.size(); ++i) {
      const std::optional<double> value = number_in(cells[columns_[i]]);
      if (!value || abs(*value) > 1e12)
        throw InputError(fmt::format("{} is not a number within ±1e12; mend it, or leave it empty for a gap",
                                     quote(cells[columns_[i]])));
      p.at(i) = *value;
    }
    blocks.back().push_back({p[3], {p[0], p[1], p[2]}});
  }

  std::span<const std::string> wanted_;
  size_t most_;
  std::string_view header_;  ///< The last line before the first row.
  std::optional<char> separator_;
  std::vector<size_t> columns_;
  size_t width_ = 0;  ///< Of every row, if nothing else says which cells count.
};

}  // namespace

std::vector<std::vector<Quaternion>> parse_points(std::string_view bytes, std::span<const std::string> columns,
                                                  size_t most_columns) {
  std::string storage;
  std::string_view text = narrow_text(bytes, storage);
  if (text.starts_with("\ufeff")) text.remove_prefix(3);
  TableReader reader(columns, most_columns);
  for (size_t line = 1; !text.empty(); ++line) {
    const size_t end = std::ranges::find_if(text, [](char c) { return c == '\n' || c == '\r'; }) - text.begin();
    try {
      reader.read_line(text.substr(0, end));
    } catch (const InputError& error) {
      throw InputError(fmt::format("line {}: {}", line, error.what()));
    }
    // Python's csv module ends lines with CR CR LF on Windows.
    const std::string_view rest = text.substr(end);
    text.remove_prefix(std::min(end + (rest.starts_with("\r\r\n") ? 3
                                       : rest.starts_with("\r\n") ? 2
                                                                  : 1),
                                text.size()));
  }
  if (reader.blocks.back().empty()) reader.blocks.pop_back();
  if (reader.blocks.empty()) throw InputError("it has no rows of two or more numbers; save it as CSV, or as text");
  return std::move(reader.blocks);
}

}  // namespace beltrace
