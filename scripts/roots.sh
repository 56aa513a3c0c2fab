# shellcheck shell=bash
# Kept Debian roots, in which the scripts build against other versions of QGIS. Source it after common.sh.

# shellcheck disable=SC2034 # the callers use it
roots=${CURVEKRIGE_ROOTS:-${XDG_CACHE_HOME:-$HOME/.cache}/curvekrige}
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}

# Runs shell code in the root's copy of the sources. Its mounts end with it.
inside() {
  as_root unshare --mount --pid --fork --kill-child --mount-proc="$jail/proc" \
    chroot "$jail" env -i CCACHE_DISABLE=1 HOME=/root LANG=C.UTF-8 PATH=/usr/sbin:/usr/bin \
    CMAKE_BUILD_PARALLEL_LEVEL="$jobs" ${http_proxy:+http_proxy="$http_proxy"} \
    bash -euo pipefail -c "cd /src; . scripts/common.sh; $1"
}

# Makes a root of the Debian suite $2 in the folder $1, unless it is there, and copies the sources into it.
make_root() {
  local mirror
  jail=$1
  need debootstrap debian-archive-keyring git rsync
  if [ ! -f "$jail/ready" ]; then
    # shellcheck disable=SC2016 # apt expands this
    mirror=${DEBIAN_MIRROR:-$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)}
    mkdir -p "$(dirname "$jail")"
    as_root debootstrap --variant=minbase "$2" "$jail" ${mirror:+"$mirror"}
    echo force-unsafe-io | as_root tee "$jail/etc/dpkg/dpkg.cfg.d/fast" >/dev/null
    as_root touch "$jail/ready"
  fi
  # By content, so that a file that is the same keeps its date and is not built again.
  # shellcheck disable=SC2154 # common.sh sets it
  as_root rsync --recursive --links --perms --checksum --delete --exclude=/.git --exclude='/build*' \
    --filter=':- .gitignore' "$root/" "$jail/src/"
}
