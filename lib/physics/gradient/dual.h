/* Dual numbers: a value that carries its derivatives through every operation, by the chain rule. This is
 * forward automatic differentiation. It is C++, since only there can a type of ours take the place of
 * `double`. */
#ifndef RF_PHYSICS_GRADIENT_DUAL_H
#define RF_PHYSICS_GRADIENT_DUAL_H

#include <math.h>
#include <type_traits>

namespace dual {

enum { LANES = 7 }; /* the inputs that are followed at once */

struct real {
    double value, slope[LANES];
    real() = default;
    template <typename plain, typename = std::enable_if_t<std::is_arithmetic_v<plain>>>
    constexpr real(plain constant) : value((double)constant), slope{} {
    }
    explicit operator int() const {
        return (int)value;
    }
    explicit operator size_t() const {
        return (size_t)value;
    }
};

/* A function's value, and its derivative with respect to each argument. */
static inline real chain(double value, double rate, const real &x) {
    real y;
    y.value = value;
    for (int i = 0; i < LANES; i++) y.slope[i] = rate * x.slope[i];
    return y;
}

static inline real chain(double value, double by_a, const real &a, double by_b, const real &b) {
    real y;
    y.value = value;
    for (int i = 0; i < LANES; i++) y.slope[i] = by_a * a.slope[i] + by_b * b.slope[i];
    return y;
}

static inline real input(double value, int lane) {
    real x = value;
    x.slope[lane] = 1;
    return x;
}

/* Equal numbers have equal derivatives too, so that no short cut for a special value loses them. */
static inline bool operator==(const real &a, const real &b) {
    bool is_same = a.value == b.value;
    for (int i = 0; i < LANES; i++) is_same &= a.slope[i] == b.slope[i];
    return is_same;
}

/* clang-format off */
static inline bool operator!=(const real &a, const real &b) { return !(a == b); }
static inline bool operator<(const real &a, const real &b) { return a.value < b.value; }
static inline bool operator>(const real &a, const real &b) { return a.value > b.value; }
static inline bool operator<=(const real &a, const real &b) { return a.value <= b.value; }
static inline bool operator>=(const real &a, const real &b) { return a.value >= b.value; }

static inline real operator-(const real &x) { return chain(-x.value, -1, x); }
static inline real operator+(const real &a, const real &b) { return chain(a.value + b.value, 1, a, 1, b); }
static inline real operator-(const real &a, const real &b) { return chain(a.value - b.value, 1, a, -1, b); }
static inline real operator*(const real &a, const real &b) { return chain(a.value * b.value, b.value, a, a.value, b); }
static inline real operator/(const real &a, const real &b) {
    const double ratio = a.value / b.value;
    return chain(ratio, 1 / b.value, a, -ratio / b.value, b);
}

/* At a kink, each takes one side. Where a derivative is infinite, it is taken as 0. */
static inline double inverse(double x) { return x == 0 ? 0 : 1 / x; }
static inline real fabs(const real &x) { return signbit(x.value) ? -x : x; }
static inline real copysign(const real &x, const real &sign) { return signbit(sign.value) ? -fabs(x) : fabs(x); }
static inline real fmin(const real &a, const real &b) { return b < a || isnan(a.value) ? b : a; }
static inline real fmax(const real &a, const real &b) { return b > a || isnan(a.value) ? b : a; }
static inline real floor(const real &x) { return ::floor(x.value); }
static inline real remainder(const real &x, double period) { return chain(::remainder(x.value, period), 1, x); }
static inline real ldexp(const real &x, int exponent) { return x * ::ldexp(1, exponent); }
static inline real sqrt(const real &x) { const double y = ::sqrt(x.value); return chain(y, inverse(2 * y), x); }
static inline real cbrt(const real &x) { const double y = ::cbrt(x.value); return chain(y, inverse(3 * y * y), x); }
static inline real hypot(const real &a, const real &b) { return sqrt(a * a + b * b); }
static inline real exp(const real &x) { const double y = ::exp(x.value); return chain(y, y, x); }
static inline real log(const real &x) { return chain(::log(x.value), inverse(x.value), x); }
static inline real log10(const real &x) { return log(x) / M_LN10; }
static inline real sin(const real &x) { return chain(::sin(x.value), ::cos(x.value), x); }
static inline real cos(const real &x) { return chain(::cos(x.value), -::sin(x.value), x); }
static inline real tan(const real &x) { const double y = ::tan(x.value); return chain(y, 1 + y * y, x); }
static inline real acos(const real &x) { return chain(::acos(x.value), -inverse(::sqrt(1 - x.value * x.value)), x); }
static inline real atan2(const real &y, const real &x) {
    const double scale = inverse(x.value * x.value + y.value * y.value);
    return chain(::atan2(y.value, x.value), x.value * scale, y, -y.value * scale, x);
}
static inline real pow(const real &x, const real &n) {
    const double y = ::pow(x.value, n.value);
    return chain(y, x.value == 0 ? n.value == 1 : n.value * y / x.value, x, x.value > 0 ? y * ::log(x.value) : 0, n);
}

struct complex {
    real re, im;
    complex() = default;
    constexpr complex(const real &real_part, const real &imaginary_part = 0) : re(real_part), im(imaginary_part) {}
    constexpr complex(double constant) : re(constant), im(0) {}
};

static inline complex operator-(const complex &z) { return {-z.re, -z.im}; }
static inline complex operator+(const complex &a, const complex &b) { return {a.re + b.re, a.im + b.im}; }
static inline complex operator-(const complex &a, const complex &b) { return {a.re - b.re, a.im - b.im}; }
static inline complex operator*(const complex &a, const complex &b) { return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re}; }
static inline complex operator*(const real &a, const complex &z) { return {a * z.re, a * z.im}; }
static inline complex operator*(const complex &z, const real &a) { return a * z; }
static inline complex operator/(const complex &a, const complex &b) { return a * complex(b.re, -b.im) * (real(1) / (b.re * b.re + b.im * b.im)); }
static inline bool operator==(const complex &a, const complex &b) { return a.re == b.re && a.im == b.im; }

/* A plain number beside either is a constant. */
#define RF_DUAL_OPERATOR(sign)                                                                             \
    static inline real operator sign(double a, const real &b) { return real(a) sign b; }                   \
    static inline real operator sign(const real &a, double b) { return a sign real(b); }                   \
    static inline complex operator sign(double a, const complex &b) { return real(a) sign b; }             \
    static inline complex operator sign(const complex &a, double b) { return a sign real(b); }             \
    static inline real &operator sign##=(real &a, const real &b) { return a = a sign b; }                  \
    static inline complex &operator sign##=(complex &a, const complex &b) { return a = a sign b; }
RF_DUAL_OPERATOR(+)
RF_DUAL_OPERATOR(-)
RF_DUAL_OPERATOR(*)
RF_DUAL_OPERATOR(/)
static inline bool operator==(const real &a, double b) { return a == real(b); }
/* clang-format on */

} // namespace dual

#endif
