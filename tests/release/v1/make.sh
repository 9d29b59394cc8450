#!/usr/bin/env bash
# How the files in made/ were made. It is a record: they are never made again by a later program.
# usage: make.sh PREFIX, where commit dc20062 is installed under PREFIX
set -euo pipefail
here=$(realpath "$(dirname "$0")")
prefix=$(realpath "$1")
PATH=$prefix/bin:$PATH
mkdir "$here/made"
cd "$here/made"

for name in solids deformations light curves rotations film; do
  beltrace inspect "../scenes/$name.yaml" >"$name.jsonl"
  beltrace render "../scenes/$name.yaml" -q --frames 2 -o "$name.exr"
done
for format in png exr tif jpg; do
  beltrace render ../scenes/stamped.yaml -q -o "frames/#.$format" --stats stats.json
done

# One thread is stopped once it has saved the first of its two tiles.
beltrace render ../scenes/stamped.yaml -q --frames 1 --size 32x8 --samples 200000 --threads 1 --checkpoint 0 -o long.exr &
until [[ -e .long.exr.checkpoint ]]; do sleep 0.01; done
kill $!
wait $! || mv .long.exr.checkpoint checkpoint

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
"$here/commands.sh" "$here/scenes/stamped.yaml" >/dev/null
cat >CMakeLists.txt <<END
cmake_minimum_required(VERSION 3.22)
project(program C CXX)
find_package(beltrace REQUIRED)
add_executable(program "$here/program.cpp")
target_link_libraries(program PRIVATE beltrace::beltrace)
END
cmake -B build -DCMAKE_PREFIX_PATH="$prefix" >/dev/null
cmake --build build
build/program "$here/scenes/stamped.yaml" >"$here/made/program.txt"
