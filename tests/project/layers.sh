#!/usr/bin/env bash
# A layer uses only those before it, each library stays in its own layer, and only cli/ prints or exits.
set -euo pipefail
cd "$(dirname "$0")/../.."
status=0

# forbid WHY PATTERN FOLDER...
forbid() {
  if grep -rnE --include='*.cpp' --include='*.h' "$2" "${@:3}"; then
    echo "^ $1" >&2
    status=1
  fi
}

layers=(system math simd motion field mesh trace light film image document grids scene batch api view python cli)
declare -A libraries=([simd]='hwy/' [motion]='lbfgs' [mesh]='tiny_gltf' [trace]='embree' [image]='OpenImageIO|cairo|pango|poppler|webp/'
  [document]='yaml-cpp' [grids]='pugixml|zlib|bzlib|lz4|lzma' [view]='httplib' [python]='pybind11' [cli]='CLI/')
if [[ $(printf '%s\n' "${layers[@]}" | sort) != "$(ls renderer)" ]]; then
  echo "the folders of renderer/ are not the layers; give a new one its place in $0" >&2
  status=1
fi
for i in "${!layers[@]}"; do
  folder=renderer/${layers[i]}
  for later in "${layers[@]:i+1}"; do forbid "$folder must not use $later" "#include \"$later/" "$folder"; done
  for owner in "${!libraries[@]}"; do
    [[ $owner == "${layers[i]}" ]] || forbid "only $owner may use that library" "#include <(${libraries[$owner]})" "$folder"
  done
  [[ ${layers[i]} == cli ]] || forbid "library code neither prints nor exits" 'fmt::print|printf|std::c(out|err)|\b_?exit\(|abort\(' "$folder"
done
forbid "trace/ knows shapes only by their traits" \
  "^[^/]*\\b($(sed -nE 's/^struct (\w+).*/\1/p' renderer/field/shapes/*.h | grep -v Traits | paste -sd'|'))\\b" renderer/trace
forbid "trace/error_budget.h names every margin" '[0-9]e-[0-9]' renderer/trace --exclude=error_budget.h
forbid "only mesh/formats may use that library" '#include <tiny_gltf' renderer/mesh/*.*
forbid "the soak's model shares no code with the renderer" '#include "([^s]|s[^o])' \
  tests/soak/{space,solid,generator,formulas,warps,maps,data,judge}.*
forbid "public headers use only the standard library and each other" '#include (<.*[/.].*>|"[^b]|"batch)' include
exit $status
