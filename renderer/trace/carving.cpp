#include "trace/carving.h"

#include <algorithm>

#include "field/evaluator.h"
#include "trace/chord.h"

namespace beltrace {
namespace {

const MeshSolid* bare_mesh(const Node& node) {
  const auto* mesh = std::get_if<MeshSolid>(&node.content);
  return mesh != nullptr && mesh->thickness == 0 && node.deformations.empty() ? mesh : nullptr;
}

}  // namespace

bool Carving::suits(const Node& node) {
  const auto* combination = std::get_if<Combination>(&node.content);
  return bare_mesh(node) != nullptr ||
         (combination != nullptr && combination->smooth == 0 && combination->operation != Operation::morph &&
          node.deformations.empty() && std::ranges::any_of(combination->members, suits));
}

Carving::Carving(const Node& node, double delta, double horizon, Memo& memo)
    : delta_(budget::finer_in_carving * delta),
      horizon_(horizon),
      reach_(budget::search * delta_),
      is_clear_(node.contains([](const Node& leaf) { return leaf.paint.clear; })),
      held_(node.content) {
  add(node, {}, {}, memo);
  std::vector<MeshInstance> instances;
  for (const Face& face : faces_) instances.push_back({face.piece->mesh, face.to_body});
  bvh_ = Bvh::over(instances, memo);
}

uint32_t Carving::add(const Node& node, const Transform& to_body, const Operand& role, Memo& memo) {
  const auto index = static_cast<uint32_t>(terms_.size()), operand = static_cast<uint32_t>(operands_.size());
  terms_.emplace_back();
  if (const MeshSolid* mesh = bare_mesh(node)) {
    for (const SolidMesh::Piece& piece : mesh->solid->pieces())
      faces_.push_back({mesh->solid.get(), &piece, to_body * piece.to_solid, mesh->paints[piece.paint], operand});
    operands_.push_back(
        {mesh->solid.get(), to_body.inverse(), {}, role.is_cutter, role.is_painted, role.holds_all});
    terms_[index].operand = operand;
    return index;
  }
  if (!suits(node)) {
    Node placed = node;
    placed.transform = to_body;
    Body& body = operands_.emplace_back().body.emplace(placed, memo, budget::usual_tolerance,
                                                       horizon_ + length(to_body.offset));
    body.delta = max(min(body.delta, delta_ / body.unit), budget::least_step * body.size);
    reach_ = max(reach_, budget::search * body.delta * body.unit);
    has_formula_ |= !body.program.is_distance;
    terms_[index].operand = operand;
    return index;
  }

  const Operation operation = terms_[index].operation = std::get<Combination>(node.content).operation;
  const bool shares_paint = operation == Operation::intersect && has_paint(node);
  std::vector<Node> others;  // They are quicker as one body.
  for (const Node& member : node.members()) {
    const bool is_first = &member == node.members().data(), cuts = operation == Operation::subtract && !is_first;
    if (!is_first && !suits(member)) {
      others.push_back(member);
      continue;
    }
    const Operand own{
        .is_cutter = role.is_cutter || cuts,
        .is_painted = role.is_painted && (!shares_paint || has_paint(member)),
        .holds_all = role.holds_all && (operation == Operation::intersect || node.members().size() == 1 ||
                                        (operation == Operation::subtract && is_first))};
    const uint32_t term = add(member, to_body * member.transform, own, memo);
    terms_[index].members.push_back(term);
  }
  if (others.empty()) return index;
  const Node rest =
      others.size() == 1
          ? others[0]
          : Node(Combination{operation == Operation::intersect ? operation : Operation::unite, others});
  const uint32_t term = add(rest, to_body * rest.transform, role, memo);
  terms_[index].members.push_back(term);
  return index;
}

/// Takes some rays from one surface to the next, in rounds.
///
/// The solid is asked for just before each hit and just after, and the ray goes on from that second point. So no
/// stretch of a ray goes unasked but a short one round a hit, and faces that lie in one plane count as one.
class Carving::Walk {
 public:
  [[gnu::flatten]] Walk(const Carving& carving, const Body& body, Query query, Rays& rays)
      : carving_(carving), query_(query), rays_(rays) {
    local_.size = 0;
    local_.is_light = true;
    places_.clear();
    for (uint32_t i = 0; i < rays.size; ++i) {
      if (rays.distance[i] <= 0 || (query == Query::any && rays.target[i] != no_hit)) continue;
      const Vec origin = rays.origin.get(i), direction = rays.direction.get(i);
      if (length_squared(cross(body.in_world.centre - origin, direction)) > square(body.in_world.radius)) continue;
      const Chord<double> chord(body, origin, direction, rays.distance[i]);
      if (!(chord.from < chord.to)) continue;
      local_.add(chord.closest + chord.direction * chord.from, chord.direction, chord.to - chord.from);
      places_.push_back({i, chord.to_closest + chord.from * chord.per_tau, chord.per_tau, chord.to - chord.from});
    }
    reach_ = carving.reach_ + budget::clearance * body.size;
  }

  void run(uint32_t target, Simd simd) {
    while (local_.size > 0) {
      std::fill_n(local_.target.begin(), local_.size, no_hit);
      std::fill_n(local_.steps.begin(), local_.size, 0.0F);
      carving_.bvh_->intersect(operand_count(), Query::nearest, local_);
      march_bodies(simd);
      keep_if([&](size_t i) { return local_.target[i] != no_hit; });
      ask_bodies();
      keep_if([&](size_t i) { return !settle(i, target) && pass(i); });
    }
  }

 private:
  /// A local ray's start and its unit, along its ray in the world, and how much of it is left.
  struct Place {
    uint32_t ray;
    double start, per_unit, length;
    float resting = 0;  ///< Its distance, while it is kept from the bodies.
  };

  uint32_t operand_count() const { return static_cast<uint32_t>(carving_.operands_.size()); }

  /// `side` is 0 for just before the hit, and 1 for just after.
  double distance_beside(size_t i, size_t side) const {
    return max(local_.distance[i] + (side == 0 ? -reach_ : reach_), 0);
  }
  Vec point_beside(size_t i, size_t side) const {
    return local_.origin.get(i) + local_.direction.get(i) * distance_beside(i, side);
  }

  template <class Test>
  void keep_if(const Test& keeps) {
    size_t kept = 0;
    for (size_t i = 0; i < local_.size; ++i) {
      if (!keeps(i)) continue;
      local_.origin.set(kept, local_.origin.get(i));
      local_.direction.set(kept, local_.direction.get(i));
      local_.take_hit(kept, local_, i);
      places_[kept++] = places_[i];
    }
    local_.size = kept;
  }

  /// Up to the next mesh. The far end is asked for too, in case the ray slipped in through a crack.
  bool is_in_the_void(size_t i) const {
    return std::ranges::any_of(carving_.operands_, [&](const Operand& operand) {
      if (operand.mesh == nullptr || !operand.holds_all) return false;
      const auto is_outside = [&](double distance) {
        return !operand.mesh->contains(
            operand.to_mesh.point(local_.origin.get(i) + local_.direction.get(i) * distance));
      };
      return is_outside(local_.distance[i] / 2) && is_outside(distance_beside(i, 0));
    });
  }

  /// A lattice has many walls outside the mesh that holds it, and a ray need not stop at those. A plain shape has
  /// too few to pay for asking.
  void march_bodies(Simd simd) {
    for (size_t i = 0; i < local_.size; ++i)
      places_[i].resting = carving_.has_formula_ && is_in_the_void(i) ? std::exchange(local_.distance[i], 0) : 0;
    for (uint32_t i = 0; i < operand_count(); ++i) {
      if (const auto& body = carving_.operands_[i].body) march_for(simd)(*body, i, Query::nearest, local_);
    }
    for (size_t i = 0; i < local_.size; ++i) local_.distance[i] += places_[i].resting;
  }

  void ask_bodies() {
    constexpr size_t batch = 128;
    const size_t points = 2 * local_.size;
    within_.resize(points * operand_count());
    for (uint32_t operand = 0; operand < operand_count(); ++operand) {
      const auto& body = carving_.operands_[operand].body;
      if (!body) continue;
      Evaluator<double> field(body->program, batch);
      std::array<size_t, batch> asked{};
      for (size_t next = 0; next < points;) {
        size_t count = 0;
        for (; next < points && count < batch; ++next) {
          if (local_.target[next / 2] == operand) continue;
          field.input()[count] = body->to_local.point(point_beside(next / 2, next % 2));
          asked[count++] = next;
        }
        const double* values = field.run(count);
        for (size_t k = 0; k < count; ++k) within_[operand * points + asked[k]] = values[k] < 0 ? 1 : 0;
      }
    }
    points_ = points;
  }

  bool enters_body(size_t i) const {
    const Body& body = *carving_.operands_[local_.target[i]].body;
    if (body.closed_form == ClosedForm::none) return local_.u[i] > 0;
    const Vec hit = body.to_closed_form.point(local_.origin.get(i) + local_.direction.get(i) * local_.distance[i]);
    return dot(body.closed_form == ClosedForm::ball ? hit : z_axis,
               body.to_closed_form.vector(local_.direction.get(i))) < 0;
  }

  /// `own` says whether the operand that was hit is solid there.
  template <class Own>
  bool is_solid(const Term& term, size_t i, size_t side, uint32_t hit_operand, const Own& own) const {
    if (term.operand == hit_operand) return own();
    if (term.operand) {
      const Operand& operand = carving_.operands_[*term.operand];
      return operand.body ? within_[*term.operand * points_ + 2 * i + side] != 0
                          : operand.mesh->contains(operand.to_mesh.point(point_beside(i, side)));
    }
    const bool unites = term.operation == Operation::unite || term.operation == Operation::group;
    for (size_t k = term.members.size(); k-- > 0;) {  // The last is the cheapest.
      const bool is_cutter = term.operation == Operation::subtract && k > 0;
      if ((is_solid(carving_.terms_[term.members[k]], i, side, hit_operand, own) != is_cutter) == unites)
        return unites;
    }
    return !unites;
  }

  /// 1 if the ray enters the solid at its hit, -1 if it leaves, and otherwise 0. The operand that was hit is not
  /// asked for along the ray, where a grazing ray's rounding could put both points on one side of it.
  int entry_at(size_t i, const Face* face) const {
    const uint32_t hit_operand = face != nullptr ? face->operand : local_.target[i];
    const auto solid = [&](size_t side, const auto& own) {
      return is_solid(carving_.terms_[0], i, side, hit_operand, own) ? 1 : 0;
    };
    if (face == nullptr) {
      const bool enters = enters_body(i);
      return solid(1, [&] { return enters; }) - solid(0, [&] { return !enters; });
    }
    const Operand& operand = carving_.operands_[hit_operand];
    const uint32_t triangle = face->piece->first + local_.triangle[i];
    const Vec heading = operand.to_mesh.vector(local_.direction.get(i));
    // A face has its mesh on one side at least. Only a ray within the solid could tell that it is buried.
    if (!carving_.is_clear_ && !operand.is_cutter) {
      const int before = solid(0, [] { return true; });
      if (before == solid(1, [] { return true; })) {
        if (before == 0 || query_ == Query::any) return before;
        const Mesh& mesh = *face->piece->mesh;
        const auto [a, b, c] = mesh.triangles[local_.triangle[i]];
        const Transform& to_solid = face->piece->to_solid;
        const Vec front = cross(to_solid.vector(mesh.position(b) - mesh.position(a)),
                                to_solid.vector(mesh.position(c) - mesh.position(a)));
        return dot(front, heading) * face->solid->triangles().facings[triangle] > 0 ? -1 : 1;
      }
    }
    const auto beside = [&](size_t side) {
      return solid(side, [&] {
        const Vec normal = normalize(face->solid->triangles().area_vector(triangle));
        const Vec away = normal * (sign(dot(normal, heading)) * (side == 0 ? -1 : 1));
        const Vec p = operand.to_mesh.point(point_beside(i, side));
        const double height = dot(p - face->solid->triangles().tree.corners(triangle).x, away);
        return operand.mesh->contains(p + away * max(budget::point * face->solid->bounds().reach() - height, 0));
      });
    };
    return beside(1) - beside(0);
  }

  /// Returns whether the hit is the ray's own.
  bool settle(size_t i, uint32_t target) {
    const uint32_t number = local_.target[i] - operand_count();
    const Face* face = local_.target[i] >= operand_count() ? &carving_.faces_[number] : nullptr;
    const int entry = entry_at(i, face);
    if (entry == 0) return false;
    const Place& place = places_[i];
    const Operand* operand = face != nullptr ? &carving_.operands_[face->operand] : nullptr;
    const bool is_own = operand != nullptr && operand->is_painted && !operand->is_cutter;
    rays_.take_hit(place.ray, local_, i);
    rays_.target[place.ray] = target;
    rays_.distance[place.ray] = static_cast<float>(max(place.start + local_.distance[i] * place.per_unit, 0));
    rays_.w[place.ray] = is_own ? static_cast<float>(entry * static_cast<int>(number + 1)) : 0;
    if (!is_own) rays_.u[place.ray] = static_cast<float>(entry);
    return true;
  }

  /// Returns whether any of the ray is left.
  bool pass(size_t i) {
    const double passed = distance_beside(i, 1);
    Place& place = places_[i];
    local_.origin.set(i, point_beside(i, 1));
    place.start += passed * place.per_unit;
    local_.distance[i] = static_cast<float>(place.length -= passed);
    return place.length > 0;
  }

  template <class Room>
  static Room& of_this_thread() {
    thread_local Room room;
    return room;
  }

  const Carving& carving_;
  Query query_;
  Rays& rays_;
  Rays& local_ = of_this_thread<Rays>();
  std::vector<Place>& places_ = of_this_thread<std::vector<Place>>();
  /// For each operand, each hit and each side of it.
  std::vector<uint8_t>& within_ = of_this_thread<std::vector<uint8_t>>();
  double reach_;
  size_t points_ = 0;
};

void Carving::march(const Body& body, uint32_t target, Query query, Simd simd, Rays& rays) const {
  Walk(*this, body, query, rays).run(target, simd);
}

}  // namespace beltrace
