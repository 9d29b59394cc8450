#!/usr/bin/env bash
# A user's script, written against the first release. It gives every command and every option.
# usage, in an empty folder, with beltrace on the PATH: commands.sh SCENE
set -euo pipefail
scene=$1
pixels=(--size 24x18 --samples 2 --draft --tracer paper --simd auto --threads 1)
shared=(--frames 1..2 --set render.seed=1 --quiet)

beltrace --version
beltrace new first
beltrace new knot --example framed-knot
beltrace schema >schema.json
beltrace schema --markdown >keys.md
beltrace check "$scene" "${shared[@]}"
beltrace inspect "$scene" "${shared[@]}"
for chunk in 1/2 2/2; do
  beltrace render "$scene" "${shared[@]}" "${pixels[@]}" --crop 2,2,20,14 --output 'f/%04d.png' --chunk "$chunk" \
    --skip-existing --checkpoint 30 --stats stats.json --progress json
done
beltrace verify "$scene" "${shared[@]}" "${pixels[@]}" --crop 2,2,20,14 -o "f/\$F4.png"
beltrace render --help | grep -q -- --watch
for video in mp4 webm gif mov; do beltrace encode 'f/####.png' --frames 1-2 --fps 6 -q -o "film.$video"; done
beltrace sheet "$scene" "${shared[@]}" "${pixels[@]}" --columns 2 --width 40mm --dpi 50 --gap 2pt --text-size 7pt \
  --sweep camera.fov=30,40 --caption 'a = {value}' --math --no-letters --progress plain -o sheet.pdf
for mesh in ply obj stl gltf glb; do
  beltrace export "$scene" "${shared[@]}" --tolerance 0.02 --progress bar -o "mesh#.$mesh"
done
beltrace submit "$scene" "${shared[@]}" "${pixels[@]}" --crop 2,2,20,14 -o 'farm/####.exr' --video farm.mp4 \
  --chunk-size 1 --max-running 2 --dry-run -- --partition=cpu
for made in first.yaml knot.yaml schema.json keys.md stats.json film.{mp4,webm,gif,mov} sheet.pdf mesh{1,2}.{ply,obj,stl,gltf,glb}; do
  test -s "$made"
done
