# Usage: awk -v seed=S -v run=N -v folder=DIR -f recompilation.awk
# One user's run: writes a deck into the folder, and prints the nine constants as that user typed them.

# Park and Miller's generator, since rand() differs from one awk to the next.
function random() { state = (state * 48271) % 2147483647; return state / 2147483647 }
function between(low, high) { return low + (high - low) * random() }
function spread(low, high) { return low * exp(log(high / low) * random()) }
function pick(choices,    list) { return list[1 + int(random() * split(choices, list, " "))] }

# A value to some significant digits, with the decimal point that makes it a REAL.
function typed(value, digits,    text) {
    text = sprintf("%.10g", sprintf("%." (digits - 1) "e", value))
    return text ~ /[.e]/ ? text : text "."
}

# About one value in five is converted from another unit in the source.
function constant(name, value, digits, conversions,    conversion, factor) {
    if (random() > 0.2) return print_line(name, typed(value, pick(digits)))
    conversion = pick(conversions)
    factor = substr(conversion, 2) + 0
    value = conversion ~ /^\// ? value * factor : conversion ~ /^\*/ ? value / factor : value - factor
    return print_line(name, typed(value, pick("3 4 4 5")) conversion)
}

function print_line(name, text) { print name "=" text }

BEGIN {
    state = (seed * 1000003 + run * 7919) % 2147483646 + 1
    for (i = 0; i < 20; i++) random()

    chord = spread(0.1, 1.2)
    total = random() < 0.25 ? between(520, 800) : between(800, 3400)
    gamma = pick("1.4 1.33 1.35 1.28 1.333 1.32 1.29 1.375 1.3142")
    critical = sqrt(2 * gamma / (gamma + 1) * 1716 * total)
    peak = critical * (random() < 0.15 ? between(0.08, 0.4) : between(0.4, 1.2))
    feet = "/12. /30.48 /0.3048 /304.8 *3.281 *3.28084"
    constant("ALENTH", chord, "2 3 4 4 5", feet)
    constant("TTZERO", total, "3 4 4 5", "*1.8 +459.67")
    constant("PTZERO", spread(14.7, 300), "3 4 4 5", "/6.895 *14.696 *14.5038 +14.7")
    print_line("AK", gamma)
    if (random() < 0.2) ucrit = "SQRT(2.*" gamma "/(" gamma "+1.)*1716.*TTZERO)"
    if (ucrit) print_line("UCRIT", ucrit); else constant("UCRIT", critical, "4 5 6 6", "/0.3048 *3.281")
    constant("UIN", peak * between(0.12, 0.6), "2 3 3 4 5", "/0.3048 *3.281 *3.28084")
    constant("DIA", chord * between(0.04, 0.2), "2 3 3 4", feet)
    print_line("DX", pick("5.E-6 2.E-5 2.5E-5 4.E-6 5.E-5 1.5E-5 8.E-6 1.E-4 1.E-4/12. 0.001/30.48"))
    print_line("PRINT", pick("5.E-3 0.02 0.004 0.025 0.015 2.5E-3 0.0125 0.008 0.1/12. 0.5/30.48"))

    # A suction side with its peak on the way, or a pressure side that speeds up to the end.
    points = 8 + int(30 * random())
    arc = 12 * chord * between(0.9, 1.3)
    nose = between(0.04, 0.25)
    slope = random() < 0.35 ? between(1, 4) : between(-0.35, 0.1)
    noise = pick("0 0 0.003 0.02")
    printf "%3d\n", points > (folder "/N.OUT")
    for (i = 0; i < points; i++) {
        s = (i / (points - 1)) ^ 1.4
        u = peak * s / sqrt(s * s + nose * nose) * (1 + slope * s) / (slope > 0 ? 1 + slope : 1)
        printf "%9.5f %8.2f\n", arc * s, u * (1 + noise * between(-1, 1)) > (folder "/v1.OUT")
    }
}
