// The words that reports use for GL's things.
#pragma once

#include <string>

#include "core/texture/texture_object.h"

namespace glreel::replay {

// Such as "GL_LINEAR", or "0x1234" if the value has no name.
std::string enumerant_text(GLenum value);
// The formats 1 to 4 get the names of the base formats that they stand for.
std::string internal_format_text(GLenum value);
std::string target_text(texture::TextureKind kind);
// Of a cube map, from "+x" to "-z".
std::string face_text(int face);
// "level 2", or for a cube map "level 2 of face +x".
std::string level_text(texture::TextureKind kind, int level, int face);
// "64", "64x32" or "64x32x8", as many sides as the kind has.
std::string extent_text(texture::TextureKind kind, texture::Extent extent);
// "texture 7", or for name 0 "the default GL_TEXTURE_2D texture".
std::string texture_text(GLuint name, texture::TextureKind kind);

}  // namespace glreel::replay
