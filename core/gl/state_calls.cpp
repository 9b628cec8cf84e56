#include "core/gl/state_calls.h"

#include "core/gl/array_calls.h"
#include "core/gl/material.h"
#include "core/gl/query.h"

namespace glreel::gl {
namespace {

struct Switch {
  bool* value = nullptr;  // Null, with the error, if there is no such capability.
  Dirty affects = 0;
};

// Drivers take the vertex arrays' names here too, and programs rely on it.
Switch find_switch(Context& context, GLenum capability) {
  const Location* location = locate(capability);
  if (location != nullptr && location->meaning == As::enable) {
    return {static_cast<bool*>(location->in(context.state())), location->affects};
  }
  bool* array = array_switch(context.client().vertex_array, capability);
  if (array != nullptr) return {array};
  return context.error<Switch>(GL_INVALID_ENUM, "no such capability");
}

void set_switch(Context& context, GLenum capability, bool on) {
  if (capability == GL_COLOR_MATERIAL) apply_color_material(context.attributes());
  const Switch found = find_switch(context, capability);
  if (found.value != nullptr) context.change(*found.value, on, found.affects);
}

}  // namespace

void enable(Context& context, GLenum capability) { set_switch(context, capability, true); }

void disable(Context& context, GLenum capability) { set_switch(context, capability, false); }

bool is_enabled(Context& context, GLenum capability) {
  const Switch found = find_switch(context, capability);
  return found.value != nullptr && *found.value;
}

void hint(Context& context, GLenum target, GLenum mode) {
  const Field* field = find_field(type_of<HintGroup>(), target);
  if (field == nullptr) return context.error(GL_INVALID_ENUM, "no such hint");
  if (!is_one_of(mode, {GL_FASTEST, GL_NICEST, GL_DONT_CARE}))
    return context.error(GL_INVALID_ENUM, "no such hint mode");
  *static_cast<GLenum*>(field->in(&context.attributes().hint)) = mode;
}

// The dispatch has handed the waiting primitives to the renderer, and whoever reads pixels waits.
void flush(Context& /*context*/) {}

// Only a live program, which may be timing itself, can tell whether this waited.
void finish(Context& context) {
  if (context.is_live()) context.finish();
}

void use_program(Context& context, GLuint program) {
  if (program != 0) context.unsupported();
}

GLenum get_error(Context& context) { return std::exchange(context.state().error, GL_NO_ERROR); }

}  // namespace glreel::gl
