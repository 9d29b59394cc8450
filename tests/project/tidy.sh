#!/usr/bin/env bash
# Runs clang-tidy on every source file, and through them on the headers. usage: tidy.sh BUILD_FOLDER [PATTERN]
#
# It takes the units that the build compiles, which are whole layers. With a pattern, it takes those that match.
set -euo pipefail
cd "$(dirname "$0")/../.."
commands=$(mktemp -d)
trap 'rm -rf "$commands"' EXIT
sed -E 's/ -(fno-gnu-unique|funswitch-loops|-param=[^ ]*)//g' "$1/compile_commands.json" >"$commands/compile_commands.json" # GCC's own.

# Each unit, after the size of its sources.
units() {
  sed -nE 's/^ *"file": "(.*)",?$/\1/p' "$commands/compile_commands.json" | sort -u | while read -r unit; do
    echo "$(sed -nE 's/^#include "(\/.*\.cpp)"$/\1/p' "$unit" | xargs -d '\n' cat "$unit" | wc -c) $unit"
  done
}

# The largest first, so that no core is left waiting at the end.
units | grep -E "${2:-.}" | sort -rn | cut -d' ' -f2- |
  xargs -d '\n' -P "$(nproc)" -n 1 clang-tidy -p "$commands" --config-file=.clang-tidy --quiet 2>&1 |
  { grep -v 'warnings\? generated' || true; }
