#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace beltrace {

/// Numbers in any number of dimensions. The last index changes fastest.
struct NumberArray {
  std::vector<size_t> shape;
  std::vector<double> numbers;
};

/// A scene, or a part of one, as a program holds it. It has the keys that a scene file has, and an array may stand
/// for any list of numbers, or list of those.
struct SceneData {
  using List = std::vector<SceneData>;
  using Map = std::vector<std::pair<std::string, SceneData>>;

  std::variant<std::monostate, bool, double, std::string, List, Map, std::shared_ptr<const NumberArray>> value{};
};

}  // namespace beltrace
