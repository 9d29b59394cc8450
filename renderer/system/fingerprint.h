#pragma once

#include <atomic>
#include <compare>
#include <cstdint>
#include <ranges>
#include <string>
#include <string_view>
#include <type_traits>
#include <variant>

namespace beltrace {

/// As a member named `identity`, it stands for an object that is too large to hash. No two objects ever have the
/// same one, not even copies, so it must be shared only once it has stopped changing.
class Identity {
 public:
  Identity() = default;
  Identity(const Identity& /*other*/) noexcept {}
  Identity& operator=(const Identity& other) noexcept {
    if (this != &other) number_ = next();
    return *this;
  }
  ~Identity() = default;

  uint64_t fingerprint() const { return number_; }

 private:
  static uint64_t next();

  uint64_t number_ = next();
};

/// 128 bits that tell one list of inputs from another, within one run of the program.
struct Fingerprint {
  uint64_t high = 0;
  uint64_t low = 0;

  /// A part counts by its `fingerprint()` or its `identity` if it has one; a pointer, a range or a variant by what
  /// it holds; and anything else by its bytes, which should have no padding.
  template <class... Parts>
  static Fingerprint of(const Parts&... parts) {
    std::string bytes;
    bytes.reserve(256);
    (append(bytes, parts), ...);
    return of_bytes(bytes);
  }

  auto operator<=>(const Fingerprint&) const = default;  // NOLINT(*-nullptr): it sees the generated 0.

 private:
  static Fingerprint of_bytes(std::string_view bytes);

  template <class Part>
  static void append(std::string& bytes, const Part& part) {
    if constexpr (requires { part.fingerprint(); }) {
      append(bytes, part.fingerprint());
    } else if constexpr (requires { part.identity.fingerprint(); }) {
      append(bytes, part.identity);
    } else if constexpr (std::ranges::sized_range<Part>) {
      append(bytes, std::ranges::size(part));
      if constexpr (std::is_arithmetic_v<std::ranges::range_value_t<Part>>) {
        const std::string_view own(reinterpret_cast<const char*>(std::ranges::data(part)),
                                   std::ranges::size(part) * sizeof part[0]);
        own.size() > 4096 ? append(bytes, of_bytes(own)) : void(bytes.append(own));
      } else {
        for (const auto& item : part) append(bytes, item);
      }
    } else if constexpr (requires { *part; }) {
      append(bytes, static_cast<bool>(part));
      if (part) append(bytes, *part);
    } else if constexpr (requires { part.valueless_by_exception(); }) {
      append(bytes, part.index());
      std::visit([&](const auto& held) { append(bytes, held); }, part);
    } else if constexpr (!std::is_empty_v<Part>) {
      static_assert(std::is_trivially_copyable_v<Part>);
      bytes.append(reinterpret_cast<const char*>(&part), sizeof part);
    }
  }
};

/// Works a fingerprint out on first use. Safe across threads. A copy starts afresh, since it may yet be changed.
class LazyFingerprint {
 public:
  LazyFingerprint() = default;
  LazyFingerprint(const LazyFingerprint& /*other*/) noexcept {}
  LazyFingerprint& operator=(const LazyFingerprint& other) noexcept {
    if (this != &other) high_ = 0;
    return *this;
  }
  ~LazyFingerprint() = default;

  template <class Find>
  Fingerprint get(const Find& find) const {
    if (const uint64_t high = high_.load(std::memory_order_acquire); high != 0) return {high, low_};
    const Fingerprint found = find();
    low_.store(found.low, std::memory_order_relaxed);
    high_.store(found.high, std::memory_order_release);
    return found;
  }

 private:
  mutable std::atomic<uint64_t> high_ = 0, low_ = 0;
};

inline constexpr size_t digest_length = 32;

/// XXH3's 128 bits, in hexadecimal.
std::string digest(std::string_view bytes);

}  // namespace beltrace
