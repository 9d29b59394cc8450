#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace beltrace {

inline constexpr size_t max_listed_frames = 1'000'000;

/// `7`, `1-100`, `1..100`, `1-100x5`, `100-1x-1`, `-5--1`, and lists of these with commas. Each frame comes once,
/// in the order given. Throws InputError.
std::vector<int> parse_frames(std::string_view text);

/// A short text that parse_frames() turns back into them.
std::string format_frames(std::span<const int> frames);

/// For "I/N", the Ith of N runs of nearly equal length, counting from 1. Throws InputError.
std::vector<int> chunk_of(std::span<const int> frames, std::string_view chunk);

}  // namespace beltrace
