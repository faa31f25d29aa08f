#pragma once

#include <boost/multiprecision/cpp_bin_float.hpp>
#if __has_include(<quadmath.h>)
#include <boost/multiprecision/float128.hpp>
#endif

namespace selfforce {

/// IEEE quadruple precision, 33 digits. Build one from text, Quad("7.1"), never from a double.
#if __has_include(<quadmath.h>)
using Quad = boost::multiprecision::float128;
#else
using Quad = boost::multiprecision::cpp_bin_float_quad;
#endif

/// 50 decimal digits.
using Digits50 = boost::multiprecision::cpp_bin_float_50;

}  // namespace selfforce
