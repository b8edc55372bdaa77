# Usage: awk -f restore.awk LEDGER THESIS > program.f
# Applies the ledger to Appendix C and lays each line out in fixed-form columns.
# Output line N is thesis line N, so compiler and coverage messages cite the thesis directly.
BEGIN { FS = "\t"; FIRST = 2346; LAST = 3119 }

function unquoted(text) { return substr(text, 2, length(text) - 2) }

function fail(why) {
    printf "restore: line %d: %s\n", FNR, why > "/dev/stderr"
    exit 1
}

function repaired(line, was, now,    at) {
    if (was ~ /^\^/) {
        was = substr(was, 2)
        if (index(line, was) != 1) fail("does not start with \"" was "\"")
        return now substr(line, length(was) + 1)
    }
    at = index(line, was)
    if (!at || index(substr(line, at + 1), was)) fail("\"" was "\" must stand exactly once")
    return substr(line, 1, at - 1) now substr(line, at + length(was))
}

function card(line,    label) {
    if (line ~ /^(C( |$)|```| *$)/) return "C"
    sub(/^ +/, "", line)
    if (line ~ /^&/) return "     " line
    if (match(line, /^[0-9]+ +/)) {
        label = line + 0
        line = substr(line, RLENGTH + 1)
    }
    return sprintf("%-6s%s", label, line)
}

NR == FNR {
    if (/^#/) next
    ends = split($1, range, "-")
    for (n = range[1] + 0; n <= range[ends] + 0; n++) {
        count[n]++
        scanned[n, count[n]] = unquoted($2)
        mended[n, count[n]] = unquoted($3)
    }
    next
}

FNR < FIRST { print "C"; next }

FNR <= LAST {
    line = $0
    for (k = 1; k <= count[FNR]; k++) line = repaired(line, scanned[FNR, k], mended[FNR, k])
    line = card(line)
    if (length(line) > 72) fail("runs past column 72")
    print line
}
