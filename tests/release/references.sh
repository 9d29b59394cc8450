#!/usr/bin/env bash
# Makes the pictures that a change of pixels is noticed by. usage: references.sh PROGRAM
set -euo pipefail
program=$(realpath "$1")
cd "$(dirname "$0")"
revision=$(sed -nE 's/.* pixel_revision = ([0-9]+);/\1/p' ../../renderer/batch/job.h)
if [[ -e pixels/revision ]] && ((revision <= $(<pixels/revision))); then
  echo "The references are of revision $revision already. Raise pixel_revision in renderer/batch/job.h first." >&2
  exit 1
fi
for inspection in v*/made/*.jsonl; do
  name=$(basename "$inspection" .jsonl)
  "$program" render "${inspection%%/*}/scenes/$name.yaml" -q --frames 2 --size 48x36 --samples 4 --set image.bits=32 \
    --set 'image.passes=[]' -o "pixels/$name.exr"
done
echo "$revision" >pixels/revision
