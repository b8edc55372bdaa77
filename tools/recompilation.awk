# Usage: awk -v seed=S -v run=N -v folder=DIR -f recompilation.awk
# Imitates one user's run. It writes a random deck into the folder, and prints the nine constants as
# that user might have typed them into the source.

# Park and Miller's generator, since rand() differs from one awk to the next.
function random() {
    state = (state * 48271) % 2147483647
    return state / 2147483647
}

function uniform(low, high) { return low + (high - low) * random() }

function log_uniform(low, high) { return low * exp(log(high / low) * random()) }

# Picks one of the words in `choices`.
function pick(choices,    words) { return words[1 + int(random() * split(choices, words, " "))] }

# Rounds a value to some significant digits, and keeps the decimal point that makes it a REAL.
function literal(value, digits,    text) {
    text = sprintf("%.10g", sprintf("%." (digits - 1) "e", value))
    return text ~ /[.e]/ ? text : text "."
}

function assign(name, text) { print name "=" text }

# Prints the assignment of a value, with one of the given numbers of digits. About one value in five
# is instead typed in another unit, followed by one of the conversions, such as "/12.".
function assign_rounded(name, value, digits, conversions,    conversion, operand) {
    if (random() > 0.2) {
        assign(name, literal(value, pick(digits)))
        return
    }
    conversion = pick(conversions)
    operand = substr(conversion, 2) + 0
    if (conversion ~ /^\//) value *= operand
    else if (conversion ~ /^\*/) value /= operand
    else value -= operand
    assign(name, literal(value, pick("3 4 4 5")) conversion)
}

# Writes a suction side with a peak on the way, or a pressure side that speeds up to the end.
function write_deck(chord, peak_speed,    points, arc, rise_length, slope, noise, i, s, speed) {
    points = 8 + int(30 * random())
    arc = 12 * chord * uniform(0.9, 1.3)
    rise_length = uniform(0.04, 0.25)
    slope = random() < 0.35 ? uniform(1, 4) : uniform(-0.35, 0.1)
    noise = pick("0 0 0.003 0.02")

    printf "%3d\n", points > (folder "/N.OUT")
    for (i = 0; i < points; i++) {
        s = (i / (points - 1)) ^ 1.4
        speed = peak_speed * s / sqrt(s * s + rise_length * rise_length) * (1 + slope * s)
        if (slope > 0) speed /= 1 + slope
        printf "%9.5f %8.2f\n", arc * s, speed * (1 + noise * uniform(-1, 1)) > (folder "/v1.OUT")
    }
}

BEGIN {
    # The first draws from neighbouring seeds are alike, so they are thrown away.
    state = (seed * 1000003 + run * 7919) % 2147483646 + 1
    for (i = 0; i < 20; i++) random()

    # The units are the program's: feet, degrees Rankine, psia and ft/s.
    chord = log_uniform(0.1, 1.2)
    temperature = random() < 0.25 ? uniform(520, 800) : uniform(800, 3400)
    gamma = pick("1.4 1.33 1.35 1.28 1.333 1.32 1.29 1.375 1.3142")
    # 1716 is the gas constant of air, in ft²/(s²·°R).
    critical_speed = sqrt(2 * gamma / (gamma + 1) * 1716 * temperature)
    peak_speed = critical_speed * (random() < 0.15 ? uniform(0.08, 0.4) : uniform(0.4, 1.2))

    to_feet = "/12. /30.48 /0.3048 /304.8 *3.281 *3.28084"
    assign_rounded("ALENTH", chord, "2 3 4 4 5", to_feet)
    assign_rounded("TTZERO", temperature, "3 4 4 5", "*1.8 +459.67")
    assign_rounded("PTZERO", log_uniform(14.7, 300), "3 4 4 5", "/6.895 *14.696 *14.5038 +14.7")
    assign("AK", gamma)
    if (random() < 0.2) assign("UCRIT", "SQRT(2.*" gamma "/(" gamma "+1.)*1716.*TTZERO)")
    else assign_rounded("UCRIT", critical_speed, "4 5 6 6", "/0.3048 *3.281")
    assign_rounded("UIN", peak_speed * uniform(0.12, 0.6), "2 3 3 4 5", "/0.3048 *3.281 *3.28084")
    assign_rounded("DIA", chord * uniform(0.04, 0.2), "2 3 3 4", to_feet)
    assign("DX", pick("5.E-6 2.E-5 2.5E-5 4.E-6 5.E-5 1.5E-5 8.E-6 1.E-4 1.E-4/12. 0.001/30.48"))
    assign("PRINT", pick("5.E-3 0.02 0.004 0.025 0.015 2.5E-3 0.0125 0.008 0.1/12. 0.5/30.48"))

    write_deck(chord, peak_speed)
}
