#!/usr/bin/env bash
# Runs clang-tidy on every source file, and through them on the headers. usage: tidy.sh BUILD_FOLDER
set -euo pipefail
cd "$(dirname "$0")/../.."
commands=$(mktemp -d)
trap 'rm -rf "$commands"' EXIT
sed 's/ -fno-gnu-unique//' "$1/compile_commands.json" >"$commands/compile_commands.json" # Only GCC knows that flag.
# The largest first, so that no core is left waiting at the end.
find renderer tests examples -name '*.cpp' -printf '%s %p\n' | sort -rn | cut -d' ' -f2 |
  xargs -P "$(nproc)" -n 1 clang-tidy -p "$commands" --quiet 2>&1 |
  { grep -v 'warnings\? generated' || true; }
