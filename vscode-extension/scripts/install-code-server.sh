#!/usr/bin/env bash
# Installs conda-forge's code-server, with its own Node, for the end-to-end tests. Prints its folder.
set -euo pipefail

version=4.114.0
home=${XDG_CACHE_HOME:-$HOME/.cache}/lexls/code-server-$version

install() {
  command -v micromamba >/dev/null || { echo "Installing code-server needs micromamba on PATH." && exit 1; }
  rm -rf "$home"
  micromamba create -qy -p "$home" -c conda-forge "code-server=$version"
  touch "$home/installed"
}

# Test files run side by side, and each may be the first to need it.
mkdir -p "$(dirname "$home")"
exec 9>"$home.lock" && flock 9
[ -e "$home/installed" ] || install >&2
echo "$home"
