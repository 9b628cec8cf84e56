// Lights, materials and shading (OpenGL 2.1, section 2.14).
#pragma once

#include "core/gl/context.h"

namespace glreel::gl {

void light(Context& context, GLenum which, GLenum name, const Values& values);
void get_light(Context& context, GLenum which, GLenum name, const Outputs& out);
void light_model(Context& context, GLenum name, const Values& values);
void material(Context& context, GLenum face, GLenum name, const Values& values);
void get_material(Context& context, GLenum face, GLenum name, const Outputs& out);
void color_material(Context& context, GLenum face, GLenum part);
void shade_model(Context& context, GLenum model);

}  // namespace glreel::gl
