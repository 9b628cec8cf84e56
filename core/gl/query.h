// Answers queries from the description of the state.
#pragma once

#include "core/description.h"
#include "core/gl/arguments.h"

namespace glreel::gl {

struct ContextState;

// The field of that record which `name` queries, if there is one.
const Field* find_field(const Type& record, GLenum name);

// Of a type that is a scalar.
double number_in(const Type& type, const void* value);

// Writes a number, an array of numbers, or the name in an ObjectRef.
void answer(const Type& type, const void* value, As meaning, const Outputs& out);

// For glGetLight and its like. False if no field of the record has that enumerant.
template <typename Record>
bool answer_field(const Record& record, GLenum name, const Outputs& out) {
  const Field* field = find_field(type_of<Record>(), name);
  if (field != nullptr) answer(*field->type, field->in(&record), field->meaning, out);
  return field != nullptr;
}

// Where in a ContextState the value that an enumerant names lies.
struct Location {
  const Type* type = nullptr;
  As meaning = As::value;
  std::size_t offset = 0;
  std::size_t unit_stride = 0, client_unit_stride = 0;  // If each texture unit has its own.
  std::uint32_t affects = 0;

  [[nodiscard]] void* in(ContextState& state) const;
};

// Null if no field has that enumerant.
const Location* locate(GLenum name);

}  // namespace glreel::gl
