// What the builders of nodes, materials and lights are given, and what they gather, for one shot at one time.
#pragma once

#include <exception>

#include "light/camera.h"
#include "light/light.h"
#include "light/material.h"
#include "mesh/drawing.h"
#include "scene/annotations.h"
#include "scene/assets.h"
#include "scene/properties.h"
#include "trace/error_budget.h"

namespace beltrace {

inline constexpr size_t max_nodes = 500'000;
inline constexpr size_t max_made_triangles = 40'000'000;

/// What a shot is read for.
enum class Use : uint8_t {
  frame,
  sketch,   ///< A surface that has not been meshed yet is meshed roughly.
  instant,  ///< Of the open shutter, whose labels are not shown.
  outline,  ///< To frame the objects, or to check an unused part. Surfaces are rough, and a floor is at 0.
};

/// What nodes may need of the shot that they are in.
struct ShotContext {
  const Value& scene;
  Assets& assets;
  Use use = Use::outline;
  double tolerance = budget::usual_tolerance;
  double mesh_tolerance = budget::usual_mesh_tolerance;
  std::shared_ptr<const TexChoice> tex = std::make_shared<const TexChoice>();
  std::function<double(Evaluation&)> lowest{};  ///< The least y that the objects reach. An outline never asks.
};

/// What a node passes on to those below it.
struct Inherited {
  MaterialPtr front{}, back{};
  bool may_be_cut = false;    ///< They are in an intersection or a difference.
  bool needs_solids = false;  ///< Or in a blend, a morph or a field.
  bool deformed = false;
  double blend_reach = 0;  ///< How far from their solids a blend reads their fields.
  size_t object = 0;       ///< Its place in `objects`.
  int depth = 0;

  Fingerprint fingerprint() const {
    return Fingerprint::of(front, back, may_be_cut, needs_solids, deformed, blend_reach, object, depth);
  }
};

/// What reading some nodes adds to the shot, beside their geometry.
struct Gathered {
  std::vector<Label> labels;
  std::vector<Report> reports;
  std::vector<std::pair<std::string, SharedPathSource>> paths;
  size_t nodes = 0;
  size_t triangles = 0;
};

/// Reading gives plain descriptions. Meshes are built from those by functions that know nothing of the scene.
class ShotReader : public Evaluation {
 public:
  ShotReader(Problems& problems, const Clock& clock, Memo& memo, const ShotContext& context);

  const Value& scene() const { return context_.scene; }
  Assets& assets() const { return context_.assets; }
  /// Whether plain colours are diffuse, as print wants.
  bool is_matte() const { return is_matte_; }

  /// The value of this name under `materials` or `parts`: as written, or else in any letter case.
  const Value* named(Question::Kind section, const std::string& name);
  std::shared_ptr<const Expression> field(const std::string& name) override;
  std::vector<std::string> field_names() const override;
  bool has_used(const Value& definition) const { return used_.contains(&definition); }
  /// Of the last node so far with this name.
  SharedPathSource path_named(const std::string& name);
  std::vector<std::string> names_of_paths() const;
  double floor_height();
  /// Loose in an outline.
  double tolerance();
  /// Nothing in an outline.
  std::optional<double> mesh_tolerance();
  /// Whether a sketch should settle for less than the drawing of this key, since that is not at hand.
  bool must_hurry(const Fingerprint& key);
  bool shows_labels();
  /// Asks TeX for what it must set of the text. Returns whether any of that is new.
  bool request_tex(RichText& text, const Label& label);

  /// Before that many more nodes are built. It stops the reading past `max_nodes`.
  void count_nodes(size_t more, const Location& where);
  /// For triangles that the program makes, as opposed to those of a file. It stops the reading past
  /// `max_made_triangles`.
  void count_triangles(size_t more, const Location& where);
  void add_label(Label label);

  /// As remember(), for a reading that gathers. The caller is to add() what was gathered.
  template <class T, class Read>
  Recalled<std::pair<T, Gathered>> remember_gathering(const Value& value, const Read& read) {
    const auto read_apart = [&] {
      std::optional<T> result;
      Gathered own = gather_apart([&] { result = read(); });
      return std::pair{std::move(*result), std::move(own)};
    };
    return remember<std::pair<T, Gathered>>(value, read_apart, inherited, is_matte_);
  }
  void add(const Gathered& more, const Location& where);

  /// What `draw` returns, which is a Drawing or derives from one. `key` must cover all that it depends on, and it
  /// must own all that, for it may run later and on another thread. An InputError from it is thrown from here.
  template <class T = Drawing, class Draw>
  std::shared_ptr<const T> drawn(const Fingerprint& key, Draw draw) {
    const auto found = find_or_draw(key, [draw = std::move(draw)] { return std::make_shared<const T>(draw()); });
    return found ? std::static_pointer_cast<const T>(found) : std::make_shared<const T>();
  }

  /// Whether drawn() has given what is being read an empty stand-in.
  bool has_stand_ins() { return trace().unfinished; }

  /// Runs `read` on a reader of its own, which draws nothing but lists what is missing, and then draws that on all
  /// threads. It changes no result: the reading proper then finds all at hand.
  void draw_ahead(const std::function<void(ShotReader&)>& read);

  Inherited inherited;
  Notes notes;  ///< Of the node that is being read.
  Gathered gathered;

 private:
  using Order = std::function<std::shared_ptr<const Drawing>()>;

  Fingerprint answer(const Question& question) override;
  const Value* find_named(Question::Kind section, const std::string& name);
  SharedPathSource find_path(const std::string& name) const;
  Gathered gather_apart(const std::function<void()>& read);
  /// Null if it has only been listed.
  std::shared_ptr<const Drawing> find_or_draw(const Fingerprint& key, Order order);

  const ShotContext& context_;
  Names parameters_;
  bool is_matte_;
  std::map<std::tuple<Question::Kind, bool, std::string>, const Value*> definitions_;  ///< As written, and folded.
  std::set<const Value*> used_;
  std::set<std::string> open_fields_;                   ///< Those that are being read.
  std::optional<std::map<Fingerprint, Order>> orders_;  ///< Only for the reader of draw_ahead().
  Held ahead_;                                          ///< What draw_ahead() has read and drawn,
  std::map<Fingerprint, std::exception_ptr> failures_;  ///< and could not draw.
};

/// Runs `build`, and reports an InputError from it at `where`. Returns whether there was none.
bool report_at(Recall& reading, const Location& where, const std::function<void()>& build);

}  // namespace beltrace
