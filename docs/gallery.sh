#!/usr/bin/env bash
# Makes every picture again: runs the commands in gallery.md, and then draws the PDFs small for the page.
set -euo pipefail
cd "$(dirname "$0")/.."
PATH=$PWD/build:$PATH
awk '/^```$/ { on = 0 } on; /^```console/ { on = 1 }' docs/gallery.md | grep -e "${1:-.}" | bash -ex
for figure in out/figures/*.pdf; do
  pdftoppm -png -singlefile -r 150 "$figure" "docs/images/$(basename "$figure" .pdf)"
done
