#include "grids/elements.h"

#include <algorithm>
#include <array>
#include <map>
#include <string>

#include "system/text.h"

namespace beltrace {

int ChemicalElement::number_of(std::string_view name) {
  constexpr std::string_view symbols =
      "h helibeb c n o f nenamgalsip s clark casctiv crmnfeconicuzngageassebrkrrbsry zrnbmotcrurhpdagcdinsnsbtei xe"
      "csbalaceprndpmsmeugdtbdyhoertmybluhftaw reosirptauhgtlpbbipoatrnfrraacthpau nppuamcm";
  std::string symbol = ascii_lower({name.begin(), std::ranges::find_if_not(name, is_ascii_letter)});
  if (symbol.size() == 1) symbol += ' ';
  for (size_t i = 0; i < symbols.size(); i += 2) {
    if (symbols.substr(i, 2) == symbol) return static_cast<int>(i / 2 + 1);
  }
  return 0;
}

ChemicalElement ChemicalElement::numbered(int number) {
  static const std::map<int, ChemicalElement> common{
      {1, {0.31, "#f2f2f2"}},  {3, {1.28, "#b583e8"}},  {5, {0.84, "#f0a9a0"}},  {6, {0.76, "#505050"}},
      {7, {0.71, "#3454d8"}},  {8, {0.66, "#d92a20"}},  {9, {0.57, "#8ed85a"}},  {11, {1.66, "#9b5cd8"}},
      {14, {1.11, "#d9b88c"}}, {15, {1.07, "#ee8420"}}, {16, {1.05, "#e8d632"}}, {17, {1.02, "#36b845"}},
      {26, {1.32, "#c8642f"}}, {29, {1.32, "#bd7a3c"}}, {35, {1.2, "#9c2e2a"}},  {53, {1.39, "#852d96"}},
      {79, {1.36, "#e6bc35"}}};
  const auto found = common.find(number);
  constexpr std::array<std::string_view, 4> others{"#8fa3b8", "#b8a08f", "#8fb8a6", "#b58fb8"};
  return found != common.end()
             ? found->second
             : ChemicalElement{number <= 10 ? 0.7 : 1.4, others[static_cast<unsigned>(number) % 4]};
}

}  // namespace beltrace
