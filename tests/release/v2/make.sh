#!/usr/bin/env bash
# How the files in made/ were made. It is a record: they are never made again by a later program.
# usage: make.sh PREFIX, where commit bc7b3d6 is installed under PREFIX, with its Python package on PYTHONPATH
set -euo pipefail
here=$(realpath "$(dirname "$0")")
prefix=$(realpath "$1")
PATH=$prefix/bin:$PATH
mkdir "$here/made"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

cd "$scratch"
"$here/commands.sh" "$here/scenes" >/dev/null
mkdir python cpp
(cd python && /usr/bin/python3 "$here/program.py" "$here/scenes/stamped.yaml" >"$here/made/python.txt")
cp -r python/arrays.* "$here/scenes"
BELTRACE_PROGRAM=$prefix/bin/beltrace node "$here/record.js" "$here/scenes/recording.yaml"
cd cpp
cp "$here/../../../examples/embed/CMakeLists.txt" .
cp "$here/program.cpp" main.cpp
cmake -B build -DCMAKE_PREFIX_PATH="$prefix" >/dev/null
cmake --build build
build/embed "$here/scenes/stamped.yaml" >"$here/made/program.txt"

cd "$here/made"
for name in meshes surfaces plots typeset arrays recording; do
  beltrace inspect "../scenes/$name.yaml" --frames 1-2 >"$name.jsonl"
  beltrace render "../scenes/$name.yaml" -q --frames 2 --size 48x36 --samples 256 -o "$name.exr"
done
beltrace inspect ../scenes/recording.yaml | tail -1 >recording-end.json
for format in png exr tif jpg; do
  beltrace render ../scenes/stamped.yaml -q -o "frames/#.$format" --stats stats.json
done
# A cue sheet names its sounds by whole paths. The tests put their own folder back.
sed -i "s|$here|FOLDER|" frames/.*.sound

# One thread is stopped once it has saved the first of its two tiles.
beltrace render ../scenes/stamped.yaml -q --frames 1 --size 32x8 --samples 200000 --no-denoise --threads 1 --checkpoint 0 -o long.exr &
until [[ -e .long.exr.checkpoint ]]; do sleep 0.01; done
kill $!
wait $! || mv .long.exr.checkpoint checkpoint
rm -f .long.exr.sound
