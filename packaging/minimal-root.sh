#!/usr/bin/env bash
# Runs the self-test in a minimal Debian: no Python, X libraries, fonts or network, as an ordinary user, from a
# read-only folder. Needs root, debootstrap and xvfb. Usage: minimal-root.sh FOLDER [EXECUTABLE]
set -euo pipefail
root=$(realpath -m "$1")
executable=${2:-$(dirname "$0")/../dist/brote}
home="/opt/Mis programas de epidemiología"

[ -e "$root/etc/debian_version" ] || debootstrap --variant=minbase bookworm "$root"
mkdir -p "$root$home" "$root/tmp/.X11-unix"
install -m 755 "$executable" "$root$home/brote"

export root home
xvfb-run --auto-servernum -s "-ac -screen 0 1366x768x24" unshare --mount --net bash -euc '
    screen=/tmp/.X11-unix/X${DISPLAY#:}
    touch "$root$screen"
    mount --bind "$screen" "$root$screen"
    mount --bind -o ro "$root$home" "$root$home"
    mount -t proc proc "$root/proc"
    chroot --userspec=nobody:nogroup "$root" env -i --chdir="$home" DISPLAY="$DISPLAY" ./brote self-test
'
