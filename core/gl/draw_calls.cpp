#include "core/gl/draw_calls.h"

#include <algorithm>

#include "core/gl/vertex_calls.h"
#include "format/argument_size.h"

namespace glreel::gl {
namespace {

constexpr SlotMask position_bit = 1U << geometry::slot::position;

// The elements of the arrays that a draw uses.
struct Elements {
  std::uint32_t least = 0, most = 0;
  std::span<const std::uint32_t> indices;  // Counted from `least`. Without any, all in order.

  [[nodiscard]] std::uint64_t extent() const { return std::uint64_t{most} - least + 1; }
  [[nodiscard]] std::uint64_t count() const { return indices.empty() ? extent() : indices.size(); }
  [[nodiscard]] std::uint32_t operator[](std::uint32_t at) const {
    return indices.empty() ? at : indices[at];
  }
};

// Null unless all of it is there.
const std::byte* find_client_memory(const Context& context, std::uint64_t address,
                                    std::uint64_t size) {
  if (context.is_live()) return reinterpret_cast<const std::byte*>(address);
  for (const format::Event& event : context.call().events) {
    const auto* memory = std::get_if<format::ClientMemory>(&event);
    if (memory == nullptr || address < memory->address) continue;
    const std::uint64_t start = address - memory->address;
    if (start <= memory->bytes.size() && size <= memory->bytes.size() - start) {
      return memory->bytes.data() + start;
    }
  }
  return nullptr;
}

// Its data begins at the least element, and is null unless the array holds them all.
geometry::Attribute locate_array(const Context& context, const VertexArray& array,
                                 const Elements& elements) {
  const auto type =
      array.type == GL_DOUBLE ? Scalar::f64 : static_cast<Scalar>(array.type - GL_BYTE);
  const std::uint64_t element_size = array.size * size_of(type);
  const std::uint64_t stride = array.stride != 0 ? array.stride : element_size;
  const std::uint64_t start = elements.least * stride;
  const std::uint64_t size = (elements.extent() - 1) * stride + element_size;
  const std::byte* data = nullptr;
  if (array.buffer) {
    // The sum may wrap, as it does in drivers: programs offset arrays backwards that way.
    const Bytes& store = *context.shared().buffers.find(array.buffer)->store;
    const std::uint64_t offset = array.pointer + start;
    if (offset <= store.size() && size <= store.size() - offset) data = store.data() + offset;
  } else if (array.pointer != 0) {
    data = find_client_memory(context, array.pointer + start, size);
  }
  return {data, static_cast<std::uint32_t>(stride), static_cast<geometry::ComponentType>(type),
          static_cast<std::uint8_t>(array.size)};
}

// Puts the usable arrays among the attributes, and says which they are.
SlotMask locate_arrays(const Context& context, const Elements& elements,
                       PerSlot<geometry::Attribute>& attributes) {
  SlotMask found = 0;
  for (int slot = 0; slot < geometry::slot::count; ++slot) {
    const VertexArray& array = context.client().vertex_array.arrays[slot];
    if (!array.enabled) continue;
    if (const auto attribute = locate_array(context, array, elements); attribute.data != nullptr) {
      attributes[slot] = attribute;
      found |= 1U << slot;
    }
  }
  return found;
}

Vec4 fetch_element(int slot, const geometry::Attribute& array, std::uint32_t element) {
  const std::byte* data = array.data + std::uint64_t{element} * array.stride;
  Vec4 value{0, 0, 0, 1};
  if (array.type == geometry::ComponentType::f32) {
    for (int at = 0; at < array.size; ++at) value[at] = load_unaligned<float>(data, at);
    return value;
  }
  const Values values({0, data, format::unbounded}, static_cast<Scalar>(array.type));
  const bool is_normalized = slot == geometry::slot::normal || slot == geometry::slot::color ||
                             slot == geometry::slot::secondary_color;
  for (int at = 0; at < array.size; ++at)
    value[at] = is_normalized ? values.normalized(at) : values.real(at);
  return value;
}

void issue_element(Context& context, SlotMask slots, const PerSlot<geometry::Attribute>& arrays,
                   std::uint32_t element) {
  for_each_slot(slots & ~position_bit, [&](int slot) {
    attribute(context, slot, fetch_element(slot, arrays[slot], element));
  });
  if ((slots & position_bit) == 0) return;
  vertex(context,
         fetch_element(geometry::slot::position, arrays[geometry::slot::position], element));
}

// Copies the elements out in the order of use, so that those between need no transforming.
void gather_elements(Scratch& scratch, SlotMask slots, const Elements& elements,
                     geometry::Batch& batch) {
  for_each_slot(slots, [&](int slot) {
    std::vector<Vec4>& values = scratch.arrays[slot];
    values.clear();
    for (const std::uint32_t element : elements.indices) {
      values.push_back(fetch_element(slot, batch.attributes[slot], element));
    }
    batch.attributes[slot] = attribute_of(slot, values.data(), true);
  });
  batch.vertex_count = elements.indices.size();
  batch.indices = {};
}

void draw_from_arrays(Context& context, GLenum mode, const Elements& elements) {
  if (elements.count() > geometry::max_batch_vertices) {
    return issue_error(context, GL_OUT_OF_MEMORY, "the draw has too many vertices");
  }
  const auto count = static_cast<std::uint32_t>(elements.count());
  geometry::Batch batch = constant_batch(context.attributes().current.vertex);
  const SlotMask slots = locate_arrays(context, elements, batch.attributes);
  if ((slots & position_bit) == 0) return;
  if (context.compiles()) {
    if (!begin_draw_call(context, mode)) return;
    const CurrentValuesKept kept(context, executes(context) ? slots & ~position_bit : 0);
    for (std::uint32_t at = 0; at < count; ++at)
      issue_element(context, slots, batch.attributes, elements[at]);
    return end(context);
  }
  draw_waiting(context);
  const geometry::Run run{static_cast<geometry::Mode>(mode), 0, count};
  batch.runs = {&run, 1};
  batch.vertex_count = elements.extent();
  batch.indices = elements.indices;
  if (elements.extent() > std::min<std::uint64_t>(4 * count + 64, geometry::max_batch_vertices)) {
    gather_elements(context.scratch(), slots, elements, batch);
  }
  context.draw(batch);
}

template <typename Index>
Elements rebase_indices(std::span<const std::byte> bytes, std::vector<std::uint32_t>& scratch) {
  const std::size_t count = bytes.size() / sizeof(Index);
  if (scratch.size() < count) scratch.resize(count);
  Index least = std::numeric_limits<Index>::max(), most = 0;
  for (std::size_t at = 0; at < count; ++at) {
    least = std::min(least, load_unaligned<Index>(bytes.data(), at));
    most = std::max(most, load_unaligned<Index>(bytes.data(), at));
  }
  std::uint32_t* indices = scratch.data();
  for (std::size_t at = 0; at < count; ++at)
    indices[at] = load_unaligned<Index>(bytes.data(), at) - least;
  return {least, most, {indices, count}};
}

void draw_indexed(Context& context, GLenum mode, GLsizei count, GLenum type,
                  const Pointer& indices) {
  if (count == 0) return;
  const auto bytes = context.read(indices, 0, std::uint64_t{1} * count * format::type_size(type),
                                  context.client().vertex_array.element_buffer);
  if (!bytes) return;
  const auto rebase = type == GL_UNSIGNED_BYTE    ? rebase_indices<GLubyte>
                      : type == GL_UNSIGNED_SHORT ? rebase_indices<GLushort>
                                                  : rebase_indices<GLuint>;
  draw_from_arrays(context, mode, rebase(*bytes, context.scratch().indices));
}

void draw_consecutive(Context& context, GLenum mode, GLuint first, GLuint count) {
  if (count != 0) draw_from_arrays(context, mode, {first, first + count - 1});
}

bool refuse_draw(Context& context, GLenum code, std::string_view message) {
  issue_error(context, code, message);
  return false;
}

bool check_arrays_unmapped(Context& context) {
  for (const VertexArray& array : context.client().vertex_array.arrays) {
    if (array.enabled && array.buffer && context.shared().buffers.find(array.buffer)->mapped) {
      return context.error<bool>(GL_INVALID_OPERATION, "an enabled array's buffer is mapped");
    }
  }
  return true;
}

// `least` is the least of the call's counts and first elements.
bool check_draw(Context& context, GLenum mode, GLint least, GLenum index_type = GL_UNSIGNED_INT) {
  if (executes(context) && context.state().immediate.inside_begin) {
    return refuse_draw(context, GL_INVALID_OPERATION, "not allowed between glBegin and glEnd");
  }
  if (mode > GL_POLYGON) return refuse_draw(context, GL_INVALID_ENUM, "no such primitive");
  if (least < 0)
    return refuse_draw(context, GL_INVALID_VALUE, "a count or a first element is negative");
  if (!is_one_of(index_type, {GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT, GL_UNSIGNED_INT})) {
    return refuse_draw(context, GL_INVALID_ENUM, "no such index type");
  }
  if (!check_arrays_unmapped(context)) return false;
  if (!context.compiles()) return context.check_draw_framebuffer();
  // Even if it has no vertices, the call is an error when its list runs after a glBegin.
  if (begin_draw_call(context, mode)) end(context);
  return true;
}

GLint least_of(const Values& values, GLsizei count) {
  GLint least = count;
  for (std::size_t at = 0; at < values.available(count); ++at)
    least = std::min(least, values.integer(at));
  return least;
}

}  // namespace

void array_element(Context& context, GLint element) {
  if (element < 0) return issue_error(context, GL_INVALID_VALUE, "the element is negative");
  if (!check_arrays_unmapped(context)) return;
  PerSlot<geometry::Attribute> arrays;
  const auto only = static_cast<std::uint32_t>(element);
  issue_element(context, locate_arrays(context, {only, only}, arrays), arrays, 0);
}

void draw_arrays(Context& context, GLenum mode, GLint first, GLsizei count) {
  if (check_draw(context, mode, std::min(first, count)))
    draw_consecutive(context, mode, first, count);
}

void draw_elements(Context& context, GLenum mode, GLsizei count, GLenum type,
                   const Pointer& indices) {
  if (check_draw(context, mode, count, type)) draw_indexed(context, mode, count, type, indices);
}

// Programs get the range wrong and drivers forgive it, so the indices decide.
void draw_range_elements(Context& context, GLenum mode, GLuint least, GLuint most, GLsizei count,
                         GLenum type, const Pointer& indices) {
  if (most < least)
    return issue_error(context, GL_INVALID_VALUE, "the range ends before it starts");
  draw_elements(context, mode, count, type, indices);
}

void multi_draw_arrays(Context& context, GLenum mode, const Values& firsts, const Values& counts,
                       GLsizei draws) {
  if (!check_draw(context, mode, std::min(least_of(firsts, draws), least_of(counts, draws))))
    return;
  for (std::size_t at = 0; at < counts.available(draws); ++at) {
    draw_consecutive(context, mode, firsts.integer(at), counts.integer(at));
  }
}

void multi_draw_elements(Context& context, GLenum mode, const Values& counts, GLenum type,
                         const Pointer& addresses, GLsizei draws) {
  if (!check_draw(context, mode, least_of(counts, draws), type)) return;
  const std::size_t available = counts.available(draws);
  const auto table = context.read(addresses, 0, available * sizeof(std::uint64_t));
  for (std::size_t at = 0; table && at < available; ++at) {
    Pointer indices{load_unaligned<std::uint64_t>(table->data(), at)};
    if (!context.client().vertex_array.element_buffer) {
      const std::uint64_t size = std::uint64_t{1} * counts.integer(at) * format::type_size(type);
      if (const std::byte* data = find_client_memory(context, indices.bits, size))
        indices = {0, data, size};
    }
    draw_indexed(context, mode, counts.integer(at), type, indices);
  }
}

}  // namespace glreel::gl
