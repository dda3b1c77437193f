#!/usr/bin/env bash
# With the oldest Rust that the crates promise: runs a user's crate here and as wasm under node,
# and that crate and the runtime's tests on aarch64 under qemu-user. It installs what is missing,
# and prints `not run: ...` for each part whose tools cannot be had.
set -uo pipefail
cd "$(dirname "$0")/../.." || exit

version=$(sed -n 's/^rust-version = "\(.*\)"$/\1/p' Cargo.toml)
wasm=wasm32-unknown-unknown
arm=aarch64-unknown-linux-gnu

# Another compiler shares nothing with the usual builds.
export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-$PWD/target}/platforms"
export CARGO_INCREMENTAL=0 CARGO_PROFILE_DEV_DEBUG=false
unset RUSTC RUSTDOC RUSTUP_TOOLCHAIN

# Each of these two prints the folder of that Rust's programs. A target may still be missing.
from_conda_forge() {
    local prefix="$CARGO_TARGET_DIR/rust-$version" target
    command -v micromamba >/dev/null || return
    local options=(--yes --quiet --prefix "$prefix" --override-channels --channel conda-forge)
    [[ -x $prefix/bin/cargo ]] || micromamba create "${options[@]}" "rust=$version" >&2 || return
    for target in $wasm $arm; do
        [[ -d $prefix/lib/rustlib/$target ]] ||
            micromamba install "${options[@]}" "rust=$version" "rust-std-$target=$version" >&2
    done
    echo "$prefix/bin"
}

from_rustup() {
    local cargo
    command -v rustup >/dev/null || return
    rustup toolchain install "$version" --profile minimal --no-self-update >&2
    cargo=$(rustup which --toolchain "$version" cargo) || return
    rustup target add --toolchain "$version" $wasm $arm >&2
    dirname "$cargo"
}

# has PROGRAM PACKAGE...: whether the program is there, after installing these Debian packages.
has() {
    command -v "$1" >/dev/null && return
    command -v apt-get >/dev/null && ((EUID == 0)) || return
    { apt-get update -qq && apt-get install -y -qq --no-install-recommends "${@:2}"; } >&2
    command -v "$1" >/dev/null
}

has_target() { [[ -d $(rustc --print sysroot)/lib/rustlib/$1 ]]; }

status=0
part() {
    local start=$SECONDS
    if "${@:2}"; then
        echo "ok: $1 ($((SECONDS - start)) s)"
    else
        echo "FAILED: $1"
        status=1
    fi
}

on_wasm() {
    cargo build --quiet --locked -p schema-platforms --target $wasm &&
        node tests/platforms/run.js "$CARGO_TARGET_DIR/$wasm/debug/schema_platforms.wasm"
}

on_arm() {
    if [[ $(uname -sm) != "Linux aarch64" ]]; then
        export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
        export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER="qemu-aarch64 -L /usr/aarch64-linux-gnu"
    fi
    cargo test --quiet --locked --lib -p schema-runtime -p schema-platforms --target $arm
}

has_arm_tools() {
    [[ $(uname -sm) == "Linux aarch64" ]] ||
        { has qemu-aarch64 qemu-user && has aarch64-linux-gnu-gcc gcc-aarch64-linux-gnu libc6-dev-arm64-cross; }
}

if ! programs=$(from_conda_forge || from_rustup); then
    echo "not run: Rust $version, wasm and aarch64: neither micromamba nor rustup gives Rust $version"
    exit 0
fi
PATH="$programs:$PATH"
rustc --version | grep -F "rustc $version" || { echo "FAILED: this is not Rust $version"; exit 1; }

part "a user's crate with Rust $version" cargo test --quiet --locked --lib -p schema-platforms
part "every feature with Rust $version" \
    cargo check --quiet --locked --all-features -p schema-runtime -p schema-codegen

if has_target $wasm && has node nodejs; then
    part "generated code as $wasm" on_wasm
else
    echo "not run: $wasm: it needs that target of Rust $version, and node"
fi

if has_target $arm && has_arm_tools; then
    part "the runtime's tests and generated code on $arm" on_arm
else
    echo "not run: $arm: it needs that target of Rust $version, qemu-user and a gcc for it"
fi
exit $status
