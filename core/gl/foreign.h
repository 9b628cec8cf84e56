// Descriptions of the structs of other parts that the state holds.
#pragma once

#include "core/description.h"
#include "core/geometry/pipeline.h"
#include "format/event.h"
#include "format/gl_types.h"

namespace glreel {

template <>
struct Foreign<geometry::Material> {
  template <typename Self>
  static std::vector<Field> fields(const Self& self) {
    return {field_of(self, self.ambient, "ambient", GL_AMBIENT, As::normalized),
            field_of(self, self.diffuse, "diffuse", GL_DIFFUSE, As::normalized),
            field_of(self, self.specular, "specular", GL_SPECULAR, As::normalized),
            field_of(self, self.emission, "emission", GL_EMISSION, As::normalized),
            field_of(self, self.shininess, "shininess", GL_SHININESS)};
  }
};

template <>
struct Foreign<geometry::MaterialChange> {
  template <typename Self>
  static std::vector<Field> fields(const Self& self) {
    return {field_of(self, self.first_vertex, "first_vertex"),
            field_of(self, self.materials, "materials")};
  }
};

template <>
struct Foreign<geometry::Run> {
  template <typename Self>
  static std::vector<Field> fields(const Self& self) {
    return {field_of(self, self.mode, "mode"), field_of(self, self.first, "first"),
            field_of(self, self.count, "count")};
  }
};

template <>
struct Foreign<geometry::WindowVertex> {
  template <typename Self>
  static std::vector<Field> fields(const Self& self) {
    return {field_of(self, self.position, "position", GL_CURRENT_RASTER_POSITION),
            field_of(self, self.color, "color", GL_CURRENT_RASTER_COLOR, As::normalized),
            field_of(self, self.secondary_color, "secondary_color",
                     GL_CURRENT_RASTER_SECONDARY_COLOR, As::normalized),
            field_of(self, self.fog_distance, "distance", GL_CURRENT_RASTER_DISTANCE),
            field_of(self, self.tex_coords, "tex_coords", GL_CURRENT_RASTER_TEXTURE_COORDS,
                     As::per_unit)};
  }
};

template <>
struct Foreign<format::DrawableFormat> {
  template <typename Self>
  static std::vector<Field> fields(const Self& self) {
    return {field_of(self, self.red_bits, "red_bits"),
            field_of(self, self.green_bits, "green_bits"),
            field_of(self, self.blue_bits, "blue_bits"),
            field_of(self, self.alpha_bits, "alpha_bits"),
            field_of(self, self.depth_bits, "depth_bits"),
            field_of(self, self.stencil_bits, "stencil_bits"),
            field_of(self, self.accum_bits, "accum_bits"),
            field_of(self, self.samples, "samples"),
            field_of(self, self.double_buffered, "double_buffered"),
            field_of(self, self.off_screen, "off_screen")};
  }
};

}  // namespace glreel
