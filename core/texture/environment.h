// A texture unit's environment, and the combiners that it comes to (OpenGL 2.1, section 3.8.13).
#pragma once

#include <array>
#include <optional>

#include "core/description.h"
#include "core/raster/fragment_state.h"
#include "core/texture/internal_format.h"

namespace glreel::texture {

// The colour half or the alpha half of GL_COMBINE.
struct Combine {
  using Arguments = std::array<GLenum, 3>;

  GLREEL_STATE;
  GLREEL_FIELD(GLenum, function, 0, As::enumerant) = GL_MODULATE;
  GLREEL_FIELD(Arguments, sources, 0, As::enumerant) = {GL_TEXTURE, GL_PREVIOUS, GL_CONSTANT};
  GLREEL_FIELD(Arguments, operands, 0, As::enumerant) = {GL_SRC_ALPHA, GL_SRC_ALPHA, GL_SRC_ALPHA};
  GLREEL_FIELD(float, scale) = 1;
};

struct Environment {
  GLREEL_STATE;
  GLREEL_FIELD(GLenum, mode, 0, As::enumerant) = GL_MODULATE;
  GLREEL_FIELD(Vec4, color) = {};
  GLREEL_FIELD(Combine, rgb) = {.operands = {GL_SRC_COLOR, GL_SRC_COLOR, GL_SRC_ALPHA}};
  GLREEL_FIELD(Combine, alpha);
  GLREEL_FIELD(float, lod_bias) = 0;
};

// None if GL has no such value.
std::optional<raster::CombineFunction> to_combine_function(GLenum function);
std::optional<raster::Operand> to_operand(GLenum operand);
std::optional<raster::Source> to_source(GLenum source, int unit);

struct Combiners {
  raster::Combiner rgb, alpha;
};

// For a unit whose texture has the given base format. Bit n of `textured_units` says that unit n
// has a texture; an environment that reads a unit without one passes the previous colour on.
Combiners to_combiners(const Environment& environment, int unit, BaseFormat base,
                       unsigned textured_units);

}  // namespace glreel::texture
