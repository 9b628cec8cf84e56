// Turns GL state into the plain structs of the pipeline and the renderer.
#pragma once

#include "core/gl/state.h"

namespace glreel::gl {

geometry::Transform transform_of(const ContextState& state);
geometry::Lighting lighting_of(const LightingGroup& group);
geometry::TexCoordUnit tex_coord_unit_of(const ContextState& state, int unit);
geometry::PrimitiveState primitive_state_of(const Attributes& attributes);

// For the front and the back. Nothing follows the colour while GL_COLOR_MATERIAL is off.
Two<geometry::ColorMaterial> color_material_of(const LightingGroup& group);

raster::Rect scissor_of(const ScissorGroup& group);
raster::Texel color_mask_of(const ColorGroup& group);
// All but the texture units and the sample counter.
void set_fragment_operations(const Attributes& attributes, int stencil_bits,
                             raster::FragmentState& fragment);

// None if the enumerant is no such thing.
std::optional<raster::BlendFactor> blend_factor_of(GLenum factor);
std::optional<raster::BlendEquation> blend_equation_of(GLenum equation);
std::optional<raster::StencilOp> stencil_op_of(GLenum operation);

}  // namespace glreel::gl
