// What the rest of the GL asks of textures, pixel transfer and framebuffers.
#pragma once

#include <optional>

#include "core/gl/context.h"
#include "core/gl/device.h"

namespace glreel::gl {

// The context is current for the first time with a drawable: choose its draw and read buffers.
void choose_initial_buffers(Context& context);

// Called before a draw when dirty::textures is set, after `draw_target`.
void update_texture_units(Context& context, PerUnit<raster::TextureUnit>& units);

// Called before a draw when dirty::target is set. None if the framebuffer is incomplete. The images
// are made unshared, after Context::finish if one has to be copied.
std::optional<raster::Target> draw_target(Context& context);
// Called after every draw and clear that reached the framebuffer, rasterized or not.
void note_drawing(Context& context);
FramebufferImages draw_framebuffer_images(const Context& context);
// Of the draw framebuffer. The stencil reference is clamped to it, and the masks cut.
int stencil_bits(const Context& context);
int accum_bits(const Context& context);

// glGet for what no field's line answers: limits, bit depths, pixel store. False if it is unknown.
bool get_image_state(Context& context, GLenum name, const Outputs& out);

// Called for every glPushAttrib, and for every glPopAttrib after the groups were copied back.
void push_image_state(Context& context, GLbitfield mask, SavedImageState& saved);
void pop_image_state(Context& context, GLbitfield mask, const SavedImageState& saved);

// For glClear: within the scissor box, to AccumGroup::clear_value.
void clear_accum_buffer(Context& context);

void bind_image(Context& context, const format::BindImage& event);

}  // namespace glreel::gl
