// The one description of GL state. A line in a struct,
//
//   struct Fog {
//     GLREEL_STATE;
//     GLREEL_FIELD(GLenum, mode, GL_FOG_MODE, As::enumerant) = GL_EXP;
//   };
//
// declares a member and tells `type_of<Fog>()` of it. Saving, loading, comparing, glGet, glEnable
// and the attribute stacks are ordinary functions that walk such a Type.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "core/raster/image.h"
#include "core/shared.h"

namespace glreel {

// What a field means beyond its C++ type.
enum class As : std::uint8_t {
  value,
  enumerant,
  normalized,       // An integer query maps 1 to the largest integer, as for colours.
  mask,             // An integer query keeps its bits.
  enable,           // For glEnable. In an array, the elements take consecutive enumerants.
  group,            // The enumerant is its bit for glPushAttrib or glPushClientAttrib.
  per_unit,         // An array, of which queries see the active texture unit's element.
  per_client_unit,  // Likewise for the client's active texture unit.
};

struct Type;

struct Field {
  std::string_view name;
  const Type* type = nullptr;
  std::size_t offset = 0;
  std::uint32_t enumerant = 0;  // That queries it, if any does.
  As meaning = As::value;

  [[nodiscard]] const void* in(const void* record) const {
    return static_cast<const std::byte*>(record) + offset;
  }
  [[nodiscard]] void* in(void* record) const { return static_cast<std::byte*>(record) + offset; }
};

enum class Shape : std::uint8_t {
  boolean,
  signed_integer,
  unsigned_integer,
  real,
  record,
  array,
  vector,
  optional,
  shared,
  map
};

struct MapEntry {
  std::uint64_t key;
  const void* value;
};

struct Type {
  Shape shape = Shape::record;
  std::size_t size = 0;
  const void* initial = nullptr;  // A value with all its defaults.

  std::vector<Field> fields;  // Of a record.
  std::uint32_t affects = 0;  // The record's `affects` constant, if it has one.

  // Arrays, vectors, optionals and shared values hold `count` contiguous elements at `data`.
  const Type* element = nullptr;
  std::size_t (*count)(const void*) = nullptr;
  const void* (*data)(const void*) = nullptr;
  // Makes room for that many new elements, as far as the shape allows, and returns their place.
  void* (*reset)(void*, std::size_t) = nullptr;
  void (*share)(void* to, const void* from) = nullptr;

  // Maps have integer keys, and `element` values.
  std::vector<MapEntry> (*entries)(const void*) = nullptr;
  void* (*insert)(void*, std::uint64_t key) = nullptr;

  [[nodiscard]] bool is_scalar() const { return shape < Shape::record; }
};

template <typename T>
const Type& type_of();

template <typename Record, typename Member>
Field field_of(const Record& record, const Member& member, std::string_view name,
               std::uint32_t enumerant = 0, As meaning = As::value) {
  const auto offset =
      reinterpret_cast<const std::byte*>(&member) - reinterpret_cast<const std::byte*>(&record);
  return {name, &type_of<Member>(), static_cast<std::size_t>(offset), enumerant, meaning};
}

// Specialize this, as below, for a struct of another part that is kept in the state.
template <typename T>
struct Foreign;

template <>
struct Foreign<raster::Image> {
  template <typename Self>
  static std::vector<Field> fields(const Self& self) {
    return {field_of(self, self.width, "width"), field_of(self, self.height, "height"),
            field_of(self, self.depth, "depth"), field_of(self, self.texels, "texels")};
  }
};

namespace description {

// Each field adds an overload of `field_on` for its line, and a struct's lines are tried in turn.
template <int>
struct Line {};
inline constexpr int max_lines = 64;

template <int line, typename T>
void add_field(Type& type, const T& initial) {
  if constexpr (requires { T::field_on(Line<line>{}, initial); }) {
    type.fields.push_back(T::field_on(Line<line>{}, initial));
  }
}

template <typename T>
void describe(Type& type, const T& initial) {
  if constexpr (std::is_same_v<T, bool>) {
    type.shape = Shape::boolean;
  } else if constexpr (std::is_floating_point_v<T>) {
    type.shape = Shape::real;
  } else if constexpr (std::is_integral_v<T> || std::is_enum_v<T>) {
    type.shape = std::is_signed_v<T> ? Shape::signed_integer : Shape::unsigned_integer;
  } else if constexpr (requires { T::first_line; }) {
    [&]<int... line>(std::integer_sequence<int, line...>) {
      (add_field<T::first_line + line>(type, initial), ...);
    }(std::make_integer_sequence<int, max_lines>{});
    if constexpr (requires { T::affects; }) type.affects = T::affects;
  } else {
    type.fields = Foreign<T>::fields(initial);
  }
}

template <typename Range>
void describe_range(Type& type, Shape shape) {
  type.shape = shape;
  type.element = &type_of<typename Range::value_type>();
  type.count = [](const void* self) { return static_cast<const Range*>(self)->size(); };
  type.data = [](const void* self) -> const void* {
    return static_cast<const Range*>(self)->data();
  };
}

template <typename T, std::size_t size>
void describe(Type& type, const std::array<T, size>& /*initial*/) {
  describe_range<std::array<T, size>>(type, Shape::array);
  type.reset = [](void* self, std::size_t) { return self; };
}

template <typename T>
void describe(Type& type, const std::vector<T>& /*initial*/) {
  describe_range<std::vector<T>>(type, Shape::vector);
  type.reset = [](void* self, std::size_t count) -> void* {
    return (*static_cast<std::vector<T>*>(self) = std::vector<T>(count)).data();
  };
}

template <typename Holder, typename T>
void describe_holder(Type& type, Shape shape) {
  type.shape = shape;
  type.element = &type_of<T>();
  type.count = [](const void* self) -> std::size_t {
    return *static_cast<const Holder*>(self) ? 1 : 0;
  };
  type.data = [](const void* self) -> const void* {
    const auto& holder = *static_cast<const Holder*>(self);
    return holder ? &*holder : nullptr;
  };
  type.reset = [](void* self, std::size_t count) -> void* {
    auto& holder = *static_cast<Holder*>(self);
    holder.reset();
    return count != 0 ? &holder.emplace() : nullptr;
  };
}

template <typename T>
void describe(Type& type, const std::optional<T>& /*initial*/) {
  describe_holder<std::optional<T>, T>(type, Shape::optional);
}

template <typename T>
void describe(Type& type, const Shared<T>& /*initial*/) {
  describe_holder<Shared<T>, T>(type, Shape::shared);
  type.share = [](void* to, const void* from) {
    *static_cast<Shared<T>*>(to) = *static_cast<const Shared<T>*>(from);
  };
}

template <typename Key, typename T>
void describe(Type& type, const std::map<Key, T>& /*initial*/) {
  type.shape = Shape::map;
  type.element = &type_of<T>();
  type.entries = [](const void* self) {
    std::vector<MapEntry> entries;
    for (const auto& [key, value] : *static_cast<const std::map<Key, T>*>(self)) {
      entries.push_back({static_cast<std::uint64_t>(key), &value});
    }
    return entries;
  };
  type.insert = [](void* self, std::uint64_t key) -> void* {
    return &(*static_cast<std::map<Key, T>*>(self))[static_cast<Key>(key)];
  };
}

}  // namespace description

template <typename T>
const Type& type_of() {
  // Never destroyed: a live program may call GL from its own exit handlers.
  static const Type* const type = [] {
    const auto* initial = new T{};
    auto* made = new Type{.size = sizeof(T), .initial = initial};
    description::describe(*made, *initial);
    return made;
  }();
  return *type;
}

}  // namespace glreel

// Opens a described struct.
#define GLREEL_STATE static constexpr int first_line = __LINE__

// GLREEL_FIELD(type, name[, enumerant[, meaning]]) = default;
// The type is a number, an enum, a described struct, or a std::array, std::vector, std::optional,
// std::map or Shared of such. One with a comma in it needs an alias.
#define GLREEL_FIELD(type, name, ...)                                                        \
  static_assert(__LINE__ - first_line < ::glreel::description::max_lines);                   \
  template <typename Self>                                                                   \
  static ::glreel::Field field_on(::glreel::description::Line<__LINE__>, const Self& self) { \
    return ::glreel::field_of(self, self.name, #name __VA_OPT__(, ) __VA_ARGS__);            \
  }                                                                                          \
  type name
