#!/usr/bin/env bash
# Tests the checkout on other systems, each a bare Debian root that is made afresh under build-portable/.
# It needs root, and an x86-64 host. `./run test-portable` calls it, and names the libraries.
# usage: portable.sh [debian13] [debian12] [arm64]
set -euo pipefail
cd "$(dirname "$0")/../.."
work=$PWD/build-portable

# The Debian archive that apt uses here, if it uses one.
mirror() {
  # shellcheck disable=SC2016 # apt fills it in.
  apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1
}

# inside COMMAND...: in the root's copy of the checkout. The mounts are in a namespace, and go when it ends.
inside() {
  # shellcheck disable=SC2016 # The inner shell expands them.
  unshare --mount sh -ec '
    mount --bind "$1" "$1"
    mount --rbind /proc "$1/proc"
    mount --rbind /dev "$1/dev"
    mount --bind "$1/../packages" "$1/var/cache/apt/archives"
    root=$1
    shift
    exec chroot "$root" env -i -C /beltrace HOME=/root PATH=/usr/sbin:/usr/bin DEBIAN_FRONTEND=noninteractive \
      ${http_proxy:+http_proxy="$http_proxy"} "$@"' sh "$root" "$@"
}

# bare_root NAME RELEASE: with the files that git tracks or would, and nothing built.
bare_root() {
  root=$work/$1
  rm -rf --one-file-system "$root"
  mkdir -p "$work/packages"
  # shellcheck disable=SC2046 # With no mirror, debootstrap takes its default.
  unshare --mount debootstrap --variant=minbase --cache-dir="$work/packages" "$2" "$root" $(mirror) >"$root.log"
  echo force-unsafe-io >"$root/etc/dpkg/dpkg.cfg.d/throwaway"
  cp /etc/hosts "$root/etc"
  mkdir "$root/beltrace"
  git -c safe.directory="$PWD" ls-files -z --cached --others --exclude-standard |
    tar -c --null --files-from=- --ignore-failed-read | tar -x -C "$root/beltrace"
  cp -a node_modules "$root/beltrace" # Plain scripts. The root knows no registry.
}

# demo [COMMAND THAT RUNS AS A USER...]
demo() {
  inside "$@" ./run demo
  [[ $(inside ffprobe -v error -count_frames -show_entries stream=nb_read_frames -of csv=p=0 out/unfurling.mp4) == 168 ]]
}

# As a user with sudo.
debian13() {
  bare_root debian13 trixie
  inside sh -ec 'apt-get update -qq && apt-get install -y -qq --no-install-recommends sudo
    useradd --create-home user && chown -R user . && echo "user ALL=NOPASSWD: ALL" >/etc/sudoers.d/user'
  demo sudo --user=user
  inside sudo --user=user ./run test
}

# As root, and with the tests first, so that each command is once the first on a bare system.
debian12() {
  bare_root debian12 bookworm
  inside ./run test
  demo
}

# Cross-compiled, and run under qemu-user. The tests that start the program itself are left out.
arm64() {
  bare_root arm64 bookworm
  local library packages=(crossbuild-essential-arm64 pkgconf:arm64 cmake ninja-build qemu-user fonts-liberation2)
  for library in $ARM64_LIBRARIES; do packages+=("$library:arm64"); done
  inside sh -ec "dpkg --add-architecture arm64 && apt-get update -qq
    apt-get install -y -qq --no-install-recommends ${packages[*]} $HEADER_LIBRARIES"
  inside cmake -B build -G Ninja --toolchain cmake/Arm64.cmake -DBELTRACE_WERROR=ON --log-level=WARNING
  inside cmake --build build --parallel "$(nproc)" --target beltrace_tests
  inside qemu-aarch64 build/beltrace --version | grep '(neon)'
  inside ctest --test-dir build --parallel "$(nproc)" --output-on-failure --no-tests=error \
    --tests-regex '^(Tracer|Soak|Transport|Formula|Material|Pixels)\.'
}

(($# > 0)) || set -- debian13 debian12 arm64
for part in "$@"; do
  if [[ ! $part =~ ^(debian13|debian12|arm64)$ ]]; then
    echo "There is no part '$part'; name debian13, debian12 or arm64" >&2
    exit 2
  fi
done
for part in "$@"; do
  "$part"
  echo "$part passed"
done
