// Framebuffer objects and their attachments (EXT_framebuffer_object and EXT_framebuffer_blit).
#include <span>

#include "core/gl/framebuffer_calls.h"
#include "core/gl/framebuffers.h"
#include "core/gl/look_up.h"

namespace glreel::gl {
namespace {

std::optional<Access> check_framebuffer_target(Context& context, GLenum target) {
  if (is_one_of(target, {GL_FRAMEBUFFER, GL_DRAW_FRAMEBUFFER})) return Access::draw;
  if (target == GL_READ_FRAMEBUFFER) return Access::read;
  return context.error<std::optional<Access>>(GL_INVALID_ENUM, "the target is not a framebuffer's");
}

// Empty after an error. The core's GL_DEPTH_STENCIL_ATTACHMENT stands for two.
std::span<Attachment> check_attachment_point(Context& context, GLenum target, GLenum point) {
  using Result = std::span<Attachment>;
  const auto access = check_framebuffer_target(context, target);
  if (!access) return {};
  Framebuffer* framebuffer =
      context.shared().framebuffers.find(bound_framebuffer(context, *access));
  if (!framebuffer)
    return context.error<Result>(GL_INVALID_OPERATION, "no framebuffer object is bound");
  const Result all = framebuffer->attachments;
  if (point == GL_DEPTH_ATTACHMENT) return all.subspan(Framebuffer::depth, 1);
  if (point == GL_STENCIL_ATTACHMENT) return all.subspan(Framebuffer::stencil, 1);
  if (point == GL_DEPTH_STENCIL_ATTACHMENT) return all.subspan(Framebuffer::depth, 2);
  const GLenum color = point - GL_COLOR_ATTACHMENT0;
  if (color < GLenum{max_color_attachments}) return all.subspan(color, 1);
  return context.error<Result>(GL_INVALID_ENUM, "there is no such attachment point");
}

void set_attachments(Context& context, std::span<Attachment> points, const Attachment& attachment) {
  for (Attachment& point : points) point = attachment;
  invalidate_attachments(context);
}

void framebuffer_texture(Context& context, int dimensions, GLenum target, GLenum point,
                         GLenum texture_target, GLuint name, GLint level, GLint slice = 0) {
  const auto points = check_attachment_point(context, target, point);
  if (points.empty()) return;
  if (name == 0) return set_attachments(context, points, {});
  const auto image = parse_image_target(texture_target);
  if (!image || image->is_proxy)
    return context.error(GL_INVALID_ENUM, "the texture target names no image");
  const texture::KindFacts& facts = texture::facts(image->kind);
  const ObjectRef ref = context.shared().textures.named(name);
  if (!ref) return context.error(GL_INVALID_OPERATION, "the name is not that of a texture");
  if (facts.dimensions != dimensions || context.shared().textures.find(ref)->kind != image->kind) {
    return context.error(GL_INVALID_OPERATION,
                         "the call, the texture target and the texture do not agree");
  }
  if (level < 0 || level >= facts.levels || slice < 0 || slice >= facts.max_size) {
    return context.error(GL_INVALID_VALUE, "the target has no such level or slice");
  }
  set_attachments(context, points,
                  {.texture = ref, .level = level, .face = image->face, .slice = slice});
}

std::optional<double> attachment_parameter(const Context& context, const Attachment& attachment,
                                           GLenum name) {
  if (name == GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE) {
    return attachment.texture ? GL_TEXTURE : attachment.renderbuffer ? GL_RENDERBUFFER : GL_NONE;
  }
  if (name == GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME) {
    return (attachment.texture ? attachment.texture : attachment.renderbuffer).name;
  }
  const TextureObject* object = context.shared().textures.find(attachment.texture);
  if (!object) return std::nullopt;
  const int face =
      object->kind == TextureKind::cube ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + attachment.face : 0;
  const std::pair<GLenum, int> parameters[] = {
      {GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL, attachment.level},
      {GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE, face},
      {GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_3D_ZOFFSET_EXT, attachment.slice}};
  return look_up<int>(parameters, name);
}

}  // namespace

void gen_framebuffers(Context& context, GLsizei count, const Outputs& names) {
  context.generate_names(context.shared().framebuffers.names, count, names);
}

void delete_framebuffers(Context& context, GLsizei count, const Values& names) {
  if (count < 0) return context.error(GL_INVALID_VALUE, "the count is negative");
  for (std::size_t i = 0; i < names.available(count); ++i) {
    const ObjectRef removed = context.shared().framebuffers.remove(names.name(i));
    if (!removed) continue;
    if (bound_framebuffer(context, Access::draw) == removed)
      bind_framebuffer(context, GL_DRAW_FRAMEBUFFER, 0);
    if (bound_framebuffer(context, Access::read) == removed)
      bind_framebuffer(context, GL_READ_FRAMEBUFFER, 0);
  }
  context.collect_garbage();
}

void bind_framebuffer(Context& context, GLenum target, GLuint name) {
  if (!check_framebuffer_target(context, target)) return;
  auto& framebuffers = context.shared().framebuffers;
  if (name != 0 && !framebuffers.named(name)) framebuffers.create(name, context.new_object_id());
  const ObjectRef ref = framebuffers.named(name);
  ImageState& images = context.state().images;
  if (target != GL_READ_FRAMEBUFFER)
    context.change(images.draw_framebuffer, ref, dirty::target | dirty::fragment);
  if (target != GL_DRAW_FRAMEBUFFER) images.read_framebuffer = ref;
}

GLboolean is_framebuffer(Context& context, GLuint name) {
  return context.shared().framebuffers.named(name) ? GL_TRUE : GL_FALSE;
}

GLenum check_framebuffer_status(Context& context, GLenum target) {
  const auto access = check_framebuffer_target(context, target);
  return access ? framebuffer_status(context, *access) : 0;
}

void framebuffer_renderbuffer(Context& context, GLenum target, GLenum point,
                              GLenum renderbuffer_target, GLuint name) {
  const auto points = check_attachment_point(context, target, point);
  if (points.empty()) return;
  if (name != 0 && renderbuffer_target != GL_RENDERBUFFER) {
    return context.error(GL_INVALID_ENUM, "the renderbuffer target is not GL_RENDERBUFFER");
  }
  const ObjectRef ref = context.shared().renderbuffers.named(name);
  if (name != 0 && !ref)
    return context.error(GL_INVALID_OPERATION, "the name is not that of a renderbuffer");
  set_attachments(context, points, {.renderbuffer = ref});
}

void framebuffer_texture_1d(Context& context, GLenum target, GLenum point, GLenum texture_target,
                            GLuint name, GLint level) {
  framebuffer_texture(context, 1, target, point, texture_target, name, level);
}

void framebuffer_texture_2d(Context& context, GLenum target, GLenum point, GLenum texture_target,
                            GLuint name, GLint level) {
  framebuffer_texture(context, 2, target, point, texture_target, name, level);
}

void framebuffer_texture_3d(Context& context, GLenum target, GLenum point, GLenum texture_target,
                            GLuint name, GLint level, GLint slice) {
  framebuffer_texture(context, 3, target, point, texture_target, name, level, slice);
}

void get_framebuffer_attachment_parameter(Context& context, GLenum target, GLenum point,
                                          GLenum name, const Outputs& out) {
  const auto points = check_attachment_point(context, target, point);
  if (points.empty()) return;
  const auto value = attachment_parameter(context, points.front(), name);
  if (!value) return context.error(GL_INVALID_ENUM, "what is attached there has no such parameter");
  out.set(*value);
}

}  // namespace glreel::gl
