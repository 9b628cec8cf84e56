// Names and the objects behind them. A name can be deleted and used again, but an id stands for
// one object for good, and that object lives on without a name while anything is bound to it.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "core/description.h"
#include "format/gl_types.h"

namespace glreel::gl {

// Counted from 1 over all kinds of object and all contexts, in order of creation.
enum class ObjectId : std::uint32_t { none };

// A binding or an attachment. glGet reports its name.
struct ObjectRef {
  GLREEL_STATE;
  GLREEL_FIELD(GLuint, name) = 0;
  GLREEL_FIELD(ObjectId, id) = ObjectId::none;

  explicit operator bool() const { return id != ObjectId::none; }
  bool operator==(const ObjectRef&) const = default;
};

// A name that was generated but never bound has no id.
using Names = std::map<GLuint, ObjectId>;

template <typename T>
struct ObjectTable {
  using Objects = std::map<ObjectId, T>;

  GLREEL_STATE;
  GLREEL_FIELD(Names, names);
  GLREEL_FIELD(Objects, objects);
  GLREEL_FIELD(std::vector<ObjectRef>,
               deleted);  // Still in `objects`, until nothing refers to them.

  // Empty if the name has no object.
  [[nodiscard]] ObjectRef named(GLuint name) const {
    const auto found = names.find(name);
    const bool exists = found != names.end() && found->second != ObjectId::none;
    return exists ? ObjectRef{name, found->second} : ObjectRef{};
  }

  [[nodiscard]] const T* find(ObjectRef ref) const {
    const auto found = objects.find(ref.id);
    return found != objects.end() ? &found->second : nullptr;
  }
  [[nodiscard]] T* find(ObjectRef ref) { return const_cast<T*>(std::as_const(*this).find(ref)); }

  // `id` comes from Context::new_object_id.
  ObjectRef create(GLuint name, ObjectId id) {
    names[name] = id;
    objects[id];
    return {name, id};
  }

  // Frees the name. Unbind the object where GL says so, then call Context::collect_garbage.
  ObjectRef remove(GLuint name) {
    const ObjectRef ref = named(name);
    names.erase(name);
    if (ref) deleted.push_back(ref);
    return ref;
  }
};

}  // namespace glreel::gl
