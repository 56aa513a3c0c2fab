#!/usr/bin/env bash
# Tries what is shipped, outside the checkout: the ZIP, the .deb, and the engine installed and by git URL.
set -euo pipefail
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/../scripts/common.sh"
need unzip git
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
fail() {
  echo "packages: $1" >&2
  exit 1
}
"$root/scripts/package" "$work" >/dev/null
cp "$root/examples/colorado/tmax.csv" "$work"
cd "$work"

program=$(command -v qgis_process.bin || command -v qgis_process)
process() {
  env -i HOME="$work" XDG_RUNTIME_DIR="$work" PATH=/usr/bin LANG=C.UTF-8 QT_QPA_PLATFORM=offscreen "$program" "$@"
}
plugins=$work/.local/share/QGIS/$(qgis_name)/profiles/default/python/plugins
mkdir -p "$plugins"
unzip -q ./*.zip -d "$plugins"
process plugins enable curvekrige >log 2>&1 || fail "the plugin cannot be enabled: $(cat log)"
process run curvekrige:krige -- INPUT=tmax.csv PIXEL_SIZE=0.1 OUTPUT="$work/map.tif" >log 2>&1 || fail "$(cat log)"
[ "$(gdalinfo map.tif | grep -c '^Band')" = 12 ] || fail "the ZIP's map lacks bands"

own=$plugins/curvekrige/builds/$(cat "$build/build-name.txt")
[ -f "$plugins/curvekrige/manual/reference.html" ] || fail "the ZIP lacks the manual"
! grep -rE '(src="|<link [^>]*href=")(https?:)?//' "$plugins/curvekrige/manual" --include='*.html' ||
  fail "the manual needs the network"
foreign=$(ldd "$own/libcurvekrige.so" | grep -v "$plugins" | awk '{ print $1 }' |
  grep -vxFf <(ldd "$(command -v qgis.bin || command -v qgis)" | awk '{ print $1 }') || true)
[ -z "$foreign" ] || fail "neither QGIS nor the ZIP brings $foreign"

dpkg-deb --extract ./*.deb deb
diff -r -x __pycache__ deb/usr/share/qgis/python/plugins "$plugins" || fail "the .deb and the ZIP differ"
! dpkg-deb --field ./*.deb Depends | grep -E 'hwy|nlopt|-dev' || fail "the .deb needs more than QGIS brings"

refused() {
  local status=0
  process run curvekrige:krige -- INPUT=tmax.csv >log 2>&1 || status=$?
  [ "$status" = 1 ] || fail "exit status $status: $(cat log)"
  grep -q "$1" log || fail "the message lacks '$1': $(cat log)"
}
runs() { process run curvekrige:krige -- INPUT=tmax.csv >log 2>&1 || fail "$1: $(cat log)"; }

# The same build, as if made for another patch release, and in a second ZIP for another series.
version=$(sed -n 's/.*"qgis": "\([0-9.]*\)".*/\1/p' "$own/build.json")
patch=${version%?}$(((${version: -1} + 1) % 10))
sed -i "s/${version//./\\.}/$patch/g" "$own/libcurvekrige.so" "$own/build.json"
runs "a patch release that fits is refused"
sed -i 's/QgsVectorLayer .*/QgsVectorLayer 8/' "$own/vtables.txt"
refused "changed its class QgsVectorLayer"
sed -i "s/$patch/$version/" "$own/build.json"
echo "not a library" >"$own/libcurvekrige.so"
refused "cannot be loaded"
sed -i "s/$version/3.10.1/" "$own/build.json"
refused "built for QGIS 3.10.1.*scripts/package --install"
mv "$own" "$plugins/curvekrige/builds/older"
(cd "$plugins" && zip -qr "$work/older" curvekrige)
"$root/scripts/package" --merge both.zip curvekrige-*.zip older.zip >/dev/null
! "$root/scripts/package" --merge both.zip older.zip 2>/dev/null || fail "merging replaces a package"
! "$root/scripts/package" --merge twice.zip both.zip older.zip 2>/dev/null || fail "merging replaces a build"

HOME=$work XDG_DATA_HOME=$work/.local/share cmake -DBUILD="$build" -P "$root/cmake/InstallForUser.cmake" 2>/dev/null
runs "installing does not mend it"
[ -d "$plugins/curvekrige/builds/older" ] || fail "installing removes other builds"
rm -r "$plugins/curvekrige"
unzip -q both.zip -d "$plugins"
[ "$(find "$plugins" -name build.json | wc -l)" = 2 ] || fail "the merged ZIP lacks a build"
runs "the merged ZIP is refused"

outside() {
  rm -rf outside
  cmake -S project -B outside -G Ninja "$1" >log 2>&1 || fail "$(cat log)"
  cmake --build outside --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}" >log 2>&1 || fail "$(cat log)"
  [ "$(outside/oneplace)" = "4.0 5.5 7.0 8.5" ] || fail "the outside project predicts $(outside/oneplace)"
}
cp -r "$root/examples/engine" project
cmake --install "$build" --prefix "$work/prefix" >/dev/null
outside -DCMAKE_PREFIX_PATH="$work/prefix"

cmake -S "$root/tests/package" -B headers -G Ninja -DCMAKE_PREFIX_PATH="$work/prefix" >log 2>&1 || fail "$(cat log)"
cmake --build headers --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}" >log 2>&1 ||
  fail "the installed headers are incomplete, or break a release's promise: $(cat log)"

# A repository of the files as they stand. The project names no build type, so the engine keeps its assertions.
git init --quiet --bare --initial-branch=main engine.git
snapshot=(git --git-dir="$work/engine.git" --work-tree="$root" -c user.name=test -c user.email= -c commit.gpgsign=false)
git -C "$root" ls-files -z --cached --others --exclude-standard | "${snapshot[@]}" update-index --add --remove -z --stdin
"${snapshot[@]}" commit --quiet --message=Snapshot
outside -DCURVEKRIGE_GIT="file://$work/engine.git"
echo "packages: the ZIP, the .deb and the engine work"
