#!/usr/bin/env bash
# Makes every picture again: runs the commands in gallery.md, draws the PDFs small for the page, and takes the viewer's and the notebook's.
set -euo pipefail
cd "$(dirname "$0")/.."
PATH=$PWD/build:$PATH
awk '/^```$/ { on = 0 } on; /^```console/ { on = 1 }' docs/gallery.md | { grep -e "${1:-.}" || true; } | bash -ex
if [[ viewer =~ ${1:-.} ]]; then BELTRACE_PROGRAM=$PWD/build/beltrace node tests/view/screenshots.js; fi
if [[ tumbling-body =~ ${1:-.} ]]; then
  scratch=$(mktemp -d)
  /usr/bin/python3 -m pip install --quiet --no-deps --no-index --target "$scratch" build/wheels/*.whl
  PYTHONPATH=$scratch /usr/bin/python3 -B docs/notebook_figure.py examples/tumbling.ipynb docs/images/tumbling.jpg
  rm -r "$scratch"
fi
for figure in out/figures/*.pdf; do
  [[ -f $figure ]] || continue
  pdftoppm -png -singlefile -r 150 "$figure" "docs/images/$(basename "$figure" .pdf)"
done
