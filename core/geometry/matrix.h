// 4x4 matrices in OpenGL's column-major order.
#pragma once

#include <array>

#include "core/raster/numeric.h"

namespace glreel {

using Matrix = std::array<float, 16>;

inline constexpr Matrix identity_matrix{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};

Matrix multiply(const Matrix& left, const Matrix& right);
Vec4 transform(const Matrix& matrix, const Vec4& column);
Matrix transpose(const Matrix& matrix);
// A singular matrix gives the identity.
Matrix inverse(const Matrix& matrix);

}  // namespace glreel
