// SIMD registers as ordinary numbers, on Highway.
//
// Only *.simd.cpp files, and the headers that they alone use, include this. The build compiles those once for each
// instruction set, into the namespace BELTRACE_SIMD. No operation lets one lane's value depend on another lane,
// which is why a pixel does not depend on what is traced beside it.
#pragma once

#include <hwy/highway.h>
// Highway's maths needs highway.h first.
#include <hwy/contrib/math/math-inl.h>

#include <bit>
#include <cstring>

#include "math/vec.h"
#include "simd/column.h"
#include "simd/record.h"

namespace beltrace::BELTRACE_SIMD {

namespace hn = hwy::HWY_NAMESPACE;
using FloatTag = hn::CappedTag<float, max_lanes>;
using WordTag = hn::RebindToUnsigned<FloatTag>;
using IndexTag = hn::RebindToSigned<FloatTag>;

inline constexpr size_t lane_count = hn::MaxLanes(FloatTag());

struct Mask {
  hn::Mask<FloatTag> raw;

  friend Mask operator&&(Mask a, Mask b) { return {hn::And(a.raw, b.raw)}; }
  friend Mask operator||(Mask a, Mask b) { return {hn::Or(a.raw, b.raw)}; }
  friend Mask operator!=(Mask a, Mask b) { return {hn::Xor(a.raw, b.raw)}; }
  friend Mask operator!(Mask a) { return {hn::Not(a.raw)}; }
  friend bool any(Mask a) { return !hn::AllFalse(FloatTag(), a.raw); }
  friend size_t count(Mask a) { return hn::CountTrue(FloatTag(), a.raw); }

  /// The lanes below `n`.
  static Mask first(size_t n) { return {hn::FirstN(FloatTag(), n < lane_count ? n : lane_count)}; }
  /// Bit i is lane i.
  unsigned bits() const {
    std::array<uint8_t, 8> bytes{};
    hn::StoreMaskBits(FloatTag(), raw, bytes.data());
    return bytes[0] | bytes[1] << 8U;
  }
  /// Calls `visit` with the number of each true lane.
  template <class Visit>
  void each(const Visit& visit) const {
    for (unsigned rest = bits(); rest != 0; rest &= rest - 1) visit(static_cast<size_t>(std::countr_zero(rest)));
  }
};

/// A float in each lane.
struct Lanes {
  hn::Vec<FloatTag> raw;

  Lanes() = default;
  Lanes(double x) : raw(hn::Set(FloatTag(), static_cast<float>(x))) {}
  Lanes(hn::Vec<FloatTag> raw) : raw(raw) {}

  float get(size_t lane) const { return raw.raw[lane]; }
  void set(size_t lane, float x) { raw.raw[lane] = x; }

  friend Lanes operator-(Lanes a) { return hn::Neg(a.raw); }
  friend Lanes operator+(Lanes a, Lanes b) { return a.raw + b.raw; }
  friend Lanes operator-(Lanes a, Lanes b) { return a.raw - b.raw; }
  friend Lanes operator*(Lanes a, Lanes b) { return a.raw * b.raw; }
  friend Lanes operator/(Lanes a, Lanes b) { return a.raw / b.raw; }
  friend Mask operator<(Lanes a, Lanes b) { return {a.raw < b.raw}; }
  friend Mask operator>(Lanes a, Lanes b) { return {a.raw > b.raw}; }
  friend Mask operator<=(Lanes a, Lanes b) { return {a.raw <= b.raw}; }
  friend Mask operator>=(Lanes a, Lanes b) { return {a.raw >= b.raw}; }
  friend Mask operator==(Lanes a, Lanes b) { return {a.raw == b.raw}; }

  friend Lanes select(Mask condition, Lanes a, Lanes b) { return hn::IfThenElse(condition.raw, a.raw, b.raw); }
  // If either is NaN these give b, as they do for doubles. x86's own instructions do that, and NEON's do not.
  friend Lanes min(Lanes a, Lanes b) {
    return HWY_ARCH_X86 != 0 ? Lanes(hn::Min(a.raw, b.raw)) : select(a < b, a, b);
  }
  friend Lanes max(Lanes a, Lanes b) {
    return HWY_ARCH_X86 != 0 ? Lanes(hn::Max(a.raw, b.raw)) : select(a > b, a, b);
  }
  friend Lanes abs(Lanes a) { return hn::Abs(a.raw); }
  friend Lanes sign(Lanes a) { return select(a < 0.0, Lanes(-1.0), Lanes(1.0)); }
  friend Lanes floor(Lanes a) { return hn::Floor(a.raw); }
  friend Lanes square(Lanes a) { return a * a; }
  friend Lanes reciprocal(Lanes a) { return 1.0 / a; }
  friend Lanes sqrt(Lanes a) { return hn::Sqrt(a.raw); }
  friend Lanes exp(Lanes a) { return hn::Exp(FloatTag(), min(a, 88.0).raw); }
  friend Lanes log(Lanes a) { return hn::Log(FloatTag(), a.raw); }

  /// a · b + c, with the product not rounded.
  friend Lanes multiply_add(Lanes a, Lanes b, Lanes c) {
    if constexpr (HWY_NATIVE_FMA != 0) return hn::MulAdd(a.raw, b.raw, c.raw);
    for (size_t i = 0; i < lane_count; ++i) c.set(i, static_cast<float>(double{a.get(i)} * b.get(i) + c.get(i)));
    return c;
  }

  /// By Newton's step from a guess in the exponent's bits. The processor's own estimate differs between makers.
  friend Lanes reciprocal_root_at_most(Lanes a) {
    const auto halved = hn::ShiftRight<1>(hn::BitCast(WordTag(), a.raw));
    const Lanes guess = hn::BitCast(FloatTag(), hn::Set(WordTag(), 0x5f200000U) - halved);
    return guess * (1.68082 - a * 0.703495 * square(guess));
  }

  /// Minimax polynomials for √2 times the sine and cosine of half the angle, once whole turns are off it; then the
  /// double-angle formulas.
  friend std::pair<Lanes, Lanes> sin_cos(Lanes angle) {
    const Lanes turns = angle * (0.5 / pi);
    const Lanes x = turns - hn::Round(turns.raw);
    const Lanes q = x * x;
    const Lanes s =
        x * (4.442882915 + q * (-7.308245123 + q * (3.606343193 + q * (-0.846042135 + q * 0.109686963))));
    const Lanes c = 1.414213497 + q * (-6.978850988 + q * (5.739461172 + q * (-1.883562997 + q * 0.310698212)));
    return {s * c, 1.0 - s * s};
  }

  friend Lanes atan2(Lanes y, Lanes x) {
    const Lanes ratio = min(abs(x), abs(y)) / max(max(abs(x), abs(y)), 1e-37);
    Lanes angle = hn::Atan(FloatTag(), ratio.raw);
    angle = select(abs(y) > abs(x), pi / 2 - angle, angle);
    return select(x < 0.0, pi - angle, angle) * sign(y);
  }
};

/// A 32-bit unsigned integer in each lane.
struct Words {
  hn::Vec<WordTag> raw;

  Words() = default;
  Words(uint32_t x) : raw(hn::Set(WordTag(), x)) {}
  Words(hn::Vec<WordTag> raw) : raw(raw) {}

  static Words counting_from(size_t first) { return hn::Iota(WordTag(), static_cast<uint32_t>(first)); }
  std::array<uint32_t, lane_count> values() const { return std::bit_cast<std::array<uint32_t, lane_count>>(raw); }

  friend Words operator+(Words a, Words b) { return a.raw + b.raw; }
  friend Words operator*(Words a, Words b) { return hn::Mul(a.raw, b.raw); }
  friend Words operator^(Words a, Words b) { return hn::Xor(a.raw, b.raw); }
  friend Words operator&(Words a, Words b) { return hn::And(a.raw, b.raw); }
  friend Words operator|(Words a, Words b) { return hn::Or(a.raw, b.raw); }
  friend Words operator<<(Words a, unsigned bits) { return hn::ShiftLeftSame(a.raw, static_cast<int>(bits)); }
  friend Words operator>>(Words a, unsigned bits) { return hn::ShiftRightSame(a.raw, static_cast<int>(bits)); }
  friend Mask operator==(Words a, Words b) { return {hn::RebindMask(FloatTag(), a.raw == b.raw)}; }
  friend Words select(Mask condition, Words a, Words b) {
    return hn::IfThenElse(hn::RebindMask(WordTag(), condition.raw), a.raw, b.raw);
  }
};

using Points = Vec3<Lanes>;
using WordRegister [[gnu::vector_size(sizeof(Words))]] = uint32_t;

inline Words to_index(Lanes x) { return hn::BitCast(WordTag(), hn::ConvertTo(IndexTag(), x.raw)); }
inline Lanes to_number(Words index) { return hn::ConvertTo(FloatTag(), hn::BitCast(IndexTag(), index.raw)); }

/// Under 16 lanes, single loads beat the instruction: it is slow on AMD's processors, and on many of Intel's.
inline Words gather(const uint32_t* table, Words index) {
  if constexpr (lane_count >= 16) return hn::GatherIndex(WordTag(), table, hn::BitCast(IndexTag(), index.raw));
  const auto at = index.values();
  return [&]<size_t... Lane>(std::index_sequence<Lane...>) {
    const auto item = [&](size_t lane) {
      uint32_t bits = 0;
      std::memcpy(&bits, table + at[lane], sizeof bits);
      return bits;
    };
    return hn::Vec<WordTag>{decltype(index.raw.raw)(WordRegister{item(Lane)...})};
  }
  (std::make_index_sequence<lane_count>());
}
inline Lanes gather(const float* table, Words index) {
  return hn::BitCast(FloatTag(), gather(reinterpret_cast<const uint32_t*>(table), index).raw);
}

/// The four floats at `address(lane)`, for every fourth lane from this one on.
template <class Tag, class Address>
[[gnu::always_inline]] inline hn::Vec<Tag> load_quads(Tag tag, const Address& address, size_t lane) {
  if constexpr (hn::MaxLanes(Tag()) == 4) {
    return hn::LoadU(tag, address(lane));
  } else {
    constexpr hn::Half<Tag> half;
    return hn::Combine(tag, load_quads(half, address, lane + hn::MaxLanes(half)), load_quads(half, address, lane));
  }
}

/// Loading and transposing is several times quicker than four gathers.
template <class Address>
[[gnu::always_inline]] inline void transpose_quads(const Address& address, Lanes* out) {
  constexpr FloatTag tag;
  const auto a = load_quads(tag, address, 0), b = load_quads(tag, address, 1);
  const auto c = load_quads(tag, address, 2), d = load_quads(tag, address, 3);
  const auto low_ac = hn::InterleaveLower(tag, a, c), low_bd = hn::InterleaveLower(tag, b, d);
  const auto high_ac = hn::InterleaveUpper(tag, a, c), high_bd = hn::InterleaveUpper(tag, b, d);
  out[0] = hn::InterleaveLower(tag, low_ac, low_bd);
  out[1] = hn::InterleaveUpper(tag, low_ac, low_bd);
  out[2] = hn::InterleaveLower(tag, high_ac, high_bd);
  out[3] = hn::InterleaveUpper(tag, high_ac, high_bd);
}

/// Row `rows[i]` in lane i.
[[gnu::always_inline]] inline std::array<Lanes, 16> fetch(const Record* table, const uint32_t* rows) {
  std::array<Lanes, 16> values;
#pragma GCC unroll 4
  for (size_t first = 0; first < values.size(); first += 4)
    transpose_quads([&](size_t lane) { return &table[rows[lane]].values[first]; }, &values[first]);
  return values;
}

[[gnu::always_inline]] inline std::array<Lanes, 16> fetch(const Record* table, Words rows) {
  return fetch(table, rows.values().data());
}

[[gnu::always_inline]] inline std::array<Lanes, 4> fetch_four(const float* table, Words first) {
  std::array<Lanes, 4> values;
  transpose_quads([table, at = first.values()](size_t lane) { return table + at[lane]; }, values.data());
  return values;
}

inline void prefetch_each(const float* table, Words index) {
  const auto at = index.values();
#pragma GCC unroll 16
  for (size_t lane = 0; lane < lane_count; ++lane) __builtin_prefetch(table + at[lane]);
}

/// By a table of nibbles, then by turning each word's bytes round.
inline Words reverse_bits(Words x) {
  using Bytes = std::array<uint8_t, 16>;
  alignas(16) static constexpr Bytes nibbles{0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15};
  alignas(16) static constexpr Bytes backwards{3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12};
  const auto table = [](const Bytes& bytes) {
    return hn::BitCast(WordTag(), hn::LoadDup128(hn::Repartition<uint8_t, WordTag>(), bytes.data()));
  };
  const auto reversed = [&](Words low) -> Words {
    return hn::TableLookupBytes(table(nibbles), (low & Words(0x0f0f0f0fU)).raw);
  };
  return hn::TableLookupBytes((reversed(x) << 4U | reversed(x >> 4U)).raw, table(backwards));
}

inline Vec lane_of(const Points& p, size_t lane) { return {p.x.get(lane), p.y.get(lane), p.z.get(lane)}; }

inline void set_lane(Points& p, size_t lane, const Vec& value) {
  for (int axis = 0; axis < 3; ++axis) p[axis].set(lane, static_cast<float>(value[axis]));
}

template <size_t Count, class Function>
auto by_lane(const std::array<Lanes, Count>& in, const Function& function) {
  std::array<double, Count> own{};
  std::array<Lanes, std::tuple_size_v<decltype(function(own))>> out{};
  for (size_t lane = 0; lane < lane_count; ++lane) {
    for (size_t i = 0; i < Count; ++i) own[i] = in[i].get(lane);
    const auto found = function(own);
    for (size_t i = 0; i < out.size(); ++i) out[i].set(lane, static_cast<float>(found[i]));
  }
  return out;
}

/// Calls a scalar function from a point to a point for each active lane. The other lanes get zero.
template <class Function>
Points per_lane(Mask active, const Function& function, const Points& p) {
  Points result = splat(Lanes(0.0));
  active.each([&](size_t lane) { set_lane(result, lane, function(lane_of(p, lane))); });
  return result;
}

inline Lanes load(const Column<float>& from, size_t at) { return hn::LoadU(FloatTag(), &from[at]); }
inline Words load(const Column<uint32_t>& from, size_t at) { return hn::LoadU(WordTag(), &from[at]); }
inline Points load(const Columns& from, size_t at) {
  return {load(from.x, at), load(from.y, at), load(from.z, at)};
}

inline void store(Column<float>& to, size_t at, Lanes x) { hn::StoreU(x.raw, FloatTag(), &to[at]); }
inline void store(Column<uint32_t>& to, size_t at, Words x) { hn::StoreU(x.raw, WordTag(), &to[at]); }
inline void store(Columns& to, size_t at, const Points& p) {
  store(to.x, at, p.x);
  store(to.y, at, p.y);
  store(to.z, at, p.z);
}

/// The kept lanes, moved to the front in order. Under 16 lanes Highway 1.0 copies a table at each call, so this has
/// its own, and a run of calls with one mask looks it up once.
[[gnu::always_inline]] inline Lanes pack(Lanes x, Mask keep) {
  if constexpr (lane_count >= 16) {
    return hn::Compress(x.raw, keep.raw);
  } else {
    static constexpr auto orders = [] {
      std::array<std::array<int32_t, lane_count>, 1U << lane_count % 16> table{};
      for (unsigned mask = 0; mask < table.size(); ++mask) {
        for (unsigned rest = mask, i = 0; rest != 0; rest &= rest - 1) table[mask][i++] = std::countr_zero(rest);
      }
      return table;
    }();
    return hn::TableLookupLanes(x.raw, hn::SetTableIndices(FloatTag(), orders[keep.bits()].data()));
  }
}
[[gnu::always_inline]] inline Words pack(Words x, Mask keep) {
  return hn::BitCast(WordTag(), pack(Lanes(hn::BitCast(FloatTag(), x.raw)), keep).raw);
}
[[gnu::always_inline]] inline Points pack(const Points& p, Mask keep) {
  return {pack(p.x, keep), pack(p.y, keep), pack(p.z, keep)};
}

}  // namespace beltrace::BELTRACE_SIMD
