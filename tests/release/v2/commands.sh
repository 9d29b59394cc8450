#!/usr/bin/env bash
# A user's script, written against the second release. It gives each command and option that was new in it.
# usage, in an empty folder, with beltrace on the PATH: commands.sh FOLDER_OF_THE_SCENES
set -euo pipefail
scene=$1/stamped.yaml
small=(--size 24x18 --samples 2 --quiet)

beltrace render "$scene" "${small[@]}" --denoise -o 'f/#.png'
beltrace render "$scene" "${small[@]}" --no-denoise --frames 1 -o figure.pdf
beltrace render "$1/tetrahedron.off" "${small[@]}" -o bare.png
beltrace encode 'f/#.png' --scene "$scene" -q -o sound.mp4
beltrace encode 'f/#.png' --silent -q -o silent.mp4
beltrace sheet "$scene" "${small[@]}" --width 40mm --dpi 50 --mixed --caption "at \$t = {time}\$" --fixed-camera -o sheet.png

beltrace view "$scene" --set render.seed=1 --port 0 --no-open --simd auto --threads 1 >address &
viewer=$!
trap 'kill $viewer' EXIT
until grep -q '^http://127.0.0.1:' address; do
  kill -0 $viewer
  sleep 0.05
done

for made in f/{1,2}.png figure.pdf bare.png sound.mp4 silent.mp4 sheet.png; do test -s "$made"; done
