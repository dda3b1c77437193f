#!/usr/bin/env bash
# Uses the three crates as users get them, outside the checkout: from what `cargo package` makes,
# and through a git URL. Packaging crates that depend on each other needs Cargo 1.90.
set -euo pipefail
cd "$(dirname "$0")/.."

checkout=$PWD
crates=(schema-runtime schema-codegen schema-macros)
version=$(sed -n 's/^version = "\(.*\)"$/\1/p' Cargo.toml)
work=$(mktemp -d)
repository="packaging-$(basename "$work" | tr -cd '[:alnum:]')"
# Cargo keeps a clone of each git dependency, under the repository's name.
trap 'rm -rf "$work" "${CARGO_HOME:-$HOME/.cargo}"/git/{db,checkouts}/"$repository"-*' EXIT

# All builds share one folder, so that the dependencies are compiled once.
export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-$checkout/target}/packaging"
export CARGO_INCREMENTAL=0 CARGO_PROFILE_DEV_DEBUG=false

# write_user FOLDER SOURCE: two programs, which use the macro and build.rs. SOURCE says in
# Cargo.toml where the crates come from.
write_user() {
    mkdir -p "$1"/{by-macro,by-script}/src
    cd "$1"
    printf '[workspace]\nresolver = "3"\nmembers = ["by-macro", "by-script"]\n' >Cargo.toml
    for program in by-macro by-script; do
        printf '[package]\nname = "%s"\nedition = "2024"\n[dependencies]\nschema-runtime = { %s }\n' \
            "$program" "$2" >"$program/Cargo.toml"
        cat >"$program/src/main.rs" <<'RUST'
#![deny(warnings)]
use schema_runtime::Schema;

fn main() {
    match User::from_json(r#"{"name": "Ada", "role": "admin", "permissions": ["read"]}"#) {
        Ok(User { role: UserRole::Admin { permissions }, .. }) => println!("{}", permissions[0]),
        Ok(_) => println!("guest"),
        Err(errors) => errors.iter().for_each(|error| println!("{}", error.instance_path())),
    }
}
RUST
    done
    echo "schema-macros = { $2 }" >>by-macro/Cargo.toml
    echo 'schema_macros::include_schema!("../root.json");' >>by-macro/src/main.rs
    printf '[build-dependencies]\nschema-codegen = { %s }\n' "$2" >>by-script/Cargo.toml
    echo 'include!(concat!(env!("OUT_DIR"), "/user.rs"));' >>by-script/src/main.rs
    cat >by-script/build.rs <<'RUST'
#![deny(warnings)]
fn main() -> Result<(), schema_codegen::Error> {
    schema_codegen::Builder::new("../root.json").generate()?.write_to_out_dir("user.rs")
}
RUST
    cp "$checkout/examples/macro/user.json" user.json
    echo '{"title": "User", "$ref": "user.json"}' >root.json
}

# expect TEXT WHAT: both programs print TEXT.
expect() {
    cargo build --quiet
    for program in by-macro by-script; do
        printed=$("$CARGO_TARGET_DIR/debug/$program")
        if [[ $printed != "$1" ]]; then
            echo "FAILED: $2: $program printed '$printed', not '$1'" >&2
            exit 1
        fi
    done
    echo "ok: $2"
}

echo "==> cargo package"
# The builds below are the verification.
cargo package --quiet --allow-dirty --no-verify "${crates[@]/#/--package=}"
mkdir -p "$work/packaged/.cargo"
cd "$work/packaged"
echo '[patch.crates-io]' >.cargo/config.toml
for crate in "${crates[@]}"; do
    tar -xzf "$CARGO_TARGET_DIR/package/$crate-$version.crate"
    for file in README.md LICENSE-MIT LICENSE-APACHE; do
        cmp "$crate-$version/$file" "$checkout/$crate/$file"
    done
    echo "$crate = { path = \"$crate-$version\" }" >>.cargo/config.toml
done

write_user user "version = \"$version\""
expect read "the packaged crates"
sed 's/"minLength": 1/"minLength": 9/' "$checkout/examples/macro/user.json" >user.json
expect /name "an edit to a file that the schema refers to rebuilds"
cp "$checkout/examples/macro/user.json" root.json
expect read "an edit to the schema rebuilds"
for program in by-macro by-script; do
    printf '[package.metadata.schema-codegen]\npatch = "../patch.json"\n' >>"$program/Cargo.toml"
done
echo '{"properties": {"name": {"minLength": 9}}}' >patch.json
expect /name "a new table of options in Cargo.toml rebuilds"

cargo install --quiet --debug --path "../schema-codegen-$version" --features cli --root "$work"
"$work/bin/schema-codegen" generate root.json -o user.rs
grep -q 'pub enum UserRole' user.rs
echo "ok: the packaged program"

echo "==> a git URL"
mkdir "$work/$repository"
cd "$work/$repository"
tar -C "$checkout" --exclude=target --exclude=.git -cf - . | tar -xf -
git init --quiet
git add --all
git -c user.name=test -c user.email=test@example.com -c commit.gpgsign=false commit --quiet -m snapshot
write_user "$work/user" "git = \"file://$work/$repository\""
expect read "the crates through a git URL"
