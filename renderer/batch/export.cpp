#include "batch/commands.h"

#include <fmt/format.h>

#include "batch/palette.h"
#include "field/evaluator.h"
#include "field/maps/atlas.h"
#include "mesh/formats/write.h"
#include "mesh/polygonize.h"
#include "mesh/strands.h"
#include "mesh/texture_place.h"

namespace beltrace {
namespace {

/// The same solid. A map by its inverse may cut or repeat a solid, so a mesh is made of its result.
Node with_inverse_maps_within(const Node& node) {
  Node inner(node.content, node.paint);
  for (const Node::Deformed& step : node.deformations) {
    inner.deform(step.deformation, step.identity);
    const auto* map = std::get_if<Map>(&step.deformation);
    if (map != nullptr && map->region() != nullptr) inner = Node(Combination{Operation::unite, {std::move(inner)}});
  }
  inner.transform = node.transform;
  return inner;
}

/// One object's triangles, in the world.
class Exporter {
 public:
  Exporter(double tolerance, bool colored, const Progress& progress)
      : swatches_(soup_.looks), tolerance_(tolerance), colored_(colored), progress_(progress) {}

  void add(const PlacedMesh& placed) {
    const Mesh skin = placed.shape.mesh->strands.empty() ? Mesh() : skinned(*placed.shape.mesh, tolerance_ / 2);
    const Mesh& mesh = placed.shape.mesh->strands.empty() ? *placed.shape.mesh : skin;
    const Material& material = *placed.paint.front;
    painter_.add(placed.chain.empty() ? mesh : deform(mesh, placed.chain, placed.tolerance(tolerance_)),
                 placed.to_world,
                 [&](const Vec& rest, const VertexAttributes& attributes) {
                   progress_.poll_seldom();
                   const Swatch swatch = swatches_.at(material, rest, attributes);
                   soup_.looks[swatch.look].one_sided = mesh.sides != Sides::both;
                   return swatch;
                 },
                 {.tolerance = tolerance_, .weld = true, .plain = !colored_ || Swatches::is_plain(material)});
  }

  /// Each side of a fold is a closed shell of its own, and shells may overlap.
  void add(const ChartedBody& body) {
    for (const Chart& chart : body.charts) {
      const Cover cover = survey({&chart, 1});
      if (cover.bounds.empty()) continue;
      for (const Chart& part : unfolded(chart)) {
        Node node(Combination{Operation::unite, {part.solid}});
        node.deform(Map::by_forward(part.mapping, node.rest_bounds).covering(cover));
        node.transform = body.node.transform;
        add(node);
      }
    }
  }

  void add(const Node& given) {
    const Node body = with_inverse_maps_within(given);
    Node undeformed = body;
    undeformed.deformations.clear();
    const Program program = compile(undeformed);

    const Material& first = *program.materials[0];
    const bool plain = !colored_ || (program.materials.size() == 1 && Swatches::is_plain(first));
    const double allowed = tolerance_ * body.local_bounds().tightest_ball().radius;
    Evaluator<Dual<double>> field(program, 1);
    const auto palette = [&](const Vec& rest, const VertexAttributes& attributes) {
      progress_.poll_seldom();
      if (plain) return swatches_.at(first, rest, attributes);
      // On the solid itself, since a triangle may stray across a border that the surface only touches.
      const auto [value, gradient] = field(Dual<double>::coordinates(rest));
      if (const Vec step = gradient * (value / length_squared(gradient)); length(step) < 2 * allowed)
        field(Dual<double>::coordinates(rest - step));
      const Tag<double>& tag = *field.tags();
      const Part& part = program.parts[to_index(tag.part)];
      const TexturePlace place = texture_place(part, tag.local, tag.side < 0);
      return swatches_.at(*program.materials[tag.side < 0 ? part.back : part.front], place.rest, place.attributes);
    };
    const Mesh mesh = polygonize(body, allowed, !plain, progress_);
    painter_.add(
        mesh, body.transform * Transform::translation(mesh.origin), palette,
        {tolerance_, false, plain, colored_ ? true_normals(mesh, body, progress_) : std::vector<Vec3<float>>()});
  }

  Soup take() { return std::move(soup_); }

 private:
  Soup soup_;
  Swatches swatches_;
  Painter painter_{soup_};
  double tolerance_;
  bool colored_;
  const Progress& progress_;
};

NamedSoup soup_of(const ShotState& state, size_t object, double tolerance, bool colored, const Progress& progress) {
  const std::string& name = state.names[object];
  Pieces pieces = split(state.objects[object]);
  Exporter exporter(tolerance, colored, progress);
  for (const PlacedMesh& placed : pieces.meshes) exporter.add(placed);
  for (const ChartedBody& body : pieces.charted) {
    exporter.add(body);
    pieces.bodies.insert(pieces.bodies.end(), body.blended.begin(), body.blended.end());
  }
  for (const Node& body : pieces.bodies) {
    progress.poll();
    if (body.local_bounds().finite()) {
      exporter.add(body);
    } else {
      progress.warn(
          fmt::format("warning: object {} is unbounded, so it is left out; intersect it with a box", quote(name)));
    }
  }
  return {name, exporter.take()};
}

}  // namespace

void export_meshes(Job& job, std::span<const int> frames, const NamePattern& pattern,
                   std::optional<double> tolerance, const Progress& progress) {
  require_mesh_name(pattern.text());
  job.options.overrides.mesh_tolerance = tolerance;
  job.check(frames, progress);
  pattern.require_room_for(frames.size());
  for (const int frame : frames) {
    const fs::path file = pattern.for_frame(frame);
    job.require_no_input(file);
    if (extension_of(file) == "obj" || extension_of(file) == "gltf")
      job.require_no_input(fs::path(file).replace_extension(extension_of(file) == "obj" ? ".mtl" : ".bin"));
  }
  for (size_t i = 0; i < frames.size(); ++i) {
    const ShotState state = job.timeline.state_at(frames[i], job.options.overrides);
    std::vector<NamedSoup> meshes;
    for (size_t k = 0; k < state.objects.size(); ++k) {
      NamedSoup named = soup_of(state, k, tolerance.value_or(1e-3), holds_colors(pattern.text()), progress);
      if (!named.soup.faces.empty()) meshes.push_back(std::move(named));
    }
    if (meshes.empty())
      throw InputError(fmt::format("frame {} has no bounded solid to export; add one", frames[i]));
    progress.poll();
    write_meshes(pattern.for_frame(frames[i]), meshes);
    progress.report(static_cast<double>(i + 1) / static_cast<double>(frames.size()));
  }
}

}  // namespace beltrace
