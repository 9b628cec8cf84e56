// Answers queries from the description of the state.
#pragma once

#include "core/description.h"
#include "core/gl/arguments.h"

namespace glreel::gl {

// The field of that record which `name` queries, if there is one.
const Field* find_field(const Type& record, GLenum name);

// Writes a number, an array of numbers, or the name in an ObjectRef.
void answer(const Type& type, const void* value, As meaning, const Outputs& out);

// For glGetLight and its like. False if no field of the record has that enumerant.
template <typename Record>
bool answer_field(const Record& record, GLenum name, const Outputs& out) {
  const Field* field = find_field(type_of<Record>(), name);
  if (field != nullptr) answer(*field->type, field->in(&record), field->meaning, out);
  return field != nullptr;
}

}  // namespace glreel::gl
