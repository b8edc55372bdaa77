# shellcheck shell=bash disable=SC2034
# Shared by the scripts in this folder: where things are, and how the original is compiled.
set -euo pipefail

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
BUILD=$ROOT/legacy_fortran/build
PROBES=$ROOT/legacy_fortran/probes
THESIS=${THESIS:-$ROOT/../shared/sources/al-sayeh-1992.txt}
THESIS_SHA256=3f522533837360a2976d0eebff30a69d62f40711de0f0427cfc8e8ad720c527c
# The tools name their own constants.
unset BLADEHEAT_CONSTANTS
FC=${FC:-gfortran}
REFERENCE_FLAGS=(-std=legacy -O2 -fno-automatic -finit-local-zero -ffp-contract=off)
# The main program ends on this line of the thesis text; the routines follow it.
MAIN_END=2626

die() {
    echo "${0##*/}: $*" >&2
    exit 2
}

# A scratch folder in $SCRATCH, removed on exit.
make_scratch() {
    SCRATCH=$(mktemp -d)
    trap 'rm -rf "$SCRATCH"' EXIT
}

# compile OUTPUT [SOURCE | FLAG]...: later flags override the reference flags.
compile() {
    "$FC" "${REFERENCE_FLAGS[@]}" -w -o "$@"
}

compile_probes() {
    local part
    for part in probing tables gas solver probe; do
        compile "$BUILD/$part.o" -c -J "$BUILD" "$PROBES/$part.f90"
    done
}

# link_probe OUTPUT ROUTINES [FLAG]...
link_probe() {
    compile "$@" "$BUILD"/{probing,tables,gas,solver,probe}.o
}

# run_probes PROBE FOLDER: writes one table for each routine into FOLDER.
run_probes() {
    local table deck
    for table in tlook lagrng srchx pran critcl procom proper afquir afquir-tiny dtfrmx dtfrmx-edges; do
        "$1" "$table" "$2/$table.txt"
    done
    for deck in c3x-149-suction doubled-stations descending-table out-of-order; do
        (cd "$ROOT/golden/decks/$deck" && "$1" vloct "$2/vloct-$deck.txt")
    done
}

# with_constants [NAME=VALUE]... < program.f: the edit that users made before recompiling.
with_constants() {
    local edits=(-e '') setting
    for setting in "$@"; do
        edits+=(-e "2348,2357s|^      ${setting%%=*}=.*|      $setting|")
    done
    sed "${edits[@]}"
}

# off_by_a_little SEED NUMBER VALUE: the value, off by 0.1 % if NUMBER is odd and by up to 1 % if not, either way.
off_by_a_little() {
    awk -v state=$(($1 % 9973 * 1009 + $2)) -v odd=$(($2 % 2)) -v value="$3" 'BEGIN {
        for (i = 0; i < 9; i++) { last = state; state = (state * 48271 + 11) % 2147483647 }
        printf "%.7E", value * (1 + (last % 2 ? 1 : -1) * 0.001 * (odd ? 1 : 10 ^ (state / 2147483647))) }'
}

# in_pairs COMMAND COUNT: runs the command on each number from 1 to COUNT, two at a time.
in_pairs() {
    local number other
    for ((number = 1; number <= $2; number += 2)); do
        "$1" "$number" &
        other=$!
        ((number == $2)) || "$1" $((number + 1))
        wait "$other"
    done
}

# Builds the release binary and names it in $BLADEHEAT, unless that names one already.
build_port() {
    [ -z "${BLADEHEAT:-}" ] || return 0
    cargo build --quiet --release --locked --manifest-path "$ROOT/Cargo.toml"
    BLADEHEAT=${CARGO_TARGET_DIR:-$ROOT/target}/release/bladeheat
}

# run_deck EXECUTABLE DECK FOLDER [SECONDS]: runs a golden deck in the empty FOLDER, and leaves
# there what the program wrote, and its exit status.
run_deck() {
    local status=0
    cp "$2/N.OUT" "$2/v1.OUT" "$3"
    [ ! -f "$2/O.OUT.before" ] || cp "$2/O.OUT.before" "$3/O.OUT"
    (cd "$3" && ulimit -f 20000 && timeout "${4:-20}" "$1") > /dev/null 2>&1 || status=$?
    echo "$status" > "$3/status"
}

# deck_source DECK < program.f: the program with that golden deck's constants.
deck_source() {
    local constants=()
    [ ! -f "$1/constants" ] || mapfile -t constants < "$1/constants"
    with_constants "${constants[@]}"
}

# build_variant VARIANT OUTPUT < program.f, where VARIANT is f64, portable, fix-NAME or fix-all:
# the Fortran counterpart of --precision f64, --libm portable and --fix. fma, x87 and ofast are builds
# that only round differently.
build_variant() {
    local mends=$ROOT/legacy_fortran/mends
    case $1 in
    f64) cat > "$2.f" && compile "$2" -fdefault-real-8 "$2.f" ;;
    portable) cat > "$2.f" && link_correctly_rounded "$2" "$2.f" ;;
    fma) cat > "$2.f" && compile "$2" -mfma -ffp-contract=fast "$2.f" ;;
    x87) cat > "$2.f" && compile "$2" -mfpmath=387 "$2.f" ;;
    ofast) cat > "$2.f" && compile "$2" -Ofast "$2.f" ;;
    fix-all) sed -f <(cat "$mends"/*.sed) > "$2.f" && compile "$2" "$2.f" ;;
    fix-*) sed -f "$mends/${1#fix-}.sed" > "$2.f" && compile "$2" "$2.f" ;;
    esac
}

# link_correctly_rounded OUTPUT SOURCE. Needs MPFR (Debian: libmpfr-dev).
link_correctly_rounded() {
    cc -O2 -fno-builtin -c -o "$1-libm.o" "$ROOT/legacy_fortran/correctly_rounded.c"
    compile "$1" "$2" "$1-libm.o" -lmpfr
}

# compile_with_flang OUTPUT SOURCE. flang refuses READIN's real subscript; the integer of the same
# value changes no result.
compile_with_flang() {
    local folder
    folder=$(mktemp -d -p "$SCRATCH")
    sed 's/XS(T)/XS(INT(T))/' "$2" > "$folder/flang.f"
    "${FLANG:-flang-new-19}" -O2 -fno-automatic -ffp-contract=off -o "$1" "$folder/flang.f"
}

# compile_for_wine OUTPUT SOURCE: MinGW's build, and a script at OUTPUT that runs it under Wine.
compile_for_wine() {
    local folder
    folder=$(mktemp -d -p "$SCRATCH")
    command -v wine > /dev/null && FC=x86_64-w64-mingw32-gfortran compile "$folder/old.exe" -static "$2" || return
    printf '#!/bin/sh\nexec wine "%s"\n' "$folder/old.exe" > "$1"
    chmod +x "$1"
}

# c3x_cases DATA: puts a case for each run of the C3X vane in $SCRATCH/RUN, and names them in $CASES. Run 149 is in
# the repository, and the others are taken from DATA/c3x-RUN if that is there.
c3x_cases() {
    local run pressure temperature inlet exit turbulence tables
    CASES=()
    while read -r run pressure temperature inlet exit turbulence; do
        tables=$1/c3x-$run
        [ "$run" != 149 ] || tables=$ROOT/examples/c3x-149
        [ -d "$tables" ] || continue
        mkdir "$SCRATCH/$run"
        cp "$tables"/*.csv "$SCRATCH/$run"
        sed "s/35.58 psia/$pressure psia/; s/795 K/$temperature K/; s/= 0.17/= $inlet/; s/= 0.92/= $exit/; s/6.5 %/$turbulence %/" \
            "$ROOT/examples/c3x-149/case.toml" > "$SCRATCH/$run/case.toml"
        CASES+=("$SCRATCH/$run/case.toml")
    done << END
149 35.58 795 0.17 0.92 6.5
145 58.57 792 0.16 0.90 6.5
158 35.31 808 0.17 0.91 8.3
108 46.34 786 0.17 0.90 6.5
END
}
