// The entry points of texture objects, their images and parameters, and the texture environment.
#pragma once

#include "core/gl/context.h"

namespace glreel::gl {

// texture_objects.cpp
void active_texture(Context& context, GLenum unit);
void gen_textures(Context& context, GLsizei count, const Outputs& names);
void delete_textures(Context& context, GLsizei count, const Values& names);
void bind_texture(Context& context, GLenum target, GLuint name);
GLboolean is_texture(Context& context, GLuint name);
void prioritize_textures(Context& context, GLsizei count, const Values& names,
                         const Values& priorities);
GLboolean are_textures_resident(Context& context, GLsizei count, const Values& names,
                                const Outputs& residences);

// texture_parameters.cpp
void tex_parameter(Context& context, GLenum target, GLenum name, const Values& values);
void get_tex_parameter(Context& context, GLenum target, GLenum name, const Outputs& out);
void get_tex_level_parameter(Context& context, GLenum target, GLint level, GLenum name,
                             const Outputs& out);

// texture_environment.cpp
void tex_env(Context& context, GLenum target, GLenum name, const Values& values);
void get_tex_env(Context& context, GLenum target, GLenum name, const Outputs& out);

// texture_images.cpp
void tex_image_1d(Context& context, GLenum target, GLint level, GLint internal_format,
                  GLsizei width, GLint border, GLenum format, GLenum type, const Pointer& pixels);
void tex_image_2d(Context& context, GLenum target, GLint level, GLint internal_format,
                  GLsizei width, GLsizei height, GLint border, GLenum format, GLenum type,
                  const Pointer& pixels);
void tex_image_3d(Context& context, GLenum target, GLint level, GLint internal_format,
                  GLsizei width, GLsizei height, GLsizei depth, GLint border, GLenum format,
                  GLenum type, const Pointer& pixels);
void tex_sub_image_1d(Context& context, GLenum target, GLint level, GLint x, GLsizei width,
                      GLenum format, GLenum type, const Pointer& pixels);
void tex_sub_image_2d(Context& context, GLenum target, GLint level, GLint x, GLint y, GLsizei width,
                      GLsizei height, GLenum format, GLenum type, const Pointer& pixels);
void tex_sub_image_3d(Context& context, GLenum target, GLint level, GLint x, GLint y, GLint z,
                      GLsizei width, GLsizei height, GLsizei depth, GLenum format, GLenum type,
                      const Pointer& pixels);
void get_tex_image(Context& context, GLenum target, GLint level, GLenum format, GLenum type,
                   const Pointer& pixels);
void generate_mipmap(Context& context, GLenum target);

// texture_copies.cpp
void copy_tex_image_1d(Context& context, GLenum target, GLint level, GLenum internal_format,
                       GLint x, GLint y, GLsizei width, GLint border);
void copy_tex_image_2d(Context& context, GLenum target, GLint level, GLenum internal_format,
                       GLint x, GLint y, GLsizei width, GLsizei height, GLint border);
void copy_tex_sub_image_1d(Context& context, GLenum target, GLint level, GLint x_offset, GLint x,
                           GLint y, GLsizei width);
void copy_tex_sub_image_2d(Context& context, GLenum target, GLint level, GLint x_offset,
                           GLint y_offset, GLint x, GLint y, GLsizei width, GLsizei height);
void copy_tex_sub_image_3d(Context& context, GLenum target, GLint level, GLint x_offset,
                           GLint y_offset, GLint z_offset, GLint x, GLint y, GLsizei width,
                           GLsizei height);

// texture_compression.cpp
void compressed_tex_image_1d(Context& context, GLenum target, GLint level, GLenum internal_format,
                             GLsizei width, GLint border, GLsizei size, const Pointer& data);
void compressed_tex_image_2d(Context& context, GLenum target, GLint level, GLenum internal_format,
                             GLsizei width, GLsizei height, GLint border, GLsizei size,
                             const Pointer& data);
void compressed_tex_image_3d(Context& context, GLenum target, GLint level, GLenum internal_format,
                             GLsizei width, GLsizei height, GLsizei depth, GLint border,
                             GLsizei size, const Pointer& data);
void compressed_tex_sub_image_1d(Context& context, GLenum target, GLint level, GLint x,
                                 GLsizei width, GLenum format, GLsizei size, const Pointer& data);
void compressed_tex_sub_image_2d(Context& context, GLenum target, GLint level, GLint x, GLint y,
                                 GLsizei width, GLsizei height, GLenum format, GLsizei size,
                                 const Pointer& data);
void compressed_tex_sub_image_3d(Context& context, GLenum target, GLint level, GLint x, GLint y,
                                 GLint z, GLsizei width, GLsizei height, GLsizei depth,
                                 GLenum format, GLsizei size, const Pointer& data);
void get_compressed_tex_image(Context& context, GLenum target, GLint level, const Pointer& data);

}  // namespace glreel::gl
