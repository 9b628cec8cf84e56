#include "tests/replay/trim/state_facts.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/gl/query.h"
#include "replay/hash.h"
#include "replay/trim/script.h"

namespace glreel::test {
namespace {

bool is_left_out(const Field& field) {
  static const std::set<std::string_view> names{
      // They say how the state came about.
      "last_write", "filled", "objects_created", "last_thread", "texture_memory",
      // Only queries see them, and a trace has the answers.
      "error", "proxy_textures", "samples_passed", "records", "overflowed", "hits", "hit_depths",
      "raster_index",
      // They can be laid out in several ways. What they do shows in the state further on.
      "contents", "batch", "material_changes", "first", "count",
      // They are reached by way of what refers to them.
      "objects", "deleted", "share_groups"};
  return names.contains(field.name);
}

bool holds_numbers(const Type& type) {
  return type.is_scalar() ||
         (type.shape != Shape::map && type.element && holds_numbers(*type.element));
}

const void* element_at(const Type& type, const void* value, std::size_t index) {
  return static_cast<const std::byte*>(type.data(value)) + index * type.element->size;
}

// Zeros have no sign here.
std::string numbers_text(const Type& type, const void* value) {
  if (type.is_scalar()) return fmt::format("{} ", gl::number_in(type, value) + 0.0);
  const std::size_t count = type.count(value);
  if (count > 16 && type.element->is_scalar()) {
    return replay::hash_text(replay::content_hash(
        {static_cast<const std::byte*>(type.data(value)), count * type.element->size}));
  }
  std::string text;
  for (std::size_t at = 0; at < count; ++at)
    text += numbers_text(*type.element, element_at(type, value, at));
  return text;
}

// No call sets a raster position's w or its secondary alpha, and no pixel depends on them.
void normalize(gl::Attributes& attributes) {
  attributes.current.raster.position[3] = attributes.current.raster.secondary_color[3] = 1;
}

// A blank buffer may or may not have memory.
void normalize(gl::State& state) {
  for (auto& [id, context] : state.contexts) {
    normalize(context.attributes);
    for (gl::SavedAttributes& saved : context.attribute_stack) normalize(saved.attributes);
  }
  for (auto& [id, drawable] : state.drawables) {
    if (drawable.accum &&
        std::ranges::count(*drawable.accum, Vec4{}) == std::ssize(*drawable.accum))
      drawable.accum.reset();
  }
  for (auto& [group, shared] : state.share_groups) {
    for (auto& [id, renderbuffer] : shared.renderbuffers.objects)
      texture::writable_texels(renderbuffer.storage);
    std::erase_if(shared.lists, [](const auto& list) {
      return list.first >= replay::trimming::first_spare_name;
    });
  }
}

class FactFinder {
 public:
  FactFinder(const gl::State& state, std::set<const Field*>& changed)
      : state_(state), changed_(changed) {
    for (const auto& [id, context] : state.contexts) index(context.queries);
    for (const auto& [id, shared] : state.share_groups) {
      index(shared.textures);
      index(shared.buffers);
      index(shared.framebuffers);
      index(shared.renderbuffers);
    }
    add("", type_of<gl::State>(), &state);
  }

  Facts facts;

 private:
  struct Object {
    const Type* type;
    const void* value;
    bool is_deleted;
  };

  template <typename T>
  void index(const gl::ObjectTable<T>& table) {
    for (const auto& [id, object] : table.objects)
      objects_[id] = {&type_of<T>(), &object,
                      std::ranges::count(table.deleted, id, &gl::ObjectRef::id) != 0};
  }

  template <typename T>
  static const T* as(const Type& type, const void* value) {
    return &type == &type_of<T>() ? static_cast<const T*>(value) : nullptr;
  }

  template <typename Map, typename Id>
  static std::string place_in(const Map& map, Id id) {
    return std::to_string(std::distance(map.begin(), map.find(id)));
  }

  void add_object(const std::string& path, gl::ObjectId id) {
    facts[path] = id == gl::ObjectId::none ? "a bare name" : "an object";
    if (id != gl::ObjectId::none) add(path, *objects_.at(id).type, objects_.at(id).value);
  }

  void add_group(const std::string& path, format::ContextId group) {
    const auto [first, is_new] = groups_.emplace(group, path);
    facts[path] = first->second;
    if (is_new) add(path, type_of<gl::ShareGroup>(), &state_.share_groups.at(group));
  }

  void add_record(const std::string& path, const Type& type, const void* value) {
    for (const Field& field : type.fields) {
      if (is_left_out(field)) continue;
      const std::string inner = fmt::format("{}.{}", path, field.name);
      if (field.name == "share_group") {
        changed_.insert(&field);
        add_group(inner, *static_cast<const format::ContextId*>(field.in(value)));
        continue;
      }
      add(inner, *field.type, field.in(value));
      if (!changed_.contains(&field) && holds_numbers(*field.type) &&
          numbers_text(*field.type, field.in(value)) !=
              numbers_text(*field.type, field.in(type.initial)))
        changed_.insert(&field);
    }
  }

  void add(const std::string& path, const Type& type, const void* value) {
    if (const auto* ref = as<gl::ObjectRef>(type, value)) {
      if (*ref && objects_.at(ref->id).is_deleted) return add_object(path, ref->id);
      facts[path] = std::to_string(ref->name);
    } else if (const auto* object = as<gl::ObjectId>(type, value)) {
      add_object(path, *object);
    } else if (const auto* context = as<format::ContextId>(type, value)) {
      facts[path] = place_in(state_.contexts, *context);
    } else if (const auto* drawable = as<format::DrawableId>(type, value)) {
      facts[path] = place_in(state_.drawables, *drawable);
    } else if (as<Shared<gl::DisplayList>>(type, value)) {
      facts[path] = "a list";
    } else if (holds_numbers(type)) {
      facts[path] = numbers_text(type, value);
    } else if (type.shape == Shape::record) {
      add_record(path, type, value);
    } else if (type.shape == Shape::map) {
      const bool has_ids = value == &state_.contexts || value == &state_.drawables;
      for (std::uint64_t place = 0; const MapEntry& entry : type.entries(value))
        add(fmt::format("{}[{}]", path, has_ids ? place++ : entry.key), *type.element, entry.value);
    } else {
      for (std::size_t at = 0; at < type.count(value); ++at)
        add(fmt::format("{}[{}]", path, at), *type.element, element_at(type, value, at));
    }
  }

  const gl::State& state_;
  std::set<const Field*>& changed_;
  std::map<gl::ObjectId, Object> objects_;
  std::map<format::ContextId, std::string> groups_;
};

void find_unchanged(const Type& type, const std::string& path,
                    const std::set<const Field*>& changed, std::set<std::string>& found) {
  if (&type == &type_of<gl::ObjectRef>() || &type == &type_of<gl::DisplayList>()) return;
  if (type.element != nullptr) find_unchanged(*type.element, path, changed, found);
  for (const Field& field : type.fields) {
    const std::string inner = fmt::format("{}.{}", path, field.name);
    const bool is_reached_later = field.name == "objects" || field.name == "share_groups";
    if (is_left_out(field) && !is_reached_later) continue;
    if (holds_numbers(*field.type) && !changed.contains(&field)) found.insert(inner);
    find_unchanged(*field.type, inner, changed, found);
  }
}

}  // namespace

Facts facts_of(gl::State state, std::set<const Field*>& changed) {
  normalize(state);
  return FactFinder(state, changed).facts;
}

std::string differences_between(const Facts& expected, const Facts& found) {
  constexpr std::size_t enough = 1000;
  std::string text;
  for (const auto& [path, value] : expected) {
    const auto other = found.find(path);
    if (text.size() > enough || (other != found.end() && other->second == value)) continue;
    text += fmt::format("{}: {} became {}\n", path, value.substr(0, 99),
                        other != found.end() ? other->second.substr(0, 99) : "nothing");
  }
  for (const auto& [path, value] : found) {
    if (text.size() <= enough && !expected.contains(path)) text += path + " is new\n";
  }
  return text;
}

std::set<std::string> fields_never_changed(const std::set<const Field*>& changed) {
  std::set<std::string> found;
  find_unchanged(type_of<gl::State>(), "", changed, found);
  return found;
}

}  // namespace glreel::test
