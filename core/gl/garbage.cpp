// Finds the deleted objects that nothing refers to any more. The references are found through the
// description of the state, so no binding has to be counted where it is made.
#include <algorithm>
#include <unordered_set>

#include "core/gl/context.h"
#include "core/gl/references.h"
#include "core/gl/residency.h"

namespace glreel::gl {
namespace {

using TypeSet = std::unordered_set<const Type*>;

bool find_referring_types(const Type& type, TypeSet& found) {
  bool refers = &type == &type_of<ObjectRef>();
  if (type.element != nullptr) refers |= find_referring_types(*type.element, found);
  for (const Field& field : type.fields) refers |= find_referring_types(*field.type, found);
  if (refers) found.insert(&type);
  return refers;
}

bool can_refer(const Type& type) {
  static const TypeSet* const types = [] {
    auto* found = new TypeSet;
    find_referring_types(type_of<State>(), *found);
    return found;
  }();
  return types->contains(&type);
}

template <typename T>
void sweep(ObjectTable<T>& table, const std::vector<ObjectId>& in_use) {
  std::erase_if(table.deleted, [&](ObjectRef ref) {
    if (std::ranges::find(in_use, ref.id) != in_use.end()) return false;
    table.objects.erase(ref.id);
    return true;
  });
}

}  // namespace

void find_references(const Type& type, const void* value, std::vector<ObjectId>& found) {
  if (!can_refer(type)) return;
  if (&type == &type_of<ObjectRef>()) {
    if (const auto& ref = *static_cast<const ObjectRef*>(value)) found.push_back(ref.id);
  } else if (type.shape == Shape::record) {
    for (const Field& field : type.fields) find_references(*field.type, field.in(value), found);
  } else if (type.shape == Shape::map) {
    for (const MapEntry& entry : type.entries(value))
      find_references(*type.element, entry.value, found);
  } else {
    const auto* elements = static_cast<const std::byte*>(type.data(value));
    for (std::size_t index = 0; index < type.count(value); ++index) {
      find_references(*type.element, elements + index * type.element->size, found);
    }
  }
}

void Context::collect_garbage() {
  std::vector<ObjectId> in_use;
  for (const auto& [id, context] : whole_.contexts) {
    if (context.share_group != state_->share_group) continue;
    find_references(type_of<ContextState>(), &context, in_use);
  }
  sweep(shared_->buffers, in_use);
  sweep(shared_->framebuffers, in_use);
  for (const auto& [id, framebuffer] : shared_->framebuffers.objects) {
    find_references(type_of<Framebuffer>(), &framebuffer, in_use);
  }
  // What is freed below may have been drawn to.
  if (!shared_->textures.deleted.empty() || !shared_->renderbuffers.deleted.empty()) finish();
  sweep(shared_->textures, in_use);
  sweep(shared_->renderbuffers, in_use);
  unload_lost_textures(*this);
}

}  // namespace glreel::gl
