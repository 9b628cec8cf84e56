#include <cmath>

#include "core/gl/transform_calls.h"

namespace glreel::gl {
namespace {

MatrixStack& current_stack(Context& context) {
  Matrices& matrices = context.state().matrices;
  switch (context.attributes().transform.matrix_mode) {
    case GL_MODELVIEW: return matrices.modelview;
    case GL_PROJECTION: return matrices.projection;
    default: return matrices.texture[context.active_unit()].stack;
  }
}

void set_current_matrix(Context& context, const Matrix& matrix) {
  const bool is_texture = context.attributes().transform.matrix_mode == GL_TEXTURE;
  context.change(current_stack(context).back(), matrix,
                 is_texture ? dirty::tex_coords : dirty::transform);
}

void multiply_current_matrix(Context& context, const Matrix& matrix) {
  set_current_matrix(context, multiply(current_stack(context).back(), matrix));
}

Matrix matrix_of(const Values& elements) {
  Matrix matrix;
  for (std::size_t at = 0; at < matrix.size(); ++at) matrix[at] = elements.real(at);
  return matrix;
}

Matrix from_rows(const Four<Four<double>>& rows) {
  Matrix matrix;
  for (std::size_t at = 0; at < matrix.size(); ++at)
    matrix[at] = static_cast<float>(rows[at % 4][at / 4]);
  return matrix;
}

}  // namespace

void matrix_mode(Context& context, GLenum mode) {
  if (!is_one_of(mode, {GL_MODELVIEW, GL_PROJECTION, GL_TEXTURE})) {
    return context.error(GL_INVALID_ENUM, "no such matrix mode");
  }
  context.attributes().transform.matrix_mode = mode;
}

void push_matrix(Context& context) {
  MatrixStack& stack = current_stack(context);
  if (stack.size() == max_matrix_stack_depth)
    return context.error(GL_STACK_OVERFLOW, "the matrix stack is full");
  stack.push_back(stack.back());
}

void pop_matrix(Context& context) {
  MatrixStack& stack = current_stack(context);
  if (stack.size() == 1) return context.error(GL_STACK_UNDERFLOW, "no matrix was pushed");
  set_current_matrix(context, stack[stack.size() - 2]);
  stack.pop_back();
}

void load_identity(Context& context) { set_current_matrix(context, identity_matrix); }

void load_matrix(Context& context, const Values& elements) {
  set_current_matrix(context, matrix_of(elements));
}

void load_transpose_matrix(Context& context, const Values& elements) {
  set_current_matrix(context, transpose(matrix_of(elements)));
}

void mult_matrix(Context& context, const Values& elements) {
  multiply_current_matrix(context, matrix_of(elements));
}

void mult_transpose_matrix(Context& context, const Values& elements) {
  multiply_current_matrix(context, transpose(matrix_of(elements)));
}

void translate(Context& context, const Vec4& offset) {
  Matrix matrix = identity_matrix;
  for (int axis = 0; axis < 3; ++axis) matrix[12 + axis] = offset[axis];
  multiply_current_matrix(context, matrix);
}

void scale(Context& context, const Vec4& factors) {
  Matrix matrix = identity_matrix;
  for (int axis = 0; axis < 3; ++axis) matrix[5 * axis] = factors[axis];
  multiply_current_matrix(context, matrix);
}

// An axis of no length leaves the matrix as it is.
void rotate(Context& context, double degrees, double x, double y, double z) {
  const double length = std::sqrt(x * x + y * y + z * z);
  if (length == 0) return;
  x /= length;
  y /= length;
  z /= length;
  const auto [s, c] = sine_cosine_of_degrees(degrees);
  const double t = 1 - c;
  multiply_current_matrix(context,
                          from_rows({{{x * x * t + c, x * y * t - z * s, x * z * t + y * s, 0},
                                      {y * x * t + z * s, y * y * t + c, y * z * t - x * s, 0},
                                      {z * x * t - y * s, z * y * t + x * s, z * z * t + c, 0},
                                      {0, 0, 0, 1}}}));
}

void frustum(Context& context, double left, double right, double bottom, double top, double near,
             double far) {
  if (near <= 0 || far <= 0)
    return context.error(GL_INVALID_VALUE, "a plane is not in front of the eye");
  if (left == right || bottom == top || near == far)
    return context.error(GL_INVALID_VALUE, "the volume is flat");
  const double width = right - left, height = top - bottom, depth = far - near;
  multiply_current_matrix(context,
                          from_rows({{{2 * near / width, 0, (right + left) / width, 0},
                                      {0, 2 * near / height, (top + bottom) / height, 0},
                                      {0, 0, -(far + near) / depth, -2 * far * near / depth},
                                      {0, 0, -1, 0}}}));
}

void ortho(Context& context, double left, double right, double bottom, double top, double near,
           double far) {
  if (left == right || bottom == top || near == far)
    return context.error(GL_INVALID_VALUE, "the volume is flat");
  const double width = right - left, height = top - bottom, depth = far - near;
  multiply_current_matrix(context, from_rows({{{2 / width, 0, 0, -(right + left) / width},
                                               {0, 2 / height, 0, -(top + bottom) / height},
                                               {0, 0, -2 / depth, -(far + near) / depth},
                                               {0, 0, 0, 1}}}));
}

}  // namespace glreel::gl
