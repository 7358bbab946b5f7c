# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash
# Sourced by the scripts that keep kernels outside the checkout.

cache=${TRAWL_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/trawl}
mkdir -p "$cache"

die() {
	echo "${0##*/}: $*" >&2
	exit 1
}

# Prints the path of the newest kernel source archive that Debian installed.
source_archive() {
	local archive

	archive=$(find /usr/src -maxdepth 1 -name 'linux-source-*.tar.xz' | sort -V | tail -n 1)
	[ -n "$archive" ] || die "no kernel source in /usr/src; run 'make deps'"
	echo "$archive"
}

# Prints a short name for the contents of the given files.
content_key() {
	cat "$@" | cksum | cut -d ' ' -f 1
}

# usage: download_packages DIRECTORY PACKAGE...
download_packages() {
	mkdir -p "$1"
	(cd "$1" && apt-get -qq -o APT::Sandbox::User=root download "${@:2}" >&2)
}

# The same, and leaves their files there instead.
unpack_packages() {
	local package

	download_packages "$@"
	for package in "$1"/*.deb; do
		dpkg-deb -x "$package" "$1"
		rm "$package"
	done
}

# Points apt at package lists of its own, so that this machine gains no architecture.
# usage: use_foreign_packages DEBIAN-ARCHITECTURE
use_foreign_packages() {
	local state=$cache/apt-$1

	mkdir -p "$state/lists/partial"
	touch "$state/status"
	cat >"$state/apt.conf" <<-EOF
		APT { Architecture "$1"; Architectures { "$1"; }; Sandbox::User "root"; };
		Dir::State { Lists "$state/lists"; status "$state/status"; };
		Dir::Cache "$state";
	EOF
	export APT_CONFIG=$state/apt.conf
	flock "$state/lock" apt-get -qq update >&2
}
