#!/usr/bin/env bash
# Runs clang-tidy on every source file, and through them on the headers. usage: tidy.sh BUILD_FOLDER [FOLDER...]
#
# Most of its time goes on the libraries' headers, so it takes a folder's files together, as one. No two of those may
# therefore define one name, even in unnamed namespaces. Kernels have flags of their own, and go apart.
set -euo pipefail
cd "$(dirname "$0")/../.."
commands=$(mktemp -d)
trap 'rm -rf "$commands"' EXIT
sed -E 's/ -(fno-gnu-unique|funswitch-loops|-param=[^ ]*)//g' "$1/compile_commands.json" >"$commands/compile_commands.json" # GCC's own.
shift
(($# > 0)) || set -- renderer tests examples

# A line for each group: its size, then clang-tidy's arguments. The last file gives the flags.
groups() {
  find "$@" -name '*.cpp' -printf '%h %p %s\n' | sort | awk '
    { group = $1 ($2 ~ /\.simd\.cpp$/); size[group] += $3 }
    group in last { others[group] = others[group] " --extra-arg=-include" last[group] }
    { last[group] = $2 }
    END { for (group in last) print size[group] others[group], last[group] }'
}

# The largest first, so that no core is left waiting at the end.
groups "$@" | sort -rn | cut -d' ' -f2- |
  xargs -P "$(nproc)" -L 1 clang-tidy -p "$commands" --extra-arg=-I"$PWD" --quiet 2>&1 |
  { grep -v 'warnings\? generated' || true; }
