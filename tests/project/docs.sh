#!/usr/bin/env bash
# Runs the examples in the docs, page by page. A `yaml` block is saved under the name in its first comment, and checked.
# A `sh` block is run, at a tiny size. Blocks marked `console` need a cluster or a person, and are left alone.
# usage: docs.sh BUILD_FOLDER
set -euo pipefail
source=$(realpath "$(dirname "$0")/../..")
program=$1/beltrace
PATH=$1:$PATH
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

beltrace() {
  local small=()
  case $1 in
    render | verify | submit) [[ $* == *--crop* || $* == *--size* ]] || small=(--size 32x24) ;;&
    render | verify | submit | sheet) [[ $* == *--samples* ]] || small+=(--samples 1) ;;
  esac
  "$program" "$1" "${small[@]}" "${@:2}" 2> >(grep -v '^Progress' >&2)
}

blocks=0
for page in "$source/README.md" "$source"/docs/*.md; do
  mkdir "$scratch/$(basename "$page")"
  cd "$scratch/$(basename "$page")"
  ln -s "$source/scenes" scenes
  kind=
  while IFS= read -r line; do
    if [[ $line == '```'?* ]]; then
      kind=${line#'```'} text=
    elif [[ $line != '```' ]]; then
      text+=$line$'\n'
    elif [[ $kind == yaml ]]; then
      name=$(sed -nE '1s/^# ([a-z-]+\.yaml)$/\1/p' <<<"$text")
      printf '%s' "$text" >"${name:=example.yaml}"
      beltrace check "$name"
      ((++blocks))
    elif [[ $kind == sh ]]; then
      eval "$text" </dev/null
      ((++blocks))
    fi
  done <"$page"
  # Each link within the project leads somewhere.
  { grep -oE '\]\([^)#: ]+[)#]' "$page" || true; } | sed -E 's/^\]\(//; s/.$//' | while read -r link; do ls "$(dirname "$page")/$link" >/dev/null; done
done
((blocks >= 10))

# The library's page shows the example as it is built.
diff <(awk '/^```$/ { on = 0 } on; /^```cpp/ { on = 1 }' "$source/docs/library.md") "$source/examples/embed/main.cpp"

# The command reference names every option.
for command in render view sheet export submit verify encode new schema; do
  for option in $("$program" "$command" --help | grep -oE '^  (-.,)?--[a-z-]+' | grep -oE -- '--[a-z-]+'); do
    grep -q -- "$option" "$source/docs/commands.md" || { echo "docs/commands.md lacks $option" >&2 && false; }
  done
done
