#!/usr/bin/env bash
# Installs both ways, renders away from the checkout, and builds the example against the package.
# usage: install.sh BUILD_FOLDER
set -euo pipefail
source=$(realpath "$(dirname "$0")/../..")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

cmake --install "$1" --prefix "$scratch/prefix" >/dev/null
prefix/bin/beltrace new first
prefix/bin/beltrace render first.yaml --frames 40 --draft -q -o first.png
prefix/bin/beltrace render prefix/share/beltrace/scenes/cup.yaml --frames 9 --draft -q -o cup.png

cmake -S "$source/examples/embed" -B example -DCMAKE_PREFIX_PATH="$scratch/prefix" >/dev/null
cmake --build example
example/embed first.yaml | tee said
grep -q 'hit at 4.75' said
oiiotool --info embedded.png | grep -q '320 x  240'

# A program written against each release's headers still builds, and says what it said.
for release in "$source"/tests/release/v*; do
  folder=$(basename "$release")
  mkdir "$folder"
  cp "$source/examples/embed/CMakeLists.txt" "$folder"
  cp "$release/program.cpp" "$folder/main.cpp"
  cmake -S "$folder" -B "$folder/build" -DCMAKE_PREFIX_PATH="$scratch/prefix" >/dev/null
  cmake --build "$folder/build"
  (cd "$folder" && build/embed "$release/scenes/stamped.yaml") | diff "$release/made/program.txt" -
done

cpack --config "$1/CPackConfig.cmake" -B "$scratch/deb" >/dev/null
depends=$(dpkg-deb --field deb/*.deb Depends)
for package in ffmpeg libembree libopenimageio libtbb libtinygltf libpango libyaml-cpp; do grep -q "$package" <<<"$depends"; done
dpkg-deb --extract deb/*.deb unpacked
unpacked/usr/bin/beltrace verify first.yaml --frames 40 --draft -o first.png
