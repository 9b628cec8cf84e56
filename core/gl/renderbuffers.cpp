// Renderbuffer objects (EXT_framebuffer_object, section 4.4.2.1).
#include "core/gl/framebuffer_calls.h"
#include "core/gl/framebuffers.h"
#include "core/gl/look_up.h"

namespace glreel::gl {
namespace {

Renderbuffer* check_bound_renderbuffer(Context& context, GLenum target) {
  if (target != GL_RENDERBUFFER) {
    return context.error<Renderbuffer*>(GL_INVALID_ENUM, "the target is not GL_RENDERBUFFER");
  }
  Renderbuffer* bound = context.shared().renderbuffers.find(context.state().images.renderbuffer);
  return bound ? bound
               : context.error<Renderbuffer*>(GL_INVALID_OPERATION, "no renderbuffer is bound");
}

bool is_renderbuffer_format(GLenum name) {
  const texture::InternalFormat* internal = texture::find_internal_format(name);
  const bool is_component_count = name <= 4;
  return internal && internal->stand_in == GL_NONE && !is_component_count &&
         !internal->is_compressed() && internal->base >= texture::BaseFormat::rgb;
}

}  // namespace

void gen_renderbuffers(Context& context, GLsizei count, const Outputs& names) {
  context.generate_names(context.shared().renderbuffers.names, count, names);
}

void delete_renderbuffers(Context& context, GLsizei count, const Values& names) {
  if (count < 0) return context.error(GL_INVALID_VALUE, "the count is negative");
  for (std::size_t i = 0; i < names.available(count); ++i) {
    const ObjectRef removed = context.shared().renderbuffers.remove(names.name(i));
    if (!removed) continue;
    if (context.state().images.renderbuffer == removed) context.state().images.renderbuffer = {};
    detach_from_bound_framebuffers(context, removed);
  }
  context.collect_garbage();
}

void bind_renderbuffer(Context& context, GLenum target, GLuint name) {
  if (target != GL_RENDERBUFFER)
    return context.error(GL_INVALID_ENUM, "the target is not GL_RENDERBUFFER");
  auto& renderbuffers = context.shared().renderbuffers;
  if (name != 0 && !renderbuffers.named(name)) renderbuffers.create(name, context.new_object_id());
  context.state().images.renderbuffer = renderbuffers.named(name);
}

GLboolean is_renderbuffer(Context& context, GLuint name) {
  return context.shared().renderbuffers.named(name) ? GL_TRUE : GL_FALSE;
}

void renderbuffer_storage(Context& context, GLenum target, GLenum internal_format, GLsizei width,
                          GLsizei height) {
  Renderbuffer* renderbuffer = check_bound_renderbuffer(context, target);
  if (!renderbuffer) return;
  if (!is_renderbuffer_format(internal_format)) {
    return context.error(GL_INVALID_ENUM, "renderbuffers have no such internal format");
  }
  if (std::min(width, height) < 0 || std::max(width, height) > raster::max_image_size) {
    return context.error(GL_INVALID_VALUE, "a size is negative or past GL_MAX_RENDERBUFFER_SIZE");
  }
  if (!check_image_memory(context, {width, height}, renderbuffer->storage)) return;
  await_image(context, renderbuffer->storage.image);
  renderbuffer->storage = {.internal_format = internal_format,
                           .width = width,
                           .height = height,
                           .depth = 1,
                           .last_write = context.cause().call};
  invalidate_attachments(context);
}

void get_renderbuffer_parameter(Context& context, GLenum target, GLenum name, const Outputs& out) {
  const Renderbuffer* renderbuffer = check_bound_renderbuffer(context, target);
  if (!renderbuffer) return;
  const texture::Level& storage = renderbuffer->storage;
  const auto bits =
      storage.depth == 0 ? texture::ComponentBits{} : component_bits(storage.format());
  const std::pair<GLenum, int> parameters[] = {
      {GL_RENDERBUFFER_WIDTH, storage.width},
      {GL_RENDERBUFFER_HEIGHT, storage.height},
      {GL_RENDERBUFFER_INTERNAL_FORMAT, storage.internal_format},
      {GL_RENDERBUFFER_RED_SIZE, bits.red},
      {GL_RENDERBUFFER_GREEN_SIZE, bits.green},
      {GL_RENDERBUFFER_BLUE_SIZE, bits.blue},
      {GL_RENDERBUFFER_ALPHA_SIZE, bits.alpha},
      {GL_RENDERBUFFER_DEPTH_SIZE, bits.depth},
      {GL_RENDERBUFFER_STENCIL_SIZE, bits.stencil}};
  const auto value = look_up<int>(parameters, name);
  if (!value) return context.error(GL_INVALID_ENUM, "there is no such renderbuffer parameter");
  out.set(*value);
}

}  // namespace glreel::gl
