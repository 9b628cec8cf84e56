#include "core/gl/render_mode_calls.h"

#include <algorithm>

#include "core/gl/render_mode.h"

namespace glreel::gl {
namespace {

void write_hit_record(Selection& selection) {
  if (!selection.hit_depths) return;
  add_record(selection, static_cast<GLuint>(selection.names.size()));
  for (const float depth : *selection.hit_depths) {
    add_record(selection,
               static_cast<GLuint>(static_cast<std::int64_t>(depth * (0x1p33 - 2) + 1) / 2));
  }
  for (const GLuint name : selection.names) add_record(selection, name);
  selection.hit_depths.reset();
  ++selection.hits;
}

// Hands the records to the program, and returns `count`, or -1 if they did not fit.
template <typename Records>
GLint deliver_records(const Context& context, Records& from, GLint count) {
  if (context.is_live() && from.address.value_or(0) != 0) {
    std::ranges::copy(std::as_bytes(std::span(from.records)),
                      reinterpret_cast<std::byte*>(*from.address));
  }
  from.records.clear();
  return std::exchange(from.overflowed, false) ? -1 : count;
}

GLint leave_render_mode(Context& context) {
  ContextState& state = context.state();
  if (state.render_mode == GL_FEEDBACK) {
    return deliver_records(context, state.feedback,
                           static_cast<GLint>(state.feedback.records.size()));
  }
  if (state.render_mode != GL_SELECT) return 0;
  write_hit_record(state.selection);
  state.selection.names.clear();
  return deliver_records(context, state.selection, std::exchange(state.selection.hits, 0));
}

// Null outside selection mode, where the name stack's commands are ignored.
std::vector<GLuint>* name_stack_to_change(Context& context) {
  if (context.state().render_mode != GL_SELECT) return nullptr;
  write_hit_record(context.state().selection);
  return &context.state().selection.names;
}

}  // namespace

GLint render_mode(Context& context, GLenum mode) {
  ContextState& state = context.state();
  if (!is_one_of(mode, {GL_RENDER, GL_SELECT, GL_FEEDBACK})) {
    return context.error<GLint>(GL_INVALID_ENUM, "no such render mode");
  }
  if ((mode == GL_SELECT && !state.selection.address) ||
      (mode == GL_FEEDBACK && !state.feedback.address)) {
    return context.error<GLint>(GL_INVALID_OPERATION, "the mode has been given no buffer");
  }
  const GLint result = leave_render_mode(context);
  state.render_mode = mode;
  return result;
}

void select_buffer(Context& context, GLsizei size, const Pointer& buffer) {
  ContextState& state = context.state();
  if (size < 0) return context.error(GL_INVALID_VALUE, "the size is negative");
  if (state.render_mode == GL_SELECT)
    return context.error(GL_INVALID_OPERATION, "selection is under way");
  state.selection = {address_of(buffer), size};
}

void init_names(Context& context) {
  if (auto* names = name_stack_to_change(context)) names->clear();
}

void push_name(Context& context, GLuint name) {
  auto* names = name_stack_to_change(context);
  if (names == nullptr) return;
  if (names->size() == max_name_stack_depth)
    return context.error(GL_STACK_OVERFLOW, "the name stack is full");
  names->push_back(name);
}

void pop_name(Context& context) {
  auto* names = name_stack_to_change(context);
  if (names == nullptr) return;
  if (names->empty()) return context.error(GL_STACK_UNDERFLOW, "the name stack is empty");
  names->pop_back();
}

void load_name(Context& context, GLuint name) {
  auto* names = name_stack_to_change(context);
  if (names == nullptr) return;
  if (names->empty()) return context.error(GL_INVALID_OPERATION, "the name stack is empty");
  names->back() = name;
}

void feedback_buffer(Context& context, GLsizei size, GLenum type, const Pointer& buffer) {
  ContextState& state = context.state();
  if (state.render_mode == GL_FEEDBACK)
    return context.error(GL_INVALID_OPERATION, "feedback is under way");
  if (size < 0) return context.error(GL_INVALID_VALUE, "the size is negative");
  if (type < GL_2D || type > GL_4D_COLOR_TEXTURE)
    return context.error(GL_INVALID_ENUM, "no such feedback type");
  state.feedback = {address_of(buffer), size, type};
}

void pass_through(Context& context, float token) {
  if (context.state().render_mode != GL_FEEDBACK) return;
  add_record(context.state().feedback, float{GL_PASS_THROUGH_TOKEN});
  add_record(context.state().feedback, token);
}

}  // namespace glreel::gl
