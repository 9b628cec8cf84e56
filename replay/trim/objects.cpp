// Rebuilds the objects that contexts share.
#include "replay/trim/parts.h"

namespace glreel::replay::trimming {
namespace {

template <typename T>
using NamedObjects = std::vector<std::pair<GLuint, const T*>>;

// Generates the table's names, and stand-ins for its deleted objects.
template <typename T>
NamedObjects<T> generate(Script& out, format::Function function, const gl::ObjectTable<T>& table) {
  std::vector<GLuint> names;
  NamedObjects<T> objects;
  for (const auto& [name, id] : table.names) {
    names.push_back(name);
    if (const T* object = table.find({name, id})) objects.emplace_back(name, object);
  }
  GLuint stand_in = first_spare_name;
  for (const gl::ObjectRef deleted : table.deleted) {
    stand_in = spare_name(table.names, stand_in + 1);
    out.set_stand_in(deleted.id, stand_in);
    names.push_back(stand_in);
    objects.emplace_back(stand_in, table.find(deleted));
  }
  if (!names.empty()) out(function, names.size(), names);
  return objects;
}

template <typename T>
void delete_again(Script& out, format::Function function, const gl::ObjectTable<T>& table) {
  for (const gl::ObjectRef deleted : table.deleted)
    out(function, 1, std::array{out.name_of(deleted)});
}

GLenum image_target(gl::TextureKind kind, int face) {
  return kind == gl::TextureKind::cube ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + face
                                       : texture::facts(kind).target;
}

void write_level(Script& out, gl::TextureKind kind, int number, int face,
                 const texture::Level& level) {
  const GLenum target = image_target(kind, face);
  if (level.blocks) {
    return out(glCompressedTexImage2D, target, number, level.internal_format, level.width,
               level.height, 0, level.blocks->size(), *level.blocks);
  }
  const raster::Image none;
  const ClientImage pixels(level.image ? *level.image : none, level.format().base);
  const int dimensions = texture::facts(kind).dimensions;
  const std::array sizes{level.width, level.height, level.depth};
  std::vector<Argument> arguments{target, number, level.internal_format};
  arguments.insert(arguments.end(), sizes.begin(), sizes.begin() + dimensions);
  arguments.insert(arguments.end(), {level.border, pixels.format, pixels.type, pixels.bytes()});
  out.call(std::array{glTexImage1D, glTexImage2D, glTexImage3D}[dimensions - 1], arguments);
}

void write_textures(Script& out, const gl::ShareGroup& shared) {
  std::map<gl::TextureKind, GLenum> targets;
  for (const auto& [name, object] : generate(out, glGenTextures, shared.textures)) {
    out(glBindTexture, targets[object->kind] = texture::facts(object->kind).target, name);
    write_texture(out, *object);
  }
  for (const auto& [kind, target] : targets) out(glBindTexture, target, 0);
}

void write_buffers(Script& out, const gl::ShareGroup& shared) {
  const auto buffers = generate(out, glGenBuffers, shared.buffers);
  for (const auto& [name, buffer] : buffers) {
    out(glBindBuffer, GL_ARRAY_BUFFER, name);
    out(glBufferData, GL_ARRAY_BUFFER, buffer->store->size(), *buffer->store, buffer->usage);
    if (!buffer->mapped && buffer->access == gl::Buffer{}.access) continue;
    out(glMapBuffer, GL_ARRAY_BUFFER, buffer->access);
    if (!buffer->mapped) out(glUnmapBuffer, GL_ARRAY_BUFFER);
  }
  if (!buffers.empty()) out(glBindBuffer, GL_ARRAY_BUFFER, 0);
}

void write_renderbuffers(Script& out, const gl::ShareGroup& shared) {
  const auto renderbuffers = generate(out, glGenRenderbuffersEXT, shared.renderbuffers);
  if (renderbuffers.empty()) return;
  const std::array helper{first_spare_name};  // No framebuffer object has been made yet.
  out(glGenFramebuffersEXT, 1, helper);
  out(glBindFramebufferEXT, GL_FRAMEBUFFER, helper[0]);
  for (const auto& [name, renderbuffer] : renderbuffers) {
    const texture::Level& storage = renderbuffer->storage;
    out(glBindRenderbufferEXT, GL_RENDERBUFFER, name);
    if (storage.depth == 0) continue;
    out(glRenderbufferStorageEXT, GL_RENDERBUFFER, storage.internal_format, storage.width,
        storage.height);
    if (!storage.empty()) write_renderbuffer_contents(out, name, storage);
  }
  out(glBindRenderbufferEXT, GL_RENDERBUFFER, 0);
  out(glDeleteFramebuffersEXT, 1, helper);
}

void write_attachment(Script& out, GLenum point, const gl::Attachment& attachment,
                      const gl::ShareGroup& shared) {
  const gl::TextureObject* object = shared.textures.find(attachment.texture);
  if (object == nullptr) {
    return out(glFramebufferRenderbufferEXT, GL_FRAMEBUFFER, point, GL_RENDERBUFFER,
               out.name_of(attachment.renderbuffer));
  }
  const GLenum target = image_target(object->kind, attachment.face);
  const GLuint name = out.name_of(attachment.texture);
  if (object->kind == gl::TextureKind::d3) {
    return out(glFramebufferTexture3DEXT, GL_FRAMEBUFFER, point, target, name, attachment.level,
               attachment.slice);
  }
  out(object->kind == gl::TextureKind::d1 ? glFramebufferTexture1DEXT : glFramebufferTexture2DEXT,
      GL_FRAMEBUFFER, point, target, name, attachment.level);
}

GLenum attachment_point(int index) {
  if (index == gl::Framebuffer::depth) return GL_DEPTH_ATTACHMENT;
  return index == gl::Framebuffer::stencil ? GL_STENCIL_ATTACHMENT : GL_COLOR_ATTACHMENT0 + index;
}

void write_framebuffers(Script& out, const gl::ShareGroup& shared) {
  const auto framebuffers = generate(out, glGenFramebuffersEXT, shared.framebuffers);
  for (const auto& [name, framebuffer] : framebuffers) {
    out(glBindFramebufferEXT, GL_FRAMEBUFFER, name);
    for (int index = 0; index <= gl::Framebuffer::stencil; ++index) {
      const gl::Attachment& attachment = framebuffer->attachments[index];
      if (attachment) write_attachment(out, attachment_point(index), attachment, shared);
    }
    out(glDrawBuffer, framebuffer->buffers.draw);
    out(glReadBuffer, framebuffer->buffers.read);
  }
  if (!framebuffers.empty()) out(glBindFramebufferEXT, GL_FRAMEBUFFER, 0);
}

}  // namespace

// The parameters come last, or GL_GENERATE_MIPMAP would replace levels.
void write_texture(Script& out, const gl::TextureObject& object) {
  const texture::KindFacts& facts = texture::facts(object.kind);
  for (int at = 0; at < std::ssize(object.levels); ++at) {
    const texture::Level& level = object.levels[at];
    if (level.extent() == texture::Level{}.extent()) continue;
    write_level(out, object.kind, at / facts.faces, at % facts.faces, level);
  }
  change_texture_parameters(out, facts.target, texture::make_texture_object(object.kind).parameters,
                            object.parameters);
}

void write_objects(Script& out, const gl::ShareGroup& shared) {
  write_textures(out, shared);
  write_buffers(out, shared);
  write_renderbuffers(out, shared);
  write_framebuffers(out, shared);
  for (const auto& [name, list] : shared.lists) write_list(out, name, list);
}

bool has_stand_ins(const gl::ShareGroup& shared) {
  return !shared.textures.deleted.empty() || !shared.buffers.deleted.empty() ||
         !shared.renderbuffers.deleted.empty() || !shared.framebuffers.deleted.empty();
}

void delete_stand_ins(Script& out, const gl::ShareGroup& shared) {
  delete_again(out, glDeleteTextures, shared.textures);
  delete_again(out, glDeleteBuffers, shared.buffers);
  delete_again(out, glDeleteRenderbuffersEXT, shared.renderbuffers);
  delete_again(out, glDeleteFramebuffersEXT, shared.framebuffers);
}

}  // namespace glreel::replay::trimming
