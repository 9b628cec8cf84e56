// Rebuilds what a context has for itself. The order matters: images come while pixel transfer is
// still idle, and lights, planes and the raster position while every matrix is the identity.
#include "replay/trim/parts.h"

namespace glreel::replay::trimming {
namespace {

void write_default_textures(Script& out, const gl::ImageState& images) {
  for (const gl::TextureObject& object : images.default_textures) write_texture(out, object);
}

// The description lists the maps in the order of their enumerants.
void write_pixel_maps(Script& out, const texture::PixelMaps& maps) {
  GLenum name = GL_PIXEL_MAP_I_TO_I;
  for (const Field& field : type_of<texture::PixelMaps>().fields) {
    const auto& map = *static_cast<const texture::PixelMap*>(field.in(&maps));
    if (map != texture::PixelMap{0}) out(glPixelMapfv, name, map.size(), map);
    ++name;
  }
}

void write_evaluator_maps(Script& out, const gl::ContextState& context) {
  constexpr int stride = std::tuple_size_v<Vec4>;
  for (GLenum at = 0; at < context.maps1.size(); ++at) {
    if (const auto& [order, domain, points] = context.maps1[at]; !points.empty()) {
      out(glMap1f, GL_MAP1_COLOR_4 + at, domain[0], domain[1], stride, order[0], points);
    }
    if (const auto& [order, domain, points] = context.maps2[at]; !points.empty()) {
      out(glMap2f, GL_MAP2_COLOR_4 + at, domain[0], domain[1], stride * order[1], order[0],
          domain[2], domain[3], stride, order[1], points);
    }
  }
}

// glPushAttrib also saves the parameters of the textures that are bound. So these are set before
// it, and set back after it.
void exchange_saved_parameters(Script& out, const gl::SavedAttributes& saved,
                               const gl::ContextState& context, const gl::ShareGroup& shared,
                               bool back) {
  for (std::size_t unit = 0; unit < saved.images.parameters.size(); ++unit) {
    out.select_unit(GL_TEXTURE0 + unit);
    for (const gl::TextureKind kind : gl::kinds_by_precedence) {
      const auto index = static_cast<std::size_t>(kind);
      const auto* named = shared.textures.find(saved.attributes.texture.units[unit].bound(kind));
      const auto& now = (named ? *named : context.images.default_textures[index]).parameters;
      const auto& then = saved.images.parameters[unit][index];
      change_texture_parameters(out, texture::facts(kind).target, back ? then : now,
                                back ? now : then);
    }
  }
  out.select_unit(saved.attributes.texture.active_texture);
}

bool names_attachment(GLenum buffer) { return buffer >= GL_COLOR_ATTACHMENT0; }

// It also saves the draw and the read buffer, which only a framebuffer object may be able to take.
void push_with_buffers(Script& out, const gl::SavedAttributes& saved,
                       const gl::ShareGroup& shared) {
  const auto [draw, read] = saved.images.buffers;
  const std::array helper{spare_name(shared.framebuffers.names, first_spare_name / 2)};
  const bool needs_helper = names_attachment(draw) || names_attachment(read);
  if (needs_helper) out(glGenFramebuffersEXT, 1, helper);
  if (names_attachment(draw)) out(glBindFramebufferEXT, GL_DRAW_FRAMEBUFFER, helper[0]);
  if (names_attachment(read)) out(glBindFramebufferEXT, GL_READ_FRAMEBUFFER, helper[0]);
  out(glDrawBuffer, draw);
  out(glReadBuffer, read);
  out(glPushAttrib, saved.mask);
  if (needs_helper) out(glDeleteFramebuffersEXT, 1, helper);
}

void write_attributes(Script& out, const gl::ContextState& context, const gl::ShareGroup& shared) {
  gl::Attributes have;
  // These start as the size of the context's first drawable, so they are always set.
  if (context.has_had_drawable) have.viewport.box = have.scissor.box = {0, 0, -1, -1};
  for (const gl::SavedAttributes& saved : context.attribute_stack) {
    change_attributes(out, std::exchange(have, saved.attributes), saved.attributes);
    exchange_saved_parameters(out, saved, context, shared, /*back=*/false);
    push_with_buffers(out, saved, shared);
    exchange_saved_parameters(out, saved, context, shared, /*back=*/true);
  }
  change_attributes(out, have, context.attributes);
}

void write_client_attributes(Script& out, const gl::ContextState& context) {
  gl::ClientAttributes have;
  for (const gl::SavedClientAttributes& saved : context.client_attribute_stack) {
    change_client_attributes(out, std::exchange(have, saved.attributes), saved.attributes);
    out(glPushClientAttrib, saved.mask);
  }
  change_client_attributes(out, have, context.client);
}

void write_matrices(Script& out, const gl::ContextState& context) {
  GLenum mode = context.attributes.transform.matrix_mode;
  const auto select = [&](GLenum wanted) {
    if (std::exchange(mode, wanted) != wanted) out(glMatrixMode, wanted);
  };
  const auto write_stack = [&](GLenum which, const gl::MatrixStack& stack) {
    if (stack.size() == 1 && same_bits(stack[0], identity_matrix)) return;
    select(which);
    for (const Matrix& matrix : stack) {
      if (&matrix != stack.data()) out(glPushMatrix);
      out(glLoadMatrixf, matrix);
    }
  };
  for (int unit = 0; unit < gl::texture_units; ++unit) {
    out.select_unit(GL_TEXTURE0 + unit);
    write_stack(GL_TEXTURE, context.matrices.texture[unit].stack);
  }
  out.select_unit(context.attributes.texture.active_texture);
  write_stack(GL_PROJECTION, context.matrices.projection);
  write_stack(GL_MODELVIEW, context.matrices.modelview);
  select(context.attributes.transform.matrix_mode);
}

void write_framebuffer_bindings(Script& out, const gl::ContextState& context) {
  const gl::ImageState& images = context.images;
  if (context.has_had_drawable) {
    out(glDrawBuffer, images.drawable_buffers.draw);
    out(glReadBuffer, images.drawable_buffers.read);
  }
  if (images.draw_framebuffer)
    out(glBindFramebufferEXT, GL_DRAW_FRAMEBUFFER, out.name_of(images.draw_framebuffer));
  if (images.read_framebuffer)
    out(glBindFramebufferEXT, GL_READ_FRAMEBUFFER, out.name_of(images.read_framebuffer));
  if (images.renderbuffer)
    out(glBindRenderbufferEXT, GL_RENDERBUFFER, out.name_of(images.renderbuffer));
}

void write_queries(Script& out, const gl::ContextState& context) {
  for (const auto& [name, id] : context.queries.names) {
    out(glGenQueries, 1, std::array{name});
    if (id == gl::ObjectId::none) continue;
    out(glBeginQuery, GL_SAMPLES_PASSED, name);
    out(glEndQuery, GL_SAMPLES_PASSED);
  }
  if (context.active_query) out(glBeginQuery, GL_SAMPLES_PASSED, context.active_query.name);
}

void write_render_mode(Script& out, const gl::ContextState& context) {
  const gl::Selection& selection = context.selection;
  const gl::Feedback& feedback = context.feedback;
  if (selection.address) out(glSelectBuffer, selection.capacity, format::Value{*selection.address});
  if (feedback.address)
    out(glFeedbackBuffer, feedback.capacity, feedback.type, format::Value{*feedback.address});
  if (context.render_mode != GL_RENDER) out(glRenderMode, context.render_mode);
  for (const GLuint name : selection.names) out(glPushName, name);
}

}  // namespace

void write_context(Script& out, const gl::ContextState& context, const gl::ShareGroup& shared) {
  write_default_textures(out, context.images);
  write_pixel_maps(out, context.images.pixel_maps);
  write_evaluator_maps(out, context);
  write_attributes(out, context, shared);
  write_matrices(out, context);
  write_client_attributes(out, context);
  write_framebuffer_bindings(out, context);
  write_queries(out, context);
  write_render_mode(out, context);
}

}  // namespace glreel::replay::trimming
