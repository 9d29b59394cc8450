#pragma once

#include "scene/timeline.h"
#include "view/view.h"

namespace beltrace {

/// The nodes that a page can turn in four dimensions, or show in another way: plots, surfaces, meshes and curves.
class Exhibits {
 public:
  explicit Exhibits(const Timeline& loaded);

  /// For the view's turn in four dimensions, and its toggles.
  void add_settings(const View& view, std::span<const ActiveShot> active, std::vector<std::string>& settings) const;

  Offer offer(std::span<const ActiveShot> active) const;

 private:
  enum class Kind : uint8_t { plot, curve, faces };

  struct Exhibit {
    std::string path;
    std::optional<size_t> shot;
    std::vector<const Value*> nodes;  ///< From the outermost that holds it, down to itself.
    Kind kind = Kind::plot;

    const Value& node() const { return *nodes.back(); }
    bool has_view4() const;
  };

  void find(const Value& value, Exhibit place);
  std::vector<const Exhibit*> in(std::span<const ActiveShot> active) const;
  void add_turn(const Exhibit& exhibit, const View& view, const ActiveShot& shot,
                std::vector<std::string>& settings) const;
  static void add_toggles(const Exhibit& exhibit, const Toggles& toggles, std::vector<std::string>& settings);

  std::vector<Shot> shots_;
  std::vector<Exhibit> exhibits_;
};

}  // namespace beltrace
