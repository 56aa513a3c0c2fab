# shellcheck shell=bash
# Shared by the scripts: where things are, and how missing packages are installed.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${CURVEKRIGE_BUILD:-$root/build}

as_root() {
  if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# Installs those of the named Debian packages that are missing.
need() {
  local package missing=()
  for package in "$@"; do
    [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
  done
  [ ${#missing[@]} = 0 ] && return
  if ! command -v apt-get >/dev/null; then
    echo "This script installs with apt-get. Elsewhere, install the like of: ${missing[*]}" >&2
    exit 1
  fi
  echo "Installing ${missing[*]}"
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# What the QGIS that was built for calls its folders and settings, such as QGIS3.
qgis_name() {
  sed -nE 's/.*"qgis": "([0-9]+).*/QGIS\1/p' "$build/plugins/curvekrige/builds/local/build.json"
}

# The settings file of the default profile in the folder $1.
settings_in() {
  echo "$1/profiles/default/QGIS/$(qgis_name).ini"
}

need_build_tools() {
  need g++ cmake ninja-build ccache qgis qgis-providers python3-qgis libqgis-dev qtbase5-dev libqt5svg5-dev \
    libgdal-dev gdal-bin libeigen3-dev libboost-math-dev libhwy-dev libnanoflann-dev libnlopt-dev \
    libgtest-dev libgmock-dev libbenchmark-dev fonts-dejavu-core mkdocs
}

# Installs the build's dependencies and configures it, unless that is done for this QGIS. Arguments go to CMake.
# shellcheck disable=SC2120 # most callers pass none
configure() {
  need_build_tools
  export CCACHE_BASEDIR=$root CCACHE_NOHASHDIR=1
  export CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime
  # An upgrade's headers bear their package's date, which may be older than the objects.
  local qgis
  qgis=$(dpkg-query -W -f '${Version}' libqgis-dev)
  if [ "$(cat "$build/qgis-package.txt" 2>/dev/null)" != "$qgis" ]; then
    rm -rf "$build"/{build.ninja,.ninja_log,CMakeCache.txt,plugins}
    mkdir -p "$build" && echo "$qgis" >"$build/qgis-package.txt"
  fi
  [ -f "$build/build.ninja" ] ||
    cmake -S "$root" -B "$build" -G Ninja -DCMAKE_CXX_COMPILER_LAUNCHER=ccache --log-level=WARNING "$@"
}

compile() {
  cmake --build "$build" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}" --target "$@"
}
