#include "image/text/text_layout.h"

#include <algorithm>
#include <array>

namespace beltrace {
namespace {

// In ems.
constexpr double axis_height = 0.255;  ///< Of a minus sign, and so of a fraction's rule.
constexpr double rule_width = 0.048;
constexpr double x_height = 0.45;

/// A binary operator with nothing to one side of it is a sign.
std::vector<Role> roles_of(std::span<const Atom> atoms) {
  using enum Role;
  std::vector<Role> roles(atoms.size());
  Role before = opening;
  Role* last = &before;
  for (size_t i = 0; i < atoms.size(); ++i) {
    Role& role = roles[i] = atoms[i].role;
    if (role == space) continue;
    if (role == binary && *last != ordinary && *last != closing) role = ordinary;
    if (*last == binary && (role == relation || role == closing || role == punctuation)) *last = ordinary;
    last = &role;
  }
  if (*last == binary) *last = ordinary;
  return roles;
}

/// In eighteenths of an em. Scripts keep only the spaces round names of functions.
int space_between(Role left, Role right, bool in_script) {
  using enum Role;
  const int round_large = (left == large && (right == ordinary || right == large)) ||
                                  (right == large && (left == ordinary || left == closing))
                              ? 3
                              : 0;
  if (in_script || left == opening) return round_large;
  if (left == punctuation) return 3;
  if (right == closing || right == punctuation || (left == relation && right == relation)) return 0;
  return left == relation || right == relation ? 5 : left == binary || right == binary ? 4 : round_large;
}

class Setter {
 public:
  /// `level` is 0, or 1 in a script, or 2 in a script of a script.
  Setter(const Face& face, size_t level)
      : face_(face), level_(std::min<size_t>(level, 2)), em_(face.size * std::array{1.0, 0.72, 0.56}[level_]) {}

  TextBox list(std::span<const Atom> atoms) const {
    const std::vector<Role> roles = roles_of(atoms);
    TextBox line;
    double x = 0;
    Role last = Role::opening;
    for (size_t i = 0; i < atoms.size(); ++i) {
      x += atoms[i].width * em_;
      if (roles[i] == Role::space) continue;
      x += space_between(last, roles[i], level_ > 0) * em_ / 18;
      last = roles[i];
      const TextBox box = with_scripts(atoms[i]);
      line.put(box, {x, 0});
      x += box.width;
    }
    line.width = max(x, 0);
    return line;
  }

 private:
  Setter smaller() const { return {face_, level_ + 1}; }

  /// The one character that it is, through any groups; or null.
  static const Atom* sole_glyph(const Atom& atom) {
    if (atom.kind == Atom::Kind::glyphs) return &atom;
    const bool wraps = atom.kind == Atom::Kind::group || atom.kind == Atom::Kind::accent;
    return wraps && atom.body.size() == 1 && atom.body[0].superscript.empty() && atom.body[0].subscript.empty()
               ? sole_glyph(atom.body[0])
               : nullptr;
  }

  /// Liberation's arrows and operators are made for prose, and STIX's ∘ and ‖ are small.
  TextBox words_for(const Atom& atom) const {
    const std::string shown = atom.text == "∘" ? "⚬" : atom.text == "‖" ? "∥" : atom.text == "·" ? "⋅" : atom.text;
    const bool is_sign = atom.role != Role::ordinary && shown >= "\u2190" && shown != "−";
    const std::string family = is_sign && face_.family.ends_with(symbol_families) ? symbol_families : face_.family;
    return TextBox::of_words(shown, {family, em_, atom.italic || face_.italic, atom.bold || face_.bold},
                             TextBox::Fit::ink);
  }

  /// A letter that leans out of its place is given the room.
  TextBox glyphs(const Atom& atom) const {
    const TextBox words = words_for(atom);
    const double lead = max(-words.ink_left, 0);
    TextBox box;
    box.put(words, {lead, 0});
    box.width = lead + max(words.width, words.ink_right + (atom.italic ? 0.03 * em_ : 0));
    box.ink_right = lead + words.width;
    return box;
  }

  TextBox nucleus(const Atom& atom) const {
    switch (atom.kind) {
      case Atom::Kind::glyphs: return glyphs(atom);
      case Atom::Kind::fraction:
        return fraction(smaller().list(atom.body), smaller().list(atom.under), 0.4, 0.35, 1.5 * rule_width);
      case Atom::Kind::large_fraction:
        return fraction(list(atom.body), list(atom.under), 0.68, 0.69, 3 * rule_width);
      case Atom::Kind::root: return root(list(atom.body));
      case Atom::Kind::accent: return accent(atom);
      case Atom::Kind::overline: {
        TextBox box = list(atom.body);
        add_rule(box, 0, box.width, box.height + 3.5 * rule_width * em_);
        return box;
      }
      default: return list(atom.body);
    }
  }

  TextBox with_scripts(const Atom& atom) const {
    TextBox box = nucleus(atom);
    if (atom.superscript.empty() && atom.subscript.empty()) return box;
    const TextBox above = smaller().list(atom.superscript);
    const TextBox below = smaller().list(atom.subscript);
    const bool is_letter = sole_glyph(atom) != nullptr && atom.role != Role::large;
    double rise = max(max(0.38 * em_, above.depth + x_height * em_ / 4), is_letter ? 0 : box.height - 0.28 * em_);
    double drop = max(max(0.16 * em_, below.height - 0.8 * x_height * em_),
                      is_letter || box.depth < 0.05 * em_ ? 0 : box.depth);
    if (!atom.superscript.empty() && !atom.subscript.empty()) {
      drop = max(drop, 0.25 * em_);
      const double crowding = max(3.5 * rule_width * em_ - (rise - above.depth) + (below.height - drop), 0);
      rise += crowding / 2;
      drop += crowding / 2;
    }
    const double end = box.width;
    const double tucked = atom.kind == Atom::Kind::glyphs ? box.ink_right : end;
    if (!atom.superscript.empty()) box.put(above, {end, -rise});
    if (!atom.subscript.empty()) box.put(below, {tucked, drop});
    box.width += 0.04 * em_;
    return box;
  }

  void add_rule(TextBox& box, double from, double to, double height) const {
    const double half = rule_width * em_ / 2;
    box.add_polygon({{from, -height - half}, {to, -height - half}, {to, -height + half}, {from, -height + half}});
  }

  TextBox fraction(const TextBox& above, const TextBox& below, double least_rise, double least_drop,
                   double gap) const {
    const double margin = 0.12 * em_;
    const double span = max(above.width, below.width);
    const double clear = (gap + rule_width / 2) * em_;
    TextBox box;
    box.put(above,
            {margin + (span - above.width) / 2, -max(least_rise * em_, axis_height * em_ + clear + above.depth)});
    box.put(below,
            {margin + (span - below.width) / 2, max(least_drop * em_, clear - axis_height * em_ + below.height)});
    add_rule(box, margin, margin + span, axis_height * em_);
    box.width = span + 2 * margin;
    return box;
  }

  /// The sign is a tick, a thick stroke down, a thin one up, and the bar.
  TextBox root(const TextBox& body) const {
    const double t = rule_width * em_;
    const double top = -max(body.height, 0.6 * em_) - 3.6 * t;
    const double bottom = max(body.depth, 0.06 * em_) + t;
    const double tick = bottom - min(0.5 * (bottom - top), 0.6 * em_);
    const double end = 0.66 * em_ + body.width + t;
    const auto at = [&](double x, double y) { return TextBox::Point{x * em_, y}; };
    TextBox box;
    box.add_polygon({at(0.05, tick + 1.6 * t),
                     at(0.19, tick - 0.4 * t),
                     at(0.345, bottom - 0.2 * (bottom - top)),
                     at(0.6, top),
                     {end, top},
                     {end, top + t},
                     at(0.635, top + t),
                     at(0.335, bottom),
                     at(0.31, bottom),
                     at(0.125, tick + 1.4 * t),
                     at(0.07, tick + 2.1 * t)});
    box.put(body, {0.66 * em_, 0});
    return box;
  }

  TextBox accent(const Atom& atom) const {
    TextBox box = list(atom.body);
    const Atom* letter = sole_glyph(atom);
    const TextBox mark = TextBox::of_words(
        atom.text, {face_.family, em_ * (atom.text == "→" ? 0.55 : 1), false, face_.bold}, TextBox::Fit::ink);
    // Over a slanting letter it goes to the right, and the more for a tall one, or one with a tail.
    const double skew = letter != nullptr && letter->italic ? 0.14 * box.height + 0.3 * box.depth : 0;
    const double width = box.width;
    box.put(mark, {(width - mark.ink_left - mark.ink_right) / 2 + skew, -box.height - 0.06 * em_ - mark.depth});
    box.width = width;
    return box;
  }

  const Face& face_;
  size_t level_;
  double em_;
};

}  // namespace

TextBox set_math(std::span<const Atom> atoms, const Face& face) { return Setter(face, 0).list(atoms); }

}  // namespace beltrace
