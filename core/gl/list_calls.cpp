#include "core/gl/list_calls.h"

#include <cmath>
#include <limits>

#include "core/gl/list_compiler.h"
#include "core/gl/list_names.h"
#include "core/gl/list_runner.h"
#include "format/argument_size.h"

namespace glreel::gl {
namespace {

constexpr std::uint64_t name_count = std::uint64_t{1} << 32;

// After the last list if there is room, or else in the first gap. 0 if there is none.
GLuint unused_list_range(const DisplayLists& lists, GLsizei range) {
  std::uint64_t first = lists.empty() ? 1 : lists.rbegin()->first + std::uint64_t{1};
  if (first + range <= name_count) return first;
  first = 1;
  for (const auto& [name, list] : lists) {
    if (name >= first + range) return first;
    first = name + std::uint64_t{1};
  }
  return 0;
}

}  // namespace

GLuint list_offset(GLenum type, std::span<const std::byte> bytes) {
  switch (type) {
    case GL_BYTE: return static_cast<GLuint>(GLint{load_unaligned<GLbyte>(bytes.data())});
    case GL_SHORT: return load_unaligned<GLshort>(bytes.data());
    case GL_UNSIGNED_SHORT: return load_unaligned<GLushort>(bytes.data());
    case GL_INT:
    case GL_UNSIGNED_INT: return load_unaligned<GLuint>(bytes.data());
    case GL_FLOAT: return nearest_integer(std::trunc(load_unaligned<GLfloat>(bytes.data())));
    default: {
      GLuint offset = 0;
      for (const std::byte byte : bytes) offset = offset << 8 | std::to_integer<GLuint>(byte);
      return offset;
    }
  }
}

void new_list(Context& context, GLuint name, GLenum mode) {
  if (name == 0) return context.error(GL_INVALID_VALUE, "0 cannot name a display list");
  if (!is_one_of(mode, {GL_COMPILE, GL_COMPILE_AND_EXECUTE})) {
    return context.error(GL_INVALID_ENUM, "no such list mode");
  }
  if (context.compiles()) return context.error(GL_INVALID_OPERATION, "a list is already open");
  context.state().open_list = {name, mode};
}

void end_list(Context& context) {
  if (!context.compiles()) return context.error(GL_INVALID_OPERATION, "there was no glNewList");
  OpenList list = std::exchange(context.state().open_list, {});
  if (list.contents) build_meshes(list.contents.edit());
  context.shared().lists[list.name] = std::move(list.contents);
}

void call_list(Context& context, GLuint name) { run_list(context, name); }

void call_lists(Context& context, GLsizei count, GLenum type, const Pointer& names) {
  if (type < GL_BYTE || type > GL_4_BYTES)
    return context.error(GL_INVALID_ENUM, "no such name type");
  if (count < 0) return context.error(GL_INVALID_VALUE, "the number of lists is negative");
  const std::size_t size = format::type_size(type);
  const auto bytes = context.read(names, 0, count * size);
  const GLuint base = context.attributes().list.base;
  for (GLsizei index = 0; bytes && index < count; ++index) {
    run_list(context, base + list_offset(type, bytes->subspan(index * size, size)));
  }
}

void list_base(Context& context, GLuint base) { context.attributes().list.base = base; }

GLuint gen_lists(Context& context, GLsizei range) {
  if (range < 0) return context.error<GLuint>(GL_INVALID_VALUE, "the range is negative");
  if (range > max_list_range)
    return context.error<GLuint>(GL_OUT_OF_MEMORY, "the range is too large");
  DisplayLists& lists = context.shared().lists;
  const GLuint first =
      context.is_live() ? unused_list_range(lists, range) : context.call().result.as<GLuint>();
  if (range == 0 || first == 0 || std::uint64_t{first} + range > name_count) return 0;
  for (GLsizei index = 0; index < range; ++index) lists.try_emplace(first + index);
  return first;
}

void delete_lists(Context& context, GLuint first, GLsizei range) {
  if (range < 0) return context.error(GL_INVALID_VALUE, "the range is negative");
  DisplayLists& lists = context.shared().lists;
  const std::uint64_t end = std::uint64_t{first} + range;
  lists.erase(lists.lower_bound(first), end < name_count ? lists.lower_bound(end) : lists.end());
}

bool is_list(Context& context, GLuint name) { return context.shared().lists.contains(name); }

}  // namespace glreel::gl
