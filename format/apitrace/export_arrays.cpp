#include "format/apitrace/export_arrays.h"

#include <algorithm>
#include <utility>

#include "format/functions.h"

namespace glreel::format::apitrace {
namespace {

class CarriedMemory {
 public:
  explicit CarriedMemory(const Call& call) {
    for (const Event& event : call.events) {
      const auto* memory = std::get_if<ClientMemory>(&event);
      if (memory != nullptr && !memory->bytes.empty()) regions_[memory->address] = memory->bytes;
    }
  }

  // From `address` to the end of its region. Empty if it is in none.
  [[nodiscard]] Bytes from(std::uint64_t address) const {
    const auto region = regions_.lower_bound(address);
    if (region == regions_.end() || address - region->first >= region->second.size()) return {};
    return region->second.subspan(address - region->first);
  }

  [[nodiscard]] const auto& regions() const { return regions_; }

 private:
  std::map<std::uint64_t, Bytes, std::greater<>> regions_;
};

std::vector<std::pair<ArrayName, const VertexArray*>> client_arrays(const ContextState& context) {
  std::vector<std::pair<ArrayName, const VertexArray*>> arrays;
  for (const auto& [name, array] : context.vertex.arrays) {
    if (array.is_enabled && array.is_in_client_memory()) arrays.emplace_back(name, &array);
  }
  return arrays;
}

// The elements at which `array` would meet the start of a region.
void add_possible_starts(const VertexArray& array, const CarriedMemory& memory,
                         std::vector<std::uint64_t>& elements) {
  constexpr std::size_t most_tried = 256;
  for (const auto& [address, bytes] : memory.regions()) {
    const std::uint64_t distance = address - array.pointer;
    if (distance < max_call_data && distance % array.stride == 0 && elements.size() < most_tried)
      elements.push_back(distance / array.stride);
  }
}

// The indices may lie in a buffer object, whose content is not known here. But the memory that a
// draw carries starts at its lowest element in every array, and that gives the element away.
std::uint64_t lowest_element(const ContextState& context, const CarriedMemory& memory) {
  const auto arrays = client_arrays(context);
  std::vector<std::uint64_t> candidates = {0};
  for (const auto& [name, array] : arrays) add_possible_starts(*array, memory, candidates);
  std::ranges::sort(candidates);
  return std::ranges::max(candidates, {}, [&](std::uint64_t element) {
    std::pair<int, int> found_and_exact;
    for (const auto& [name, array] : arrays) {
      const std::uint64_t address = array->pointer + element * array->stride;
      found_and_exact.first += memory.from(address).size() >= array->element_size ? 1 : 0;
      found_and_exact.second += memory.regions().contains(address) ? 1 : 0;
    }
    return found_and_exact;
  });
}

std::string_view type_suffix(GLenum type) {
  constexpr std::string_view suffixes[] = {"b", "ub", "s", "us", "i", "ui", "f", "", "", "", "d"};
  return type - GL_BYTE < std::size(suffixes) ? suffixes[type - GL_BYTE] : "";
}

std::optional<Function> immediate_function(GLenum kind, const VertexArray& array) {
  const std::string type = std::string(type_suffix(array.type)) + "v";
  const std::string size_and_type = std::to_string(array.size) + type;
  switch (kind) {
    case GL_VERTEX_ARRAY: return find_function("glVertex" + size_and_type);
    case GL_NORMAL_ARRAY: return find_function("glNormal" + size_and_type);
    case GL_COLOR_ARRAY: return find_function("glColor" + size_and_type);
    case GL_SECONDARY_COLOR_ARRAY: return find_function("glSecondaryColor" + size_and_type);
    case GL_TEXTURE_COORD_ARRAY: return find_function("glMultiTexCoord" + size_and_type);
    case GL_FOG_COORD_ARRAY: return find_function("glFogCoord" + type);
    case GL_INDEX_ARRAY: return find_function("glIndex" + type);
    case GL_EDGE_FLAG_ARRAY: return Function::glEdgeFlagv;
    default: {
      const bool is_normalized = canonical(array.function) == Function::glVertexAttribPointer &&
                                 array.arguments[3] != 0 && array.type < GL_FLOAT;
      return find_function("glVertexAttrib" + std::to_string(array.size) +
                           (is_normalized ? "N" : "") + type);
    }
  }
}

bool write_attribute(Encoder& out, ArrayName name, const VertexArray& array, Bytes bytes) {
  const std::optional<Function> function = immediate_function(name.kind, array);
  if (!function || array.buffer != 0 || bytes.size() < array.element_size) return false;
  const Value data = {0, bytes.data(), array.element_size};
  if (name.kind == GL_TEXTURE_COORD_ARRAY) name.index += GL_TEXTURE0;
  out.write(function_info(*function).parameter_count == 2
                ? made_up_call(*function, name.index, data)
                : made_up_call(*function, data));
  return true;
}

}  // namespace

bool has_client_arrays(const ContextState& context) { return !client_arrays(context).empty(); }

bool write_client_arrays(Encoder& out, const ContextState& context, const Call& draw) {
  using enum Function;
  const CarriedMemory memory(draw);
  const std::uint64_t lowest = lowest_element(context, memory);
  const GLuint buffer = context.buffer(GL_ARRAY_BUFFER);
  GLuint unit = context.client_unit;
  const auto select_unit = [&](GLuint wanted) {
    if (std::exchange(unit, wanted) != wanted)
      out.write(made_up_call(glClientActiveTexture, GL_TEXTURE0 + wanted));
  };
  bool is_whole = true;
  if (buffer != 0) out.write(made_up_call(glBindBuffer, GL_ARRAY_BUFFER, 0));
  for (const auto& [name, array] : client_arrays(context)) {
    std::uint64_t skipped = lowest * array->stride;
    if (memory.from(array->pointer + skipped).empty()) skipped = 0;  // It may be per instance.
    const Bytes bytes = memory.from(array->pointer + skipped);
    is_whole = is_whole && !bytes.empty();
    if (bytes.empty()) continue;
    if (name.kind == GL_TEXTURE_COORD_ARRAY) select_unit(name.index);
    Call call = made_up_call(array->function);
    const std::size_t last = function_info(call).parameter_count - 1;
    for (std::size_t i = 0; i < last; ++i) call.arguments[i] = {array->arguments[i]};
    call.arguments[last] = {skipped, bytes.data(), bytes.size()};
    out.write(call);
  }
  select_unit(context.client_unit);
  if (buffer != 0) out.write(made_up_call(glBindBuffer, GL_ARRAY_BUFFER, buffer));
  return is_whole;
}

bool write_array_element(Encoder& out, const ContextState& context, const Call& element) {
  const CarriedMemory memory(element);
  const auto index = element.arguments[0].as<std::uint32_t>();
  bool is_whole = true;
  for (const bool positions : {false, true}) {  // The position ends the vertex.
    for (const auto& [name, array] : context.vertex.arrays) {
      const bool is_position = name.kind == GL_VERTEX_ARRAY || name == ArrayName{generic_array, 0};
      if (array.is_enabled && is_position == positions)
        is_whole &=
            write_attribute(out, name, array, memory.from(array.pointer + index * array.stride));
    }
  }
  return is_whole;
}

}  // namespace glreel::format::apitrace
