// Which planes a framebuffer has, and whether it is complete (EXT_framebuffer_object, 4.4.4).
#include "core/gl/framebuffers.h"

#include "core/gl/image_hooks.h"

namespace glreel::gl {
namespace {

using texture::BaseFormat;

// An attachment's plane, and its size.
struct AttachedPlane {
  Plane plane;
  texture::Extent extent;
};

AttachedPlane resolve_attachment(const Context& context, const Attachment& attachment) {
  Plane plane;
  if (const Renderbuffer* renderbuffer =
          context.shared().renderbuffers.find(attachment.renderbuffer)) {
    plane.level = &renderbuffer->storage;
  } else if (const TextureObject* object = context.shared().textures.find(attachment.texture)) {
    plane.level = &object->level(attachment.level, attachment.face);
    plane.texture = {object->kind, attachment.texture};
    plane.origin = border_of(object->kind, *plane.level);
  } else {
    return {};
  }
  const texture::Level& level = *plane.level;
  const texture::Extent extent{level.width - 2 * plane.origin.x, level.height - 2 * plane.origin.y,
                               level.depth - 2 * plane.origin.z};
  plane.image = &level.image;
  plane.origin.z += attachment.slice;
  plane.has_alpha = level.format().base == BaseFormat::rgba;
  return {plane, extent};
}

bool is_renderable_at(int point, const texture::InternalFormat& internal) {
  if (point == Framebuffer::depth) return has_depth(internal.base);
  if (point == Framebuffer::stencil) return has_stencil(internal.base);
  return (internal.base == BaseFormat::rgb || internal.base == BaseFormat::rgba) &&
         !internal.is_compressed();
}

// A draw or read buffer may name an empty attachment, as it may in Mesa and from OpenGL 4.1 on.
GLenum object_status(const Context& context, const Framebuffer& framebuffer) {
  std::optional<texture::Extent> size;
  std::optional<GLenum> color_format;
  bool sizes_differ = false, formats_differ = false;
  for (int point = 0; point <= Framebuffer::stencil; ++point) {
    const Attachment& attachment = framebuffer.attachments[point];
    if (!attachment) continue;
    auto [plane, extent] = resolve_attachment(context, attachment);
    if (extent.empty() || attachment.slice >= extent.depth ||
        !is_renderable_at(point, plane.level->format())) {
      return GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT;
    }
    extent.depth = 1;
    sizes_differ |= std::exchange(size, extent).value_or(extent) != extent;
    if (point >= max_color_attachments) continue;
    const GLenum internal = plane.level->internal_format;
    formats_differ |= std::exchange(color_format, internal).value_or(internal) != internal;
  }
  if (!size) return GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT;
  // A recorded program may have relied on ARB_framebuffer_object, which drops these two rules.
  if (context.is_live() && sizes_differ) return GL_FRAMEBUFFER_INCOMPLETE_DIMENSIONS_EXT;
  if (context.is_live() && formats_differ) return GL_FRAMEBUFFER_INCOMPLETE_FORMATS_EXT;
  return GL_FRAMEBUFFER_COMPLETE;
}

const Attachment* chosen_attachment(const Framebuffer& framebuffer, GLenum buffer) {
  return buffer == GL_NONE ? nullptr : &framebuffer.attachments[buffer - GL_COLOR_ATTACHMENT0];
}

Planes object_planes(const Context& context, const Framebuffer& framebuffer, GLenum buffer) {
  if (object_status(context, framebuffer) != GL_FRAMEBUFFER_COMPLETE) return {};
  Planes planes{raster::max_image_size, raster::max_image_size};
  for (const Attachment& attachment : framebuffer.attachments) {
    if (!attachment) continue;
    const auto [plane, extent] = resolve_attachment(context, attachment);
    planes.width = std::min(planes.width, extent.width);
    planes.height = std::min(planes.height, extent.height);
    if (&attachment == chosen_attachment(framebuffer, buffer)) planes.colors[0] = plane;
    if (&attachment == &framebuffer.attachments[Framebuffer::depth]) planes.depth = plane;
    if (&attachment == &framebuffer.attachments[Framebuffer::stencil]) planes.stencil = plane;
  }
  return planes;
}

Planes drawable_planes(const Drawable& drawable, Access access, GLenum buffer) {
  const auto plane = [&](const Shared<raster::Image>& image) {
    return image ? Plane{.image = &image, .has_alpha = drawable.format.alpha_bits > 0} : Plane{};
  };
  Planes planes{drawable.width, drawable.height};
  if (drawable.format.depth_bits > 0) planes.depth = plane(drawable.depth_stencil);
  if (drawable.format.stencil_bits > 0) planes.stencil = plane(drawable.depth_stencil);
  if (buffer == GL_NONE) return planes;
  const bool is_back = is_one_of(buffer, {GL_BACK, GL_BACK_LEFT}) && drawable.back;
  planes.colors[0] = plane(is_back ? drawable.back : drawable.front);
  if (access == Access::draw && is_one_of(buffer, {GL_LEFT, GL_FRONT_AND_BACK})) {
    planes.colors[1] = plane(drawable.back);
  }
  return planes;
}

const Drawable* accessed_drawable(const Context& context, Access access) {
  return access == Access::draw ? context.draw_drawable() : context.read_drawable();
}

const Framebuffer* accessed_framebuffer(const Context& context, Access access) {
  return context.shared().framebuffers.find(bound_framebuffer(context, access));
}

}  // namespace

bool Planes::holds(texture::PixelContent content) const {
  using texture::PixelContent;
  if (content <= PixelContent::color_index) return static_cast<bool>(colors[0]);
  return (depth || content == PixelContent::stencil) && (stencil || content == PixelContent::depth);
}

ObjectRef bound_framebuffer(const Context& context, Access access) {
  const ImageState& images = context.state().images;
  return access == Access::draw ? images.draw_framebuffer : images.read_framebuffer;
}

GLenum framebuffer_status(const Context& context, Access access) {
  if (const Framebuffer* object = accessed_framebuffer(context, access))
    return object_status(context, *object);
  return accessed_drawable(context, access) ? GL_FRAMEBUFFER_COMPLETE : GL_FRAMEBUFFER_UNDEFINED;
}

Planes planes_of(const Context& context, Access access) {
  const BufferChoice chosen = chosen_buffers(context);
  const GLenum buffer = access == Access::draw ? chosen.draw : chosen.read;
  if (const Framebuffer* object = accessed_framebuffer(context, access))
    return object_planes(context, *object, buffer);
  const Drawable* drawable = accessed_drawable(context, access);
  return drawable ? drawable_planes(*drawable, access, buffer) : Planes{};
}

BufferChoice chosen_buffers(const Context& context) {
  const auto choice = [&](Access access) {
    const Framebuffer* object = accessed_framebuffer(context, access);
    return object ? object->buffers : context.state().images.drawable_buffers;
  };
  return {choice(Access::draw).draw, choice(Access::read).read};
}

int stencil_bits(const Context& context) {
  return planes_of(context, Access::draw).stencil ? 8 : 0;
}

FramebufferImages draw_framebuffer_images(const Context& context) {
  const auto image = [](const Plane& plane) -> std::shared_ptr<const raster::Image> {
    if (!plane) return nullptr;
    return plane.level ? texels_of(*plane.level) : plane.image->share();
  };
  const Planes planes = planes_of(context, Access::draw);
  return {image(planes.colors[0]), image(planes.depth), image(planes.stencil)};
}

void invalidate_attachments(Context& context) {
  if (bound_framebuffer(context, Access::draw)) context.invalidate(dirty::target | dirty::fragment);
}

void detach_from_bound_framebuffers(Context& context, ObjectRef object) {
  for (const Access access : {Access::draw, Access::read}) {
    Framebuffer* framebuffer =
        context.shared().framebuffers.find(bound_framebuffer(context, access));
    if (!framebuffer) continue;
    for (Attachment& attachment : framebuffer->attachments) {
      if (attachment.texture == object || attachment.renderbuffer == object) attachment = {};
    }
  }
  invalidate_attachments(context);
}

}  // namespace glreel::gl
