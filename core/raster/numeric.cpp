#include "core/raster/numeric.h"

#include <cmath>
#include <numbers>

// fmod, frexp and ldexp are exact, so they are safe to take from libm.

namespace glreel {
namespace {

// Taylor series from the term of the given degree: 1 for the sine, 0 for the cosine.
double trigonometric_series(double radians, int degree) {
  double sum = 1;
  for (int n = degree + 20; n > degree; n -= 2) sum = 1 - sum * radians * radians / (n * (n - 1));
  return degree == 1 ? sum * radians : sum;
}

double logarithm(double value) {
  int exponent = 0;
  const double mantissa = std::frexp(value, &exponent);
  const double ratio = (mantissa - 1) / (mantissa + 1);
  double sum = 0;
  for (int n = 35; n > 0; n -= 2) sum = sum * ratio * ratio + 1.0 / n;
  return 2 * ratio * sum + exponent * std::numbers::ln2;
}

double exponential(double value) {
  const double bounded = clamp_to(value, -750.0, 750.0);
  const int twos = round_to_int(bounded / std::numbers::ln2);
  const double rest = bounded - twos * std::numbers::ln2;
  double sum = 1;
  for (int n = 16; n > 0; --n) sum = 1 + sum * rest / n;
  return std::ldexp(sum, twos);
}

}  // namespace

SineCosine sine_cosine_of_degrees(double degrees) {
  if (!std::isfinite(degrees)) return {0, 1};
  const double turn = std::fmod(degrees, 360.0);
  const int quarters = round_to_int(turn / 90);
  const double radians = (turn - 90.0 * quarters) * (std::numbers::pi / 180);
  const double sine = trigonometric_series(radians, 1);
  const double cosine = trigonometric_series(radians, 0);
  switch (quarters & 3) {
    case 0: return {sine, cosine};
    case 1: return {cosine, -sine};
    case 2: return {-sine, -cosine};
    default: return {-cosine, sine};
  }
}

double power(double base, double exponent) {
  if (exponent == 0 || base == 1) return 1;
  return base > 0 ? exponential(exponent * logarithm(base)) : 0;
}

double srgb_to_linear(double encoded) {
  return encoded <= 0.04045 ? encoded / 12.92 : power((encoded + 0.055) / 1.055, 2.4);
}

double linear_to_srgb(double linear) {
  return linear <= 0.0031308 ? linear * 12.92 : 1.055 * power(linear, 1 / 2.4) - 0.055;
}

}  // namespace glreel
