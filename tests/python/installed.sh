#!/usr/bin/env bash
# Installs the package into a fresh virtual environment outside the checkout, and runs pytest there. NumPy and the tools
# of the tests are Debian's, so no index is needed. usage: installed.sh FOLDER_OF_THE_WHEEL | URL
set -euo pipefail
tests=$(realpath "$(dirname "$0")")
what=$1
if [[ -d $1 ]]; then what=$(realpath "$1"/*.whl); fi
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

/usr/bin/python3 -m venv --system-site-packages environment
PATH=$scratch/environment/bin:$PATH
python -m pip install --quiet --no-index "$what"
[[ $(command -v beltrace) == "$scratch/environment/bin/beltrace" ]]
python -B -m pytest -q -p no:cacheprovider -W error::beltrace.SceneWarning --basetemp "$scratch/tests" "$tests"
