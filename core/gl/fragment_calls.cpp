#include "core/gl/fragment_calls.h"

#include "core/gl/image_hooks.h"
#include "core/gl/translate.h"

namespace glreel::gl {
namespace {

bool check_comparison(Context& context, GLenum function) {
  return (function >= GL_NEVER && function <= GL_ALWAYS) ||
         context.error<bool>(GL_INVALID_ENUM, "no such comparison");
}

}  // namespace

void scissor(Context& context, GLint x, GLint y, GLsizei width, GLsizei height) {
  if (width < 0 || height < 0) return context.error(GL_INVALID_VALUE, "the size is negative");
  context.change(context.attributes().scissor.box, {x, y, width, height}, dirty::fragment);
}

void sample_coverage(Context& context, float value, bool invert) {
  context.attributes().multisample.coverage_value = clamp01(value);
  context.attributes().multisample.coverage_invert = invert;
}

void alpha_func(Context& context, GLenum function, float reference) {
  if (!check_comparison(context, function)) return;
  ColorGroup& color = context.attributes().color;
  context.change(color.alpha_function, function, dirty::fragment);
  context.change(color.alpha_reference, clamp01(reference), dirty::fragment);
}

void stencil_func(Context& context, GLenum function, GLint reference, GLuint mask) {
  if (!check_comparison(context, function)) return;
  StencilGroup& stencil = context.attributes().stencil;
  context.change(stencil.function, function, dirty::fragment);
  context.change(stencil.reference, reference, dirty::fragment);
  context.change(stencil.value_mask, mask, dirty::fragment);
}

void stencil_op(Context& context, GLenum fail, GLenum depth_fail, GLenum depth_pass) {
  if (!stencil_op_of(fail) || !stencil_op_of(depth_fail) || !stencil_op_of(depth_pass)) {
    return context.error(GL_INVALID_ENUM, "no such stencil operation");
  }
  StencilGroup& stencil = context.attributes().stencil;
  context.change(stencil.fail, fail, dirty::fragment);
  context.change(stencil.depth_fail, depth_fail, dirty::fragment);
  context.change(stencil.depth_pass, depth_pass, dirty::fragment);
}

void depth_func(Context& context, GLenum function) {
  if (!check_comparison(context, function)) return;
  context.change(context.attributes().depth.function, function, dirty::fragment);
}

void blend_func(Context& context, GLenum source, GLenum destination) {
  blend_func_separate(context, source, destination, source, destination);
}

void blend_func_separate(Context& context, GLenum source_rgb, GLenum destination_rgb,
                         GLenum source_alpha, GLenum destination_alpha) {
  for (const GLenum factor : {source_rgb, destination_rgb, source_alpha, destination_alpha}) {
    if (!blend_factor_of(factor)) return context.error(GL_INVALID_ENUM, "no such blend factor");
  }
  if (is_one_of(GL_SRC_ALPHA_SATURATE, {destination_rgb, destination_alpha})) {
    return context.error(GL_INVALID_ENUM, "GL_SRC_ALPHA_SATURATE is only a source factor");
  }
  ColorGroup& color = context.attributes().color;
  context.change(color.blend_src_rgb, source_rgb, dirty::fragment);
  context.change(color.blend_dst_rgb, destination_rgb, dirty::fragment);
  context.change(color.blend_src_alpha, source_alpha, dirty::fragment);
  context.change(color.blend_dst_alpha, destination_alpha, dirty::fragment);
}

void blend_equation(Context& context, GLenum equation) {
  blend_equation_separate(context, equation, equation);
}

void blend_equation_separate(Context& context, GLenum rgb, GLenum alpha) {
  if (!blend_equation_of(rgb) || !blend_equation_of(alpha)) {
    return context.error(GL_INVALID_ENUM, "no such blend equation");
  }
  context.change(context.attributes().color.blend_equation_rgb, rgb, dirty::fragment);
  context.change(context.attributes().color.blend_equation_alpha, alpha, dirty::fragment);
}

void blend_color(Context& context, const Vec4& color) {
  context.change(context.attributes().color.blend_color, clamp_color(color), dirty::fragment);
}

void logic_op(Context& context, GLenum operation) {
  if (operation < GL_CLEAR || operation > GL_SET)
    return context.error(GL_INVALID_ENUM, "no such logical operation");
  context.change(context.attributes().color.logic_op, operation, dirty::fragment);
}

void color_mask(Context& context, bool red, bool green, bool blue, bool alpha) {
  context.change(context.attributes().color.write_mask, {red, green, blue, alpha}, dirty::fragment);
}

void index_mask(Context& context, GLuint mask) {
  context.attributes().color.index_write_mask = mask;
}

void depth_mask(Context& context, bool mask) {
  context.change(context.attributes().depth.write_mask, mask, dirty::fragment);
}

void stencil_mask(Context& context, GLuint mask) {
  context.change(context.attributes().stencil.write_mask, mask, dirty::fragment);
}

void clear_color(Context& context, const Vec4& color) {
  context.attributes().color.clear_value = clamp_color(color);
}

void clear_index(Context& context, float index) {
  context.attributes().color.index_clear_value = index;
}

void clear_depth(Context& context, double depth) {
  context.attributes().depth.clear_value = clamp_to(depth, 0.0, 1.0);
}

void clear_stencil(Context& context, GLint stencil) {
  context.attributes().stencil.clear_value = stencil;
}

void clear_accum(Context& context, const Vec4& color) {
  context.attributes().accum.clear_value = clamp_color(color, -1);
}

void clear(Context& context, GLbitfield buffers) {
  constexpr GLbitfield drawn = GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT;
  if ((buffers & ~(drawn | GL_ACCUM_BUFFER_BIT)) != 0)
    return context.error(GL_INVALID_VALUE, "no such buffer");
  if (!context.check_draw_framebuffer() || context.state().render_mode != GL_RENDER) return;
  const Attributes& attributes = context.attributes();
  raster::Clear request{.area = context.scissor()};
  if ((buffers & GL_COLOR_BUFFER_BIT) != 0) {
    request.color = to_texel(attributes.color.clear_value);
    request.color_mask = context.color_mask();
  }
  if ((buffers & GL_DEPTH_BUFFER_BIT) != 0 && attributes.depth.write_mask) {
    request.depth = to_depth24(static_cast<float>(attributes.depth.clear_value));
  }
  if ((buffers & GL_STENCIL_BUFFER_BIT) != 0) {
    request.stencil = attributes.stencil.clear_value;
    request.stencil_mask = attributes.stencil.write_mask & ((1U << stencil_bits(context)) - 1);
  }
  if ((buffers & drawn) != 0) context.clear(request);
  if ((buffers & GL_ACCUM_BUFFER_BIT) != 0) clear_accum_buffer(context);
}

}  // namespace glreel::gl
