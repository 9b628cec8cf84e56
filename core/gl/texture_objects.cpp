// Texture names, bindings and priorities (OpenGL 2.1, section 3.8.12).
#include <algorithm>

#include "core/gl/framebuffers.h"
#include "core/gl/residency.h"
#include "core/gl/texture_calls.h"
#include "core/gl/textures.h"

namespace glreel::gl {

void active_texture(Context& context, GLenum unit) {
  if (unit - GL_TEXTURE0 >= GLenum{texture_units}) {
    return context.error(GL_INVALID_ENUM, "there is no such texture unit");
  }
  context.attributes().texture.active_texture = unit;
}

void gen_textures(Context& context, GLsizei count, const Outputs& names) {
  context.generate_names(context.shared().textures.names, count, names);
}

void delete_textures(Context& context, GLsizei count, const Values& names) {
  if (count < 0) return context.error(GL_INVALID_VALUE, "the count is negative");
  auto& textures = context.shared().textures;
  for (std::size_t i = 0; i < names.available(count); ++i) {
    const ObjectRef removed = textures.remove(names.name(i));
    if (!removed) continue;
    const TextureKind kind = textures.find(removed)->kind;
    for (TextureUnit& unit : context.attributes().texture.units) {
      if (unit.bound(kind) == removed) context.change(unit.bound(kind), {}, dirty::textures);
    }
    detach_from_bound_framebuffers(context, removed);
    unload_texture(context, {kind, removed}, texture::MoveKind::deleted);
    context.image_caches().views.erase(removed.id);
  }
  context.collect_garbage();
}

void bind_texture(Context& context, GLenum target, GLuint name) {
  const auto kind = kind_of_target(target);
  if (!kind) return context.error(GL_INVALID_ENUM, "the target is not one that textures bind to");
  auto& textures = context.shared().textures;
  ObjectRef ref = textures.named(name);
  if (ref && textures.find(ref)->kind != *kind) {
    return context.error(GL_INVALID_OPERATION, "the texture was first bound to another target");
  }
  if (!ref && name != 0) {
    ref = textures.create(name, context.new_object_id());
    *textures.find(ref) = texture::make_texture_object(*kind);
  }
  TextureUnit& unit = context.attributes().texture.units[context.active_unit()];
  context.change(unit.bound(*kind), ref, dirty::textures);
}

GLboolean is_texture(Context& context, GLuint name) {
  return context.shared().textures.named(name) ? GL_TRUE : GL_FALSE;
}

void prioritize_textures(Context& context, GLsizei count, const Values& names,
                         const Values& priorities) {
  if (count < 0) return context.error(GL_INVALID_VALUE, "the count is negative");
  auto& textures = context.shared().textures;
  for (std::size_t i = 0; i < names.available(count); ++i) {
    if (TextureObject* object = textures.find(textures.named(names.name(i)))) {
      object->parameters.priority = clamp01(priorities.real(i));
    }
  }
}

// With every texture resident, GL leaves the array untouched.
GLboolean are_textures_resident(Context& context, GLsizei count, const Values& names,
                                const Outputs& residences) {
  if (count < 0) return context.error<GLboolean>(GL_INVALID_VALUE, "the count is negative");
  std::vector<bool> answers;
  for (std::size_t i = 0; i < names.available(count); ++i) {
    const ObjectRef ref = context.shared().textures.named(names.name(i));
    if (!ref) return context.error<GLboolean>(GL_INVALID_VALUE, "a name is not that of a texture");
    answers.push_back(is_resident(context, {.ref = ref}));
  }
  if (std::ranges::count(answers, false) == 0) return GL_TRUE;
  residences.set_all(answers);
  return GL_FALSE;
}

}  // namespace glreel::gl
