#include "scene/shot_reader.h"

#include <fmt/format.h>

#include "scene/types/fields.h"
#include "system/threads.h"

namespace beltrace {

ShotReader::ShotReader(Problems& problems, const Clock& clock, Memo& memo, const ShotContext& context)
    : Evaluation(problems, clock, memo),
      context_(context),
      parameters_(*this, scene().find("parameters")),
      is_matte_(scene().find("look") != nullptr && fold(scene().find("look")->text) == "figure") {
  for (const auto& [section, key] : {std::pair{Question::Kind::material, "materials"},
                                     {Question::Kind::part, "parts"},
                                     {Question::Kind::field, "fields"}}) {
    const Value* map = scene().find(key);
    if (map == nullptr) continue;
    if (map->is_list() || map->is_scalar())
      problems.error(map->where, fmt::format("{} go by name; write each as name: {}", key,
                                             section == Question::Kind::field ? "x*y" : "{type: ...}"));
    for (const Value::Entry& entry : map->entries) {
      definitions_.try_emplace({section, false, entry.key}, entry.value.get());
      if (section != Question::Kind::field)
        definitions_.try_emplace({section, true, entry.folded}, entry.value.get());
    }
  }
}

Fingerprint ShotReader::answer(const Question& question) {
  using enum Question::Kind;
  switch (question.kind) {
    case material:
    case field:
    case part: return Fingerprint::of(find_named(question.kind, question.subject));
    case path: return Fingerprint::of(find_path(question.subject));
    case floor: return Fingerprint::of(floor_height());
    case tolerance: return Fingerprint::of(this->tolerance());
    case mesh_tolerance: return Fingerprint::of(this->mesh_tolerance());
    case hurry: return Fingerprint::of(context_.use == Use::sketch);
    case shows_labels: return Fingerprint::of(this->shows_labels());
    case file:
    case same_load: return assets().answer(question, memo);
    default: return Evaluation::answer(question);
  }
}

const Value* ShotReader::find_named(Question::Kind section, const std::string& name) {
  auto found = definitions_.find({section, false, name});
  if (found == definitions_.end()) found = definitions_.find({section, true, fold(name)});
  return found != definitions_.end() ? *used_.insert(found->second).first : nullptr;
}

const Value* ShotReader::named(Question::Kind section, const std::string& name) {
  ask({section, name});
  return find_named(section, name);
}

std::shared_ptr<const Expression> ShotReader::field(const std::string& name) {
  constexpr size_t deepest = 50;
  const Value* definition = named(Question::Kind::field, name);
  if (definition == nullptr) return nullptr;
  if (open_fields_.size() > deepest || !open_fields_.insert(name).second) {
    problems.stop(
        definition->where,
        fmt::format("{} is defined by way of itself, or of over {} others; break the chain", quote(name), deepest));
  }
  const ScopeExit close([&] { open_fields_.erase(name); });
  if (auto found = read_field(*this, name, *definition)) return found;
  Expression harmless;
  harmless.value = harmless.graph.constant(1);
  return std::make_shared<const Expression>(std::move(harmless));
}

std::vector<std::string> ShotReader::field_names() const {
  return scene().find("fields") != nullptr ? scene().find("fields")->keys() : std::vector<std::string>();
}

SharedPathSource ShotReader::find_path(const std::string& name) const {
  const auto found = std::find_if(gathered.paths.rbegin(), gathered.paths.rend(),
                                  [&](const auto& path) { return path.first == name; });
  return found != gathered.paths.rend() ? found->second : nullptr;
}

SharedPathSource ShotReader::path_named(const std::string& name) {
  ask({Question::Kind::path, name});
  return find_path(name);
}

std::vector<std::string> ShotReader::names_of_paths() const {
  std::set<std::string> names;
  for (const auto& path : gathered.paths) names.insert(path.first);
  return {names.begin(), names.end()};
}

double ShotReader::floor_height() {
  ask({Question::Kind::floor});
  return context_.use == Use::outline ? 0 : context_.lowest(*this);
}

double ShotReader::tolerance() {
  ask({Question::Kind::tolerance});
  return context_.use == Use::outline ? budget::rough_mesh_tolerance : context_.tolerance;
}

std::optional<double> ShotReader::mesh_tolerance() {
  ask({Question::Kind::mesh_tolerance});
  return context_.use == Use::outline ? std::nullopt : std::optional(context_.mesh_tolerance);
}

// It asks only if the answer is yes, so that a sketch can use all that a frame has read.
bool ShotReader::must_hurry(const Fingerprint& key) {
  if (context_.use != Use::sketch || memo.find<Drawing>(key)) return false;
  ask({Question::Kind::hurry});
  return true;
}

bool ShotReader::shows_labels() {
  ask({Question::Kind::shows_labels});
  return context_.use == Use::frame || context_.use == Use::sketch;
}

bool ShotReader::request_tex(RichText& text, const Label& label) {
  const Location& where = label.where.source ? label.where : scene().where;
  return assets().typesetter.request(text, context_.tex, where, !label.mark.font.empty());
}

void ShotReader::count_nodes(size_t more, const Location& where) {
  if ((gathered.nodes += more) > max_nodes)
    problems.stop(where, fmt::format("the scene has over {} nodes; use fewer", max_nodes));
}

void ShotReader::count_triangles(size_t more, const Location& where) {
  if ((gathered.triangles += more) <= max_made_triangles) return;
  problems.stop(
      where,
      fmt::format("curves, surfaces and deformed meshes make over {} triangles in all; lower `segments`, raise "
                  "render.mesh_tolerance, or use fewer",
                  max_made_triangles));
}

void ShotReader::add_label(Label label) {
  if (label.where.source) tie_to_place();
  gathered.labels.push_back(std::move(label));
}

// The paths and the counts stay meanwhile, since the nodes within depend on them.
Gathered ShotReader::gather_apart(const std::function<void()>& read) {
  Gathered own;
  const size_t nodes = gathered.nodes, triangles = gathered.triangles;
  const auto earlier_paths = static_cast<long>(gathered.paths.size());
  std::swap(own.labels, gathered.labels);
  std::swap(own.reports, gathered.reports);
  read();
  std::swap(own.labels, gathered.labels);
  std::swap(own.reports, gathered.reports);
  own.paths.assign(gathered.paths.begin() + earlier_paths, gathered.paths.end());
  gathered.paths.resize(earlier_paths);
  own.nodes = std::exchange(gathered.nodes, nodes) - nodes;
  own.triangles = std::exchange(gathered.triangles, triangles) - triangles;
  return own;
}

void ShotReader::add(const Gathered& more, const Location& where) {
  gathered.labels.insert(gathered.labels.end(), more.labels.begin(), more.labels.end());
  gathered.reports.insert(gathered.reports.end(), more.reports.begin(), more.reports.end());
  gathered.paths.insert(gathered.paths.end(), more.paths.begin(), more.paths.end());
  count_nodes(more.nodes, where);
  count_triangles(more.triangles, where);
}

std::shared_ptr<const Drawing> ShotReader::find_or_draw(const Fingerprint& key, Order order) {
  std::shared_ptr<const Drawing> drawing = memo.find<Drawing>(key);
  if (!drawing && orders_) {
    orders_->try_emplace(key, std::move(order));
    trace().unfinished = true;
    return nullptr;
  }
  if (const auto failure = failures_.find(key); failure != failures_.end()) std::rethrow_exception(failure->second);
  if (!drawing) drawing = memo.put(key, order());
  hold(drawing);
  return drawing;
}

void ShotReader::draw_ahead(const std::function<void(ShotReader&)>& read) {
  Problems unreported;
  std::vector<std::pair<Fingerprint, Order>> orders;
  try {
    ShotReader lister(unreported, clock(), memo, context_);
    lister.orders_.emplace();
    read(lister);
    orders.assign(lister.orders_->begin(), lister.orders_->end());
    ahead_ = lister.held();
  } catch (const Problems::Report&) {  // The reading proper will stop at the same place.
  }

  std::vector<std::shared_ptr<const Drawing>> drawings(orders.size());
  std::vector<std::exception_ptr> failures(orders.size());
  std::atomic<size_t> triangles = 0;
  in_parallel(orders.size(), [&](size_t i) {
    try {
      if (triangles <= max_made_triangles) triangles += (drawings[i] = orders[i].second())->triangles();
    } catch (const InputError&) {
      failures[i] = std::current_exception();
    }
  });
  for (size_t i = 0; i < orders.size(); ++i) {
    if (drawings[i]) ahead_.push_back(memo.put(orders[i].first, drawings[i]));
    if (failures[i]) failures_.emplace(orders[i].first, failures[i]);
  }
}

bool report_at(Recall& reading, const Location& where, const std::function<void()>& build) {
  try {
    build();
    return true;
  } catch (const Problems::Report&) {
    throw;
  } catch (const InputError& error) {
    reading.problems.error(where, error.what());
    return false;
  }
}

}  // namespace beltrace
