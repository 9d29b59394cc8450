#include "scene/types/sections.h"

#include "document/document.h"
#include "system/fingerprint.h"

namespace beltrace {
namespace {

void read_input(ShotReader& reader, const Value& value, TexSetup& setup) {
  const Properties props(reader, value, tex_input_family());
  if (!props.is_complete()) return;
  const fs::path name =
      props.has("as") ? fs::path(props.text("as")).lexically_normal() : path_of(props["file"]).filename();
  if (name.is_absolute() || !name.has_filename() || name.string().starts_with('.'))
    return props.error(props.has("as") ? "as" : "file",
                       "TeX cannot be given a file by this name; give `as` one such as macros.tex");
  if (!setup.inputs.emplace(name.string(), reader.assets().text(reader, props["file"])).second)
    props.error("file", "another input has this name; give one of them another with `as`");
}

TexChoice read_choice(ShotReader& reader, const Value& value) {
  const Properties props(reader, value, tex_family());
  TexChoice choice{{props.choice<TexSetup::Use>("use")}, "", value.where};
  reader.tie_to_place();
  if (props.has("file")) choice.setup.preamble = preamble_of(reader.assets().text(reader, props["file"])) + "\n";
  choice.setup.preamble += preamble_of(props.text("preamble"));
  for (const Value* input : props.list("inputs")) read_input(reader, *input, choice.setup);
  choice.key = std::to_string(props.choice<int>("use")) + digest(choice.setup.preamble);
  for (const auto& [name, bytes] : choice.setup.inputs) choice.key += digest(name) + digest(bytes);
  return choice;
}

}  // namespace

const Family& tex_family() {
  static const Family family{
      {"tex",
       "How TeX sets labels and captions. Without this it sets only the mathematics that needs it, in Times.",
       {{"use", "all|math|needed", "all",
         "What it sets: all text, all mathematics, or only the mathematics that needs it."},
        {"file", "file", "", "A paper, or just its preamble. What comes before `\\begin{document}` is used."},
        {"preamble", "text", "", "More of the preamble, such as `\\usepackage{bm}`."},
        {"inputs", "tex_input[]", "", "Your own files that the preamble reads. TeX can read no others."}}}};
  return family;
}

const Family& tex_input_family() {
  static const Family family{{"tex_input",
                              "An item of `tex.inputs`.",
                              {{"file", "file", required, "A class, a package or a file of macros."},
                               {"as", "text", "", "The name that TeX asks for, if that has a folder in it."}}}};
  return family;
}

std::shared_ptr<const TexChoice> read_tex(ShotReader& reader, const Value* value) {
  static const auto usual = std::make_shared<const TexChoice>();
  if (value == nullptr) return usual;
  return reader.remember<TexChoice>(*value, [&] { return read_choice(reader, *value); });
}

}  // namespace beltrace
