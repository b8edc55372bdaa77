# shellcheck shell=bash disable=SC2034
# Shared by the scripts in this folder: where things are, and how the original is compiled.
# "The original" is the 1992 Fortran program, and "the port" is bladeheat. A "golden" deck is a
# folder of golden/decks, which holds an input and the original's stored output for it.
set -euo pipefail

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
BUILD=$ROOT/legacy_fortran/build
PROBES=$ROOT/legacy_fortran/probes
THESIS=${THESIS:-$ROOT/../shared/sources/al-sayeh-1992.txt}
THESIS_SHA256=3f522533837360a2976d0eebff30a69d62f40711de0f0427cfc8e8ad720c527c
# Measurements and public files whose licences keep them out of this repository.
OUTSIDE_DATA=$ROOT/../shared/data/not-for-commit

FC=${FC:-gfortran}
REFERENCE_FLAGS=(-std=legacy -O2 -fno-automatic -finit-local-zero -ffp-contract=off)

# The restored source keeps the line numbers of the thesis text. These lines assign the ten
# constants that users edited.
CONSTANT_LINES=2348,2357
# The main program ends on this line, and the routines follow it.
MAIN_END=2626

# A constants file from the caller's environment would change every result.
unset BLADEHEAT_CONSTANTS

# ---- Running a script ----

die() {
    echo "${0##*/}: $*" >&2
    exit 2
}

# require COMMAND: stops with a message unless the command is installed.
require() {
    command -v "$1" > /dev/null || die "$1 is not installed"
}

# Makes a scratch folder, names it in $SCRATCH, and removes it on exit.
make_scratch() {
    SCRATCH=$(mktemp -d)
    trap 'rm -rf "$SCRATCH"' EXIT
}

# run_parts "KNOWN..." [CHOSEN]...: calls the function of each chosen part, or of every known
# part if none is chosen.
run_parts() {
    local known chosen=("${@:2}") part
    read -ra known <<< "$1"
    if [ ${#chosen[@]} -eq 0 ]; then
        chosen=("${known[@]}")
    fi
    for part in "${chosen[@]}"; do
        [[ " ${known[*]} " = *" $part "* ]] || die "no part is called $part; choose from: $1"
    done
    for part in "${chosen[@]}"; do
        "$part"
    done
}

# in_pairs COMMAND COUNT: runs the command on each number from 1 to COUNT, two at a time.
in_pairs() {
    local command=$1 count=$2 number background
    for ((number = 1; number <= count; number += 2)); do
        "$command" "$number" &
        background=$!
        if ((number < count)); then
            "$command" $((number + 1))
        fi
        wait "$background"
    done
}

# allow_difference COMMAND...: runs a bladeheat command whose exit status 1, "different", is an
# answer and not a failure.
allow_difference() {
    "$@" || [ $? -eq 1 ]
}

# Prints the time of day in microseconds.
microseconds() {
    echo "${EPOCHREALTIME/./}"
}

# Builds the release binary and names it in $BLADEHEAT, unless that variable names one already.
build_port() {
    if [ -z "${BLADEHEAT:-}" ]; then
        cargo build --quiet --release --locked --manifest-path "$ROOT/Cargo.toml"
        BLADEHEAT=${CARGO_TARGET_DIR:-$ROOT/target}/release/bladeheat
    fi
}

# ---- Editing the original ----

# with_constants [NAME=VALUE]... < program.f: makes the edit that users made before recompiling.
with_constants() {
    # The empty edit lets sed run when no constant is given.
    local edits=(-e '') setting
    for setting in "$@"; do
        edits+=(-e "${CONSTANT_LINES}s|^      ${setting%%=*}=.*|      $setting|")
    done
    sed "${edits[@]}"
}

# with_deck_constants DECK < program.f: prints the program with a golden deck's constants.
with_deck_constants() {
    local constants=()
    if [ -f "$1/constants" ]; then
        mapfile -t constants < "$1/constants"
    fi
    with_constants "${constants[@]}"
}

# random_recompilation SEED NUMBER FOLDER: writes a random deck into the folder, and prints nine
# random constants to go with it, one NAME=VALUE on each line.
random_recompilation() {
    awk -v seed="$1" -v run="$2" -v folder="$3" -f "$ROOT/tools/recompilation.awk"
}

# slightly_wrong SEED NUMBER VALUE: prints the value with a small error of random sign. The error
# is 0.1 % if NUMBER is odd, and between 0.1 and 1 % if it is even.
slightly_wrong() {
    awk -v state=$(($1 % 9973 * 1009 + $2)) -v is_odd=$(($2 % 2)) -v value="$3" 'BEGIN {
        # This is a linear congruential generator. Its first draws from neighbouring seeds are
        # alike, so only the last two are used.
        for (i = 0; i < 9; i++) {
            previous = state
            state = (state * 48271 + 11) % 2147483647
        }
        sign = previous % 2 ? 1 : -1
        tenths_of_a_percent = is_odd ? 1 : 10 ^ (state / 2147483647)
        printf "%.7E", value * (1 + sign * 0.001 * tenths_of_a_percent)
    }'
}

# ---- Compiling the original ----

# compile OUTPUT [SOURCE | FLAG]...: later flags override the reference flags.
compile() {
    "$FC" "${REFERENCE_FLAGS[@]}" -w -o "$@"
}

# build_variant VARIANT OUTPUT < program.f
# The variants f64, portable, fix-NAME and fix-all are the Fortran counterparts of --precision f64,
# --libm portable and --fix. The variants fma, x87, ofast and unoptimised only round differently,
# and reference is the reference build itself.
build_variant() {
    local variant=$1 output=$2 source=$2.f fixes=$ROOT/legacy_fortran/fixes
    case $variant in
    fix-all) sed -f <(cat "$fixes"/*.sed) ;;
    fix-*) sed -f "$fixes/${variant#fix-}.sed" ;;
    *) cat ;;
    esac > "$source"

    case $variant in
    f64) compile "$output" -fdefault-real-8 "$source" ;;
    portable) link_correctly_rounded "$output" "$source" ;;
    fma) compile "$output" -mfma -ffp-contract=fast "$source" ;;
    x87) compile "$output" -mfpmath=387 "$source" ;;
    ofast) compile "$output" -Ofast "$source" ;;
    unoptimised) compile "$output" -O0 "$source" ;;
    reference | fix-*) compile "$output" "$source" ;;
    *) die "no variant is called $variant" ;;
    esac
}

# link_correctly_rounded OUTPUT SOURCE: builds with correctly rounded maths functions in place of
# the C library's. Needs MPFR (Debian: libmpfr-dev).
link_correctly_rounded() {
    cc -O2 -fno-builtin -c -o "$1-libm.o" "$ROOT/legacy_fortran/correctly_rounded.c"
    compile "$1" "$2" "$1-libm.o" -lmpfr
}

# compile_with_flang OUTPUT SOURCE: flang refuses READIN's real subscript, so it is given the
# integer of the same value, which changes no result.
compile_with_flang() {
    local folder
    folder=$(mktemp -d -p "$SCRATCH")
    sed 's/XS(T)/XS(INT(T))/' "$2" > "$folder/flang.f"
    "${FLANG:-flang-new-19}" -O2 -fno-automatic -ffp-contract=off -o "$1" "$folder/flang.f"
}

# compile_for_wine OUTPUT SOURCE: builds with MinGW, and writes a script at OUTPUT that runs the
# build under Wine. It fails if either is missing.
compile_for_wine() {
    local folder
    folder=$(mktemp -d -p "$SCRATCH")
    command -v wine > /dev/null || return
    FC=x86_64-w64-mingw32-gfortran compile "$folder/old.exe" -static "$2" || return
    printf '#!/bin/sh\nexec wine "%s"\n' "$folder/old.exe" > "$1"
    chmod +x "$1"
}

# Starts a Wine server that stays for a minute. Without it, Wine starts a server for every run.
start_wine() {
    export WINEPREFIX=${WINEPREFIX:-$ROOT/target/wine} WINEDEBUG=-all
    mkdir -p "$WINEPREFIX"
    { wineserver --persistent=60 && wineboot; } 2> /dev/null || true
}

# ---- Running the original ----

# run_deck EXECUTABLE DECK FOLDER [SECONDS]: runs a golden deck in the empty FOLDER, and leaves
# there what the program wrote, and its exit status.
run_deck() {
    local executable=$1 deck=$2 folder=$3 seconds=${4:-20} status=0
    cp "$deck/N.OUT" "$deck/v1.OUT" "$folder"
    if [ -f "$deck/O.OUT.before" ]; then
        cp "$deck/O.OUT.before" "$folder/O.OUT"
    fi
    # A program that loops while it prints is stopped at 20 MB.
    (cd "$folder" && ulimit -f 20000 && timeout "$seconds" "$executable") > /dev/null 2>&1 ||
        status=$?
    echo "$status" > "$folder/status"
}

# Compiles the probes: drivers that call one routine of the original on a table of arguments.
compile_probes() {
    local part
    for part in probing tables gas solver probe; do
        compile "$BUILD/$part.o" -c -J "$BUILD" "$PROBES/$part.f90"
    done
}

# link_probe OUTPUT ROUTINES [FLAG]...: links the probes with the given build of the routines.
link_probe() {
    compile "$@" "$BUILD"/{probing,tables,gas,solver,probe}.o
}

# run_probes PROBE FOLDER: writes one table for each routine into FOLDER.
run_probes() {
    local probe=$1 folder=$2 table deck
    for table in tlook lagrng srchx pran critcl procom proper afquir afquir-tiny \
        dtfrmx dtfrmx-edges; do
        "$probe" "$table" "$folder/$table.txt"
    done
    for deck in c3x-149-suction doubled-stations descending-table out-of-order; do
        (cd "$ROOT/golden/decks/$deck" && "$probe" vloct "$folder/vloct-$deck.txt")
    done
}

# ---- Measured cases ----

# make_c3x_cases DATA: writes a case for each run of the C3X vane into $SCRATCH/RUN, and lists the
# case files in $CASES. The tables of run 149 are in the repository. Those of the other runs are
# taken from DATA/c3x-RUN, and a run is left out if that folder is missing.
make_c3x_cases() {
    local run psia kelvin inlet_mach exit_mach turbulence tables
    CASES=()
    while read -r run psia kelvin inlet_mach exit_mach turbulence; do
        tables=$1/c3x-$run
        if [ "$run" = 149 ]; then
            tables=$ROOT/examples/c3x-149
        fi
        [ -d "$tables" ] || continue

        mkdir "$SCRATCH/$run"
        cp "$tables"/*.csv "$SCRATCH/$run"
        # The case of run 149 is the template, and its values are replaced by those of this run.
        sed -e "s/35.58 psia/$psia psia/; s/795 K/$kelvin K/; s/6.5 %/$turbulence %/" \
            -e "s/= 0.17/= $inlet_mach/; s/= 0.92/= $exit_mach/" \
            "$ROOT/examples/c3x-149/case.toml" > "$SCRATCH/$run/case.toml"
        CASES+=("$SCRATCH/$run/case.toml")
    done << END
149 35.58 795 0.17 0.92 6.5
145 58.57 792 0.16 0.90 6.5
158 35.31 808 0.17 0.91 8.3
108 46.34 786 0.17 0.90 6.5
END
}
