// The attribute stacks. A push copies all groups, and a pop copies back those that the mask names.
#include <cstring>

#include "core/gl/image_hooks.h"
#include "core/gl/material.h"
#include "core/gl/state_calls.h"

namespace glreel::gl {
namespace {

static_assert(std::is_trivially_copyable_v<Attributes> &&
                  std::is_trivially_copyable_v<ClientAttributes>,
              "groups are copied back as bytes");

// A group, or one of the switches that GL_ENABLE_BIT takes from all groups.
struct StackedPart {
  GLbitfield bit;
  std::size_t offset, size;
  Dirty affects;
};

void add_switches(const Type& type, std::size_t offset, Dirty affects,
                  std::vector<StackedPart>& parts) {
  if (type.shape == Shape::array && !type.element->is_scalar()) {
    for (std::size_t at = 0; at < type.size; at += type.element->size) {
      add_switches(*type.element, offset + at, affects, parts);
    }
  }
  for (const Field& field : type.fields) {
    if (field.meaning == As::enable) {
      parts.push_back({GL_ENABLE_BIT, offset + field.offset, field.type->size, affects});
    } else {
      add_switches(*field.type, offset + field.offset, affects, parts);
    }
  }
}

template <typename Groups>
const std::vector<StackedPart>& stacked_parts() {
  static const auto* const parts = [] {
    auto* made = new std::vector<StackedPart>;
    for (const Field& group : type_of<Groups>().fields) {
      made->push_back({group.enumerant, group.offset, group.type->size, group.type->affects});
      add_switches(*group.type, group.offset, group.type->affects, *made);
    }
    return made;
  }();
  return *parts;
}

// Says what that affects.
template <typename Groups>
Dirty restore_groups(GLbitfield mask, const Groups& saved, Groups& groups) {
  Dirty affected = 0;
  for (const StackedPart& part : stacked_parts<Groups>()) {
    const std::byte* from = reinterpret_cast<const std::byte*>(&saved) + part.offset;
    std::byte* to = reinterpret_cast<std::byte*>(&groups) + part.offset;
    if ((mask & part.bit) == 0 || std::memcmp(from, to, part.size) == 0) continue;
    std::memcpy(to, from, part.size);
    affected |= part.affects;
  }
  return affected;
}

}  // namespace

void push_attrib(Context& context, GLbitfield mask) {
  std::vector<SavedAttributes>& stack = context.state().attribute_stack;
  if (stack.size() == max_attribute_stack_depth)
    return context.error(GL_STACK_OVERFLOW, "the attribute stack is full");
  apply_color_material(context.attributes());
  stack.push_back({mask, context.attributes()});
  push_image_state(context, mask, stack.back().images);
}

void pop_attrib(Context& context) {
  std::vector<SavedAttributes>& stack = context.state().attribute_stack;
  if (stack.empty()) return context.error(GL_STACK_UNDERFLOW, "no attributes were pushed");
  apply_color_material(context.attributes());
  const SavedAttributes& saved = stack.back();
  context.invalidate(restore_groups(saved.mask, saved.attributes, context.attributes()));
  pop_image_state(context, saved.mask, saved.images);
  stack.pop_back();
}

void push_client_attrib(Context& context, GLbitfield mask) {
  std::vector<SavedClientAttributes>& stack = context.state().client_attribute_stack;
  if (stack.size() == max_attribute_stack_depth) {
    return context.error(GL_STACK_OVERFLOW, "the client attribute stack is full");
  }
  stack.push_back({mask, context.client()});
}

// A buffer that was deleted meanwhile is not bound again, but the arrays that used it keep it.
void pop_client_attrib(Context& context) {
  std::vector<SavedClientAttributes>& stack = context.state().client_attribute_stack;
  if (stack.empty()) return context.error(GL_STACK_UNDERFLOW, "no client attributes were pushed");
  ClientAttributes& client = context.client();
  restore_groups(stack.back().mask, stack.back().attributes, client);
  stack.pop_back();
  for (ObjectRef* binding : buffer_bindings(client)) {
    if (context.shared().buffers.named(binding->name) != *binding) *binding = {};
  }
}

void copy_attributes(const ContextState& from, ContextState& to, GLbitfield mask) {
  Attributes source = from.attributes;
  if (from.share_group != to.share_group) source.texture = to.attributes.texture;
  restore_groups(mask, source, to.attributes);
}

}  // namespace glreel::gl
