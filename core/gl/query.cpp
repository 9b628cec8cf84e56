#include "core/gl/query.h"

#include <algorithm>
#include <unordered_map>

#include "core/gl/state.h"

namespace glreel::gl {
namespace {

using Locations = std::unordered_map<GLenum, Location>;

void add_locations(const Type& record, Location outer, Locations& locations) {
  outer.affects |= record.affects;
  for (const Field& field : record.fields) {
    Location location = outer;
    location.type = field.type;
    location.meaning = field.meaning;
    location.offset += field.offset;
    if (field.meaning == As::per_unit || field.meaning == As::per_client_unit) {
      location.type = field.type->element;
      (field.meaning == As::per_unit ? location.unit_stride : location.client_unit_stride) =
          location.type->size;
    }
    if (field.enumerant == 0 || field.meaning == As::group) {
      add_locations(*location.type, location, locations);
    } else if (field.meaning == As::enable && field.type->shape == Shape::array) {
      location.type = field.type->element;
      for (std::size_t at = 0; at < field.type->size / sizeof(bool);
           ++at, location.offset += sizeof(bool)) {
        locations.emplace(field.enumerant + at, location);
      }
    } else {
      locations.emplace(field.enumerant, location);
    }
  }
}

Scalar scalar_of(const Type& type) {
  const bool is_signed = type.shape == Shape::signed_integer, is_real = type.shape == Shape::real;
  switch (type.size) {
    case 1: return is_signed ? Scalar::i8 : Scalar::u8;
    case 2: return is_signed ? Scalar::i16 : Scalar::u16;
    case 4: return is_real ? Scalar::f32 : is_signed ? Scalar::i32 : Scalar::u32;
    default: return is_real ? Scalar::f64 : is_signed ? Scalar::i64 : Scalar::u64;
  }
}

}  // namespace

double number_in(const Type& type, const void* value) {
  return Values({0, static_cast<const std::byte*>(value), type.size}, scalar_of(type)).number();
}

const Field* find_field(const Type& record, GLenum name) {
  const auto found = std::ranges::find(record.fields, name, &Field::enumerant);
  return found != record.fields.end() && name != 0 ? &*found : nullptr;
}

void answer(const Type& type, const void* value, As meaning, const Outputs& out) {
  if (&type == &type_of<ObjectRef>())
    return out.set(static_cast<const ObjectRef*>(value)->name, As::mask);
  if (type.is_scalar()) return out.set(number_in(type, value), meaning);
  const auto* elements = static_cast<const std::byte*>(type.data(value));
  for (std::size_t at = 0; at < type.count(value); ++at) {
    out.set(at, number_in(*type.element, elements + at * type.element->size), meaning);
  }
}

void* Location::in(ContextState& state) const {
  const GLenum unit = state.attributes.texture.active_texture - GL_TEXTURE0;
  const GLenum client_unit = state.client.vertex_array.client_active_texture - GL_TEXTURE0;
  return reinterpret_cast<std::byte*>(&state) + offset + unit * unit_stride +
         client_unit * client_unit_stride;
}

const Location* locate(GLenum name) {
  static const Locations* const locations = [] {
    auto* made = new Locations;
    add_locations(type_of<ContextState>(), {}, *made);
    return made;
  }();
  const auto found = locations->find(name);
  return found != locations->end() ? &found->second : nullptr;
}

}  // namespace glreel::gl
