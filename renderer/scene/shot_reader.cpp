#include "scene/shot_reader.h"

#include <fmt/format.h>

namespace beltrace {

ShotReader::ShotReader(Problems& problems, const Clock& clock, Memo& memo, Assets& assets, const Value& shot)
    : Evaluation(problems, clock, memo), assets(assets), shot(shot) {
  for (const std::string section : {"materials", "parts"}) {
    const Value* map = shot.find(section);
    if (map == nullptr) continue;
    if (map->is_list() || map->is_scalar())
      problems.error(map->where, section + " go by name; write each as name: {type: ...}");
    for (const Value::Entry& entry : map->entries) {
      names_.emplace(section + " " + entry.key, entry.value.get());
      names_.emplace(section + "~" + entry.folded, entry.value.get());
    }
  }
}

const Value* ShotReader::named(std::string_view section, const std::string& name) {
  auto found = names_.find(std::string(section) + " " + name);
  if (found == names_.end()) found = names_.find(std::string(section) + "~" + fold(name));
  return found != names_.end() ? found->second : nullptr;
}

void ShotReader::count_nodes(size_t more, const Location& where) {
  if ((node_count_ += more) > max_nodes)
    problems.stop(where, fmt::format("the scene has over {} nodes; use fewer", max_nodes));
}

void ShotReader::count_triangles(size_t more, const Location& where) {
  if ((triangle_count_ += more) <= max_made_triangles) return;
  problems.stop(
      where,
      fmt::format("curves, surfaces and deformed meshes make over {} triangles in all; lower `segments`, raise "
                  "render.mesh_tolerance, or use fewer",
                  max_made_triangles));
}

bool report_at(ShotReader& reader, const Location& where, const std::function<void()>& build) {
  try {
    build();
    return true;
  } catch (const Problems::Report&) {
    throw;
  } catch (const InputError& error) {
    reader.problems.error(where, error.what());
    return false;
  }
}

}  // namespace beltrace
