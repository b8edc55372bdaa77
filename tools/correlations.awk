# Usage: awk -f correlations.awk
# Works out the values that the unit tests of the correlations expect, independently of the Rust.
# The equations are typed as chapter 4 of the thesis prints them, with Gauntner and Sucec's
# equation 19. Each line of output names a source file, and a value that its tests must hold.

function expect(value) { printf "src/predict/%s.rs %.7g\n", file, value }

function clamp(value, low, high) { return value < low ? low : value > high ? high : value }

# The turbulence at the edge of the layer, from that at the inlet and ρU over its inlet value.
function edge_turbulence(tu, ratio,    root) {
    root = sqrt(1 - ratio^-3)
    return tu * sqrt((1 + log(ratio^1.5 * (1 + root)) / root / ratio^3) / (2 * ratio))
}

# Three correlations for Re_θ at the onset of transition, at the turbulence tu and the pressure
# gradient parameter k.
function seyb(tu, k) {
    tu = clamp(tu, 0.015, 0.04)
    return 1000 / (1.2 + 70 * tu) + 10 * ((k + 0.09) / (0.0106 + 3.6 * tu))^2.62
}

function dunham(tu, k,    d) {
    d = 21 * k - 100 * tu
    if (d > 0.75) d = 0.75
    return (0.27 + 0.73 * exp(-80 * tu)) * (550 + 680 / (1 - d))
}

function abu_ghannam_shaw(tu, k,    f) {
    f = k < 0 ? 6.91 + 12.75 * k + 63.64 * k^2 : 6.91 + 2.48 * k - 12.27 * k^2
    return 163 + exp(f * (1 - tu / 0.0691))
}

function expect_onsets(tu, k) {
    expect(seyb(tu, k))
    expect(dunham(tu, k))
    expect(abu_ghannam_shaw(tu, k))
}

BEGIN {
    file = "edge/turbulence"
    expect(edge_turbulence(0.065, 1.2))
    expect(edge_turbulence(0.065, 3.5))
    # The production rate of turbulent spots where the flow speeds up, and where it slows down.
    expect(1.5 * 4^1.75 * 10^(-3227 * 1e-6^0.5985) / (1 + 0.58 * 0.8^0.6)^2)
    expect(1.5 * 2^1.75 * (474 * 2^-2.9)^(1 - exp(2e6 * -5e-7)))

    # The two models of the viscosity that free-stream turbulence adds to a laminar layer.
    file = "solver/integral/viscosity"
    expect(0.0164 * 1.1 * 2e-4 * 0.065 * 92)
    expect((0.167 + (0.26 * 250 / 44)^3) * 1.1 * 0.085 * 2e-4 * 0.04 * 92)

    # The onset of transition, on a flat plate and in a pressure gradient.
    file = "transition"
    expect(190 + exp(6.88 - 1.03 * 2))
    expect(((-1 + sqrt(1 + 132500 * 0.01^2)) / (39.2 * 0.01^2))^2)
    expect_onsets(0.005, 0.08)
    expect_onsets(0.03, -0.04)
    expect_onsets(0.06, 0.02)
    # The length of transition.
    expect(16.8 * 4e5^0.8)
    expect(0.0168 * 4e5^1.28)
    # The intermittency within it.
    expect(1 - exp(-4.65 * 0.4^2))
    expect(1 - exp(-4.65 * 0.4^3))
}
