/* Correctly rounded powf and logf, to link ahead of the C library's. They rest on MPFR, and share
   nothing with the Rust crate behind --libm portable. */
#include <math.h>
#include <mpfr.h>

/* A double result is good to far better than 1e-13, so unless it lies that close to the midpoint
   of two floats, rounding it is already correct. This spares nearly every call to MPFR. */
static int rounds_safely(double result) {
    return isnan(result) || (float)(result * (1 - 1e-13)) == (float)(result * (1 + 1e-13));
}

/* 256 bits hold every exact tie, and leave no doubt about the rest. */
float powf(float x, float y) {
    double quick = pow(x, y);
    if (rounds_safely(quick)) return (float)quick;
    MPFR_DECL_INIT(result, 256);
    MPFR_DECL_INIT(exponent, 24);
    mpfr_set_flt(result, x, MPFR_RNDN);
    mpfr_set_flt(exponent, y, MPFR_RNDN);
    mpfr_pow(result, result, exponent, MPFR_RNDN);
    return mpfr_get_flt(result, MPFR_RNDN);
}

float logf(float x) {
    double quick = log(x);
    if (rounds_safely(quick)) return (float)quick;
    MPFR_DECL_INIT(result, 256);
    mpfr_set_flt(result, x, MPFR_RNDN);
    mpfr_log(result, result, MPFR_RNDN);
    return mpfr_get_flt(result, MPFR_RNDN);
}
