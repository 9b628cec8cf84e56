#include "core/geometry/matrix.h"

#include <algorithm>

namespace glreel {

Vec4 transform(const Matrix& matrix, const Vec4& column) {
  Vec4 result;
  for (int row = 0; row < 4; ++row) {
    result[row] = matrix[row] * column[0] + matrix[4 + row] * column[1] +
                  matrix[8 + row] * column[2] + matrix[12 + row] * column[3];
  }
  return result;
}

Matrix multiply(const Matrix& left, const Matrix& right) {
  Matrix result;
  for (int at = 0; at < 16; at += 4) {
    const Vec4 column = transform(left, {right[at], right[at + 1], right[at + 2], right[at + 3]});
    std::copy(column.begin(), column.end(), result.begin() + at);
  }
  return result;
}

Matrix transpose(const Matrix& matrix) {
  Matrix result;
  for (int i = 0; i < 16; ++i) result[i] = matrix[i % 4 * 4 + i / 4];
  return result;
}

Matrix inverse(const Matrix& matrix) {
  const auto cofactor = [&](int row, int column) {
    const auto at = [&](int r, int c) -> double {
      return matrix[(c < column ? c : c + 1) * 4 + (r < row ? r : r + 1)];
    };
    const double minor = at(0, 0) * (at(1, 1) * at(2, 2) - at(1, 2) * at(2, 1)) -
                         at(0, 1) * (at(1, 0) * at(2, 2) - at(1, 2) * at(2, 0)) +
                         at(0, 2) * (at(1, 0) * at(2, 1) - at(1, 1) * at(2, 0));
    return (row + column) % 2 == 0 ? minor : -minor;
  };
  double determinant = 0;
  for (int row = 0; row < 4; ++row) determinant += matrix[row] * cofactor(row, 0);
  if (determinant == 0) return identity_matrix;
  Matrix result;
  for (int i = 0; i < 16; ++i) result[i] = static_cast<float>(cofactor(i / 4, i % 4) / determinant);
  return result;
}

}  // namespace glreel
