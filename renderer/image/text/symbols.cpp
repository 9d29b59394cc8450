#include "image/text/atoms.h"

#include <glib.h>

#include <algorithm>
#include <array>
#include <vector>
#include "system/text.h"

namespace beltrace {
namespace {

/// Each word is COMMAND=CHARACTER. Of two commands for one character, TeX is given the first.
constexpr std::array<std::pair<Role, std::string_view>, 7> listing{{
    {Role::ordinary,
     "alpha=α beta=β gamma=γ delta=δ epsilon=ϵ varepsilon=ε zeta=ζ eta=η theta=θ vartheta=ϑ iota=ι kappa=κ "
     "lambda=λ mu=μ nu=ν xi=ξ pi=π varpi=ϖ rho=ρ varrho=ϱ sigma=σ varsigma=ς tau=τ upsilon=υ phi=ϕ varphi=φ chi=χ "
     "psi=ψ omega=ω Gamma=Γ Delta=Δ Theta=Θ Lambda=Λ Xi=Ξ Pi=Π Sigma=Σ Upsilon=Υ Phi=Φ Psi=Ψ Omega=Ω infty=∞ "
     "partial=∂ nabla=∇ forall=∀ exists=∃ emptyset=∅ varnothing=∅ ell=ℓ hbar=ℏ aleph=ℵ Re=ℜ Im=ℑ angle=∠ neg=¬ "
     "top=⊤ bot=⊥ ldots=… dots=… cdots=⋯ vert=| Vert=‖ |=‖ backslash=\\ surd=√ imath=ı jmath=ȷ "
     "%=% #=# &=& $=$ _=_"},
    {Role::large, "sum=∑ prod=∏ int=∫ oint=∮"},
    {Role::binary,
     "=+ =− pm=± mp=∓ times=× div=÷ cdot=· circ=∘ ast=∗ star=⋆ bullet=∙ oplus=⊕ otimes=⊗ cup=∪ cap=∩ wedge=∧ "
     "land=∧ vee=∨ lor=∨ setminus=∖ dagger=†"},
    {Role::relation,
     "== =< => =: leq=≤ le=≤ geq=≥ ge=≥ neq=≠ ne=≠ ll=≪ gg=≫ approx=≈ sim=∼ simeq=≃ cong=≅ equiv=≡ propto=∝ in=∈ "
     "notin=∉ ni=∋ subset=⊂ supset=⊃ subseteq=⊆ supseteq=⊇ perp=⊥ parallel=∥ mid=∣ to=→ rightarrow=→ leftarrow=← "
     "gets=← leftrightarrow=↔ mapsto=↦ Rightarrow=⇒ Leftarrow=⇐ Leftrightarrow=⇔ implies=⟹ iff=⟺ uparrow=↑ "
     "downarrow=↓ hookrightarrow=↪"},
    {Role::opening, "=( =[ {={ lbrace={ langle=⟨ lfloor=⌊ lceil=⌈ lvert=| lVert=‖"},
    {Role::closing, "=) =] =! }=} rbrace=} rangle=⟩ rfloor=⌋ rceil=⌉ rvert=| rVert=‖"},
    {Role::punctuation, "=, =; colon=:"},
}};

const std::vector<Symbol>& symbols() {
  static const std::vector<Symbol> all = [] {
    std::vector<Symbol> found;
    for (auto [role, rest] : listing) {
      while (!rest.empty()) {
        const std::string_view word = rest.substr(0, rest.find(' '));
        found.push_back({word.substr(0, word.find('=')), word.substr(word.find('=') + 1), role});
        rest.remove_prefix(std::min(word.size() + 1, rest.size()));
      }
    }
    return found;
  }();
  return all;
}

const Symbol* find(std::string_view wanted, std::string_view Symbol::*field) {
  const auto found = std::ranges::find(symbols(), wanted, field);
  return found != symbols().end() && !wanted.empty() ? &*found : nullptr;
}

std::string utf8_of(char32_t code) {
  std::array<char, 8> bytes{};
  g_unichar_to_utf8(code, bytes.data());
  return bytes.data();
}

/// Unicode had some letters of each alphabet before the rest, and left gaps for them.
std::string letter_of(char c, char32_t first, std::string_view early, std::u32string_view early_codes) {
  if (!is_ascii_letter(c)) return "";
  const size_t at = early.find(c);
  return utf8_of(at != std::string_view::npos ? early_codes[at]
                                              : first + static_cast<char32_t>(c < 'a' ? c - 'A' : 26 + c - 'a'));
}

}  // namespace

const Symbol* symbol_named(std::string_view command) { return find(command, &Symbol::command); }
const Symbol* symbol_shown_as(std::string_view character) { return find(character, &Symbol::character); }

bool is_operator_name(std::string_view command) {
  constexpr std::array names{"sin",  "cos",  "tan",  "cot", "sec", "csc", "arcsin", "arccos", "arctan",
                             "sinh", "cosh", "tanh", "exp", "log", "ln",  "det",    "dim",    "ker",
                             "deg",  "arg",  "gcd",  "min", "max", "sup", "inf",    "lim"};
  return std::ranges::count(names, command) > 0;
}

std::string double_struck(char c) {
  return is_digit(c) ? utf8_of(U'𝟘' + static_cast<char32_t>(c - '0')) : letter_of(c, U'𝔸', "CHNPQRZ", U"ℂℍℕℙℚℝℤ");
}
std::string calligraphic(char c) { return letter_of(c, U'𝒜', "BEFHILMRego", U"ℬℰℱℋℐℒℳℛℯℊℴ"); }

}  // namespace beltrace
