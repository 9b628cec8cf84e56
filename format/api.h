// The API table: every function that glreel records, its parameters, the names of enumerants, and
// what the software GL replays. The tables are constant, and generated from gl.xml.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "format/call.h"

namespace glreel::format {

// Of a scalar, or of a pointer's elements. Traces store these numbers.
enum class Type : std::uint8_t {
  none,  // No result, or untyped bytes.
  int8,
  uint8,
  int16,
  uint16,
  int32,
  uint32,
  int64,
  uint64,
  intptr,  // As wide as a pointer in the program, and 64 bits in a Call.
  float32,
  float64,
  boolean,
  enumerant,
  bitfield,
  character,
};

// What a Value holds. Traces store these numbers. Any kind but `scalar` may hold a bare address.
enum class Kind : std::uint8_t {
  scalar,
  address,    // A pointer whose target is not recorded.
  array,      // Elements of the parameter's type.
  image,      // Pixels, laid out by the unpack state.
  string,     // Characters, without a terminator.
  strings,    // Several strings, each followed by a zero byte.
  addresses,  // 64-bit addresses or offsets. ClientMemory events hold what they point to.
  literal,    // An imported value that fits no other kind, as the text that a dump shows.
};

// A pointer is an offset while a buffer object is bound here.
enum class BufferBinding : std::uint8_t { none, array, element_array, pixel_unpack, pixel_pack };

enum class ObjectKind : std::uint8_t {
  none,
  texture,
  buffer,
  list,
  query,
  framebuffer,
  renderbuffer,
  program,
  shader,
  sampler,
  vertex_array,
  sync,
  program_pipeline,
  transform_feedback,
};

// One of gl.xml's groups of enumerants. The numbers belong to one build.
enum class EnumGroup : std::uint16_t { any };

// How the number of elements follows from the operands, which are other arguments.
enum class LengthRule : std::uint8_t {
  unknown,
  constant,           // factor
  count,              // count * factor
  quotient,           // count / factor
  pname,              // pname
  typed,              // count, type
  pixel,              // format, type
  clear,              // buffer
  map1,               // target, stride, order
  map2,               // target, ustride, uorder, vstride, vorder
  image,              // format, type, width, [height, [depth]]
  bitmap,             // width, height
  stipple,            // 32 by 32 bits
  terminated,         // Up to a zero byte.
  attributes,         // Pairs, up to None or EGL_NONE.
  visual_attributes,  // As glXChooseVisual takes them.
};

struct Length {
  LengthRule rule = LengthRule::unknown;
  std::uint8_t operand_count = 0;
  std::array<std::uint8_t, 5> operands{};  // Positions of arguments.
  std::uint8_t factor = 1;
};

struct Parameter {
  std::string_view name;
  Type type = Type::none;
  Kind kind = Kind::scalar;
  bool is_output = false;
  BufferBinding buffer = BufferBinding::none;
  ObjectKind object = ObjectKind::none;
  EnumGroup group = EnumGroup::any;
  Length length;
};

struct FunctionInfo {
  std::string_view name;
  const Parameter* signature = nullptr;  // The result, then the parameters.
  std::uint8_t parameter_count = 0;
  Function canonical{};           // glActiveTexture for glActiveTextureARB; otherwise itself.
  bool is_draw = false;           // It can change pixels: draws, clears, glEnd, glCallList.
  bool is_window_system = false;  // A replay acts on its events alone.
  bool is_supported = false;      // glreel replays it. True of all window-system calls.

  [[nodiscard]] const Parameter& result() const { return *signature; }
  [[nodiscard]] std::span<const Parameter> parameters() const {
    return {signature + 1, parameter_count};
  }
  [[nodiscard]] bool has_result() const {
    return result().type != Type::none || result().kind != Kind::scalar;
  }
};

namespace tables {
extern const FunctionInfo functions[];
inline constexpr std::uint8_t type_sizes[] = {1, 1, 1, 2, 2, 4, 4, 8, 8, 8, 4, 8, 1, 4, 4, 1};
}  // namespace tables

inline const FunctionInfo& function_info(Function function) {
  return tables::functions[static_cast<std::size_t>(function)];
}
inline const FunctionInfo& function_info(const Call& call) {
  return call.foreign != nullptr ? *call.foreign : function_info(call.function);
}
inline Function canonical(Function function) { return function_info(function).canonical; }
inline bool is_supported(Function function) { return function_info(function).is_supported; }
std::optional<Function> find_function(std::string_view name);

// Bytes in a scalar or an element. Untyped data counts in bytes.
constexpr std::size_t size_of(Type type) {
  return tables::type_sizes[static_cast<std::size_t>(type)];
}

// The name in `group` if it has one, or else the best name of that value, or else empty.
std::string_view enum_name(std::uint32_t value, EnumGroup group = EnumGroup::any);
// The name in `group` alone, or empty.
std::string_view enum_name_in(EnumGroup group, std::uint32_t value);
std::optional<std::uint32_t> enum_value(std::string_view name);
// By gl.xml's name, such as "PrimitiveType". `any` if there is none.
EnumGroup find_enum_group(std::string_view name);
std::string_view enum_group_name(EnumGroup group);

struct GlVersion {
  int major = 0, minor = 0;
  auto operator<=>(const GlVersion&) const = default;
};

// What glreel replays, and so what the live driver and `record --limit-gl` report.
GlVersion supported_version();
std::span<const std::string_view> supported_extensions();  // Each is followed by a NUL.
const char* supported_extension_string();                  // The same, joined by spaces.

// Differs between builds whose tables differ.
std::uint32_t api_fingerprint();

}  // namespace glreel::format
