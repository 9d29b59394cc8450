#!/usr/bin/env bash
# Makes every picture again: runs the commands in gallery.md, draws the PDFs small for the page, and takes the viewer's.
set -euo pipefail
cd "$(dirname "$0")/.."
PATH=$PWD/build:$PATH
awk '/^```$/ { on = 0 } on; /^```console/ { on = 1 }' docs/gallery.md | { grep -e "${1:-.}" || true; } | bash -ex
if [[ viewer =~ ${1:-.} ]]; then BELTRACE_PROGRAM=$PWD/build/beltrace node tests/view/screenshots.js; fi
for figure in out/figures/*.pdf; do
  [[ -f $figure ]] || continue
  pdftoppm -png -singlefile -r 150 "$figure" "docs/images/$(basename "$figure" .pdf)"
done
