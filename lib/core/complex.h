/* Complex numbers in C's words, also for C++: CUDA device code, and derivatives. */
#ifndef RF_CORE_COMPLEX_H
#define RF_CORE_COMPLEX_H

#ifdef __CUDACC__
#include <cuda/std/complex>

#include "core/shared.h"

typedef cuda::std::complex<double> rf_complex;
#define I rf_complex(0, 1)
#define creal(z) cuda::std::real(z)
#define cimag(z) cuda::std::imag(z)
#define cabs(z) cuda::std::abs(z)

/* C lets whole numbers meet complex ones, and C++ does not. */
#define RF_WITH_INTEGERS(result, sign)                                                                       \
    RF_SHARED result operator sign(int a, rf_complex b) {                                                    \
        return (double)a sign b;                                                                             \
    }                                                                                                        \
    RF_SHARED result operator sign(rf_complex a, int b) {                                                    \
        return a sign(double) b;                                                                             \
    }
RF_WITH_INTEGERS(rf_complex, +)
RF_WITH_INTEGERS(rf_complex, -)
RF_WITH_INTEGERS(rf_complex, *)
RF_WITH_INTEGERS(rf_complex, /)
RF_WITH_INTEGERS(bool, ==)
#elif defined(__cplusplus)
typedef __complex__ double rf_complex;
#define I (rf_complex{0, 1})
#define creal(z) __builtin_creal(z)
#define cimag(z) __builtin_cimag(z)
#else
#include <complex.h>

typedef double complex rf_complex;
#endif

#endif
