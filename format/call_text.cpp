#include "format/call_text.h"

#include <algorithm>
#include <cmath>

#include "format/argument_size.h"
#include "format/call_codec.h"
#include "format/event_fields.h"
#include "format/gl_types.h"
#include "format/text/words.h"
#include "format/text_writing.h"

namespace glreel::format {
namespace {

// Parameters whose values are enumerants, although functions take them as numbers.
constexpr GLenum enum_valued_pnames[] = {GL_TEXTURE_MIN_FILTER,
                                         GL_TEXTURE_MAG_FILTER,
                                         GL_TEXTURE_WRAP_S,
                                         GL_TEXTURE_WRAP_T,
                                         GL_TEXTURE_WRAP_R,
                                         GL_TEXTURE_COMPARE_MODE,
                                         GL_TEXTURE_COMPARE_FUNC,
                                         GL_DEPTH_TEXTURE_MODE,
                                         GL_TEXTURE_INTERNAL_FORMAT,
                                         GL_TEXTURE_SWIZZLE_R,
                                         GL_TEXTURE_SWIZZLE_G,
                                         GL_TEXTURE_SWIZZLE_B,
                                         GL_TEXTURE_SWIZZLE_A,
                                         GL_TEXTURE_SWIZZLE_RGBA,
                                         GL_TEXTURE_ENV_MODE,
                                         GL_COMBINE_RGB,
                                         GL_COMBINE_ALPHA,
                                         GL_SRC0_RGB,
                                         GL_SRC1_RGB,
                                         GL_SRC2_RGB,
                                         GL_SRC0_ALPHA,
                                         GL_SRC1_ALPHA,
                                         GL_SRC2_ALPHA,
                                         GL_OPERAND0_RGB,
                                         GL_OPERAND1_RGB,
                                         GL_OPERAND2_RGB,
                                         GL_OPERAND0_ALPHA,
                                         GL_OPERAND1_ALPHA,
                                         GL_OPERAND2_ALPHA,
                                         GL_TEXTURE_GEN_MODE,
                                         GL_FOG_MODE,
                                         GL_FOG_COORD_SRC,
                                         GL_LIGHT_MODEL_COLOR_CONTROL,
                                         GL_POINT_SPRITE_COORD_ORIGIN,
                                         GL_MATRIX_MODE,
                                         GL_ACTIVE_TEXTURE,
                                         GL_CLIENT_ACTIVE_TEXTURE,
                                         GL_DRAW_BUFFER,
                                         GL_READ_BUFFER,
                                         GL_DEPTH_FUNC,
                                         GL_SHADE_MODEL,
                                         GL_RENDER_MODE};

void append_address(std::string& out, std::uint64_t address) {
  address == 0 ? void(out += "NULL") : append_hex(out, address);
}

void append_bitfield(std::string& out, std::uint32_t bits, EnumGroup group) {
  const bool has_names = group != EnumGroup::any && bits != 0;
  if (const auto whole = has_names ? enum_name_in(group, bits) : ""; !whole.empty())
    return void(out += whole);
  const std::size_t start = out.size();
  for (std::uint32_t bit = 1; has_names && bit != 0; bit <<= 1) {
    const std::string_view name = (bits & bit) != 0 ? enum_name_in(group, bit) : "";
    if (name.empty()) continue;
    (out += out.size() > start ? " | " : "") += name;
    bits &= ~bit;
  }
  if (bits != 0 || out.size() == start) append_hex(out += out.size() > start ? " | " : "", bits);
}

// The name that a number stands for in this parameter, or empty.
std::string_view number_name(double number, const Parameter& parameter, bool is_enum_valued) {
  constexpr double first_distinct_enumerant = 0x100, enumerant_limit = 0x10000;
  if (!(number >= first_distinct_enumerant && number < enumerant_limit)) return {};
  const auto value = static_cast<std::uint32_t>(number);
  if (value != number) return {};
  if (is_enum_valued) return enum_name(value);
  return parameter.group != EnumGroup::any ? enum_name_in(parameter.group, value) : "";
}

void append_scalar(std::string& out, const Parameter& parameter, const Value& value,
                   bool is_enum_valued) {
  const auto append = [&](auto number) {
    if (std::isnan(number)) {  // It has many forms.
      append_hex(out += "nan(", value.bits);
      return void(out += ')');
    }
    const std::string_view name =
        number_name(static_cast<double>(number), parameter, is_enum_valued);
    name.empty() ? append_number(out, number) : void(out += name);
  };
  switch (parameter.type) {
    case Type::float32: return append(value.as<float>());
    case Type::float64: return append(value.as<double>());
    case Type::uint64: return append_number(out, value.bits);
    case Type::bitfield: return append_bitfield(out, value.as<std::uint32_t>(), parameter.group);
    case Type::boolean:
      return value.bits > 1 ? append_number(out, value.bits)
                            : void(out += value.bits != 0 ? "GL_TRUE" : "GL_FALSE");
    case Type::enumerant: {
      const std::string_view name = enum_name(value.as<GLenum>(), parameter.group);
      return name.empty() ? append_hex(out, value.bits) : void(out += name);
    }
    default: return append(value.as<std::int64_t>());
  }
}

template <typename AppendItem>
void append_list(std::string& out, std::size_t count, AppendItem append_item) {
  out += count == 1 ? '&' : '{';
  for (std::size_t i = 0; i < count; ++i) {
    if (i > 0) out += ", ";
    append_item(i);
  }
  if (count != 1) out += '}';
}

void append_data(std::string& out, const Value& value, DataText* exact) {
  exact != nullptr && (value.data != nullptr || value.size == 0)
      ? exact->append_data(out, {value.data, value.size}, value.bits)
      : append_blob_size(out, value.size);
}

// Whether a string or a list can say all that the value holds, and all that the call needs.
bool is_regular(const Call& call, const Parameter& parameter, const Value& value) {
  if (value.bits != 0) return false;
  if (parameter.kind == Kind::string || parameter.kind == Kind::literal) return true;
  if (parameter.kind == Kind::strings)
    return value.size == 0 || value.data[value.size - 1] == std::byte{0};
  const std::size_t element_size = parameter.kind == Kind::addresses ? 8 : size_of(parameter.type);
  return value.size % element_size == 0 && value.size >= byte_count(call, parameter);
}

void append_pointer(std::string& out, const Call& call, const Parameter& parameter,
                    const Value& value, bool is_enum_valued, DataText* exact) {
  if (value.data == nullptr && value.size == 0) return append_address(out, value.bits);
  if (value.data == nullptr || is_bulk(parameter) || parameter.kind == Kind::address ||
      (exact != nullptr && !is_regular(call, parameter, value)))
    return append_data(out, value, exact);
  ByteReader in({value.data, value.size});
  std::string_view text = as_text({value.data, value.size});
  switch (parameter.kind) {
    case Kind::string: return append_quoted(out, text);
    case Kind::literal:
      return exact != nullptr ? append_quoted(out, text) : append_escaped(out, text, false);
    case Kind::strings:
      return append_list(out, std::ranges::count(text, '\0'), [&](std::size_t) {
        append_quoted(out, text.substr(0, text.find('\0')));
        text.remove_prefix(text.find('\0') + 1);
      });
    case Kind::addresses:
      return append_list(out, value.size / 8,
                         [&](std::size_t) { append_address(out, in.fixed<std::uint64_t>()); });
    default:
      return append_list(out, value.size / size_of(parameter.type), [&](std::size_t) {
        append_scalar(out, parameter, decode_scalar(parameter.type, in), is_enum_valued);
      });
  }
}

// A foreign function's names come from the trace, and may hold anything.
void append_function_name(std::string& out, const Call& call, DataText* exact) {
  const std::string_view name = function_info(call).name;
  if (call.foreign == nullptr) return void(out += name);
  exact != nullptr ? append_quoted(out, name) : append_escaped(out, name, false);
}

void append_label(std::string& out, const Call& call, std::string_view name, DataText* exact) {
  if (call.foreign == nullptr) return void((out += name) += " = ");
  if (exact != nullptr && (name.empty() || !std::ranges::all_of(name, text::is_word_letter)))
    return;
  append_escaped(out, name, false);
  out += " = ";
}

}  // namespace

void append_value_text(std::string& out, const Call& call, const Parameter& parameter,
                       DataText* exact) {
  const FunctionInfo& info = function_info(call);
  const std::ptrdiff_t index = &parameter - info.parameters().data();  // The result is at -1.
  const Value& value = index < 0 ? call.result : call.arguments[index];
  const bool is_enum = index > 0 && info.parameters()[index - 1].name == "pname" &&
                       std::ranges::count(enum_valued_pnames, call.arguments[index - 1].bits) != 0;
  parameter.kind == Kind::scalar ? append_scalar(out, parameter, value, is_enum)
                                 : append_pointer(out, call, parameter, value, is_enum, exact);
}

void append_call_expression(std::string& out, const Call& call, DataText* exact) {
  const FunctionInfo& info = function_info(call);
  append_function_name(out, call, exact);
  out += '(';
  for (std::size_t i = 0; i < info.parameter_count; ++i) {
    const Parameter& parameter = info.parameters()[i];
    if (i > 0) out += ", ";
    append_label(out, call, parameter.name, exact);
    append_value_text(out, call, parameter, exact);
  }
  out += ')';
  if (info.has_result() && (!call.unfinished || exact != nullptr)) {
    out += " = ";
    append_value_text(out, call, info.result(), exact);
  }
  if (call.synthetic) (out += " // ") += text::fake_mark;
  if (call.unfinished) (out += " // ") += text::unfinished_mark;
}

void append_call_numbers(std::string& out, const Call& call) {
  append_number(out, static_cast<std::uint64_t>(call.number));
  if (call.thread != 0) append_number(out += " @", call.thread);
}

void append_call_text(std::string& out, const Call& call, DataText* exact) {
  append_call_numbers(out, call);
  append_call_expression(out += ' ', call, exact);
}

void append_event_text(std::string& out, const Event& event, DataText* exact) {
  (out += event_names[event.index()]) += '(';
  const auto append_field = [&]<typename T>(std::string_view name, const T& field) {
    (out.back() == '(' ? out : out += ", ").append(name).append(" = ");
    if constexpr (std::is_same_v<T, Bytes>) {
      append_data(out, {0, field.data(), field.size()}, exact);
    } else if constexpr (std::is_same_v<T, float>) {
      append_scalar(out, {.type = Type::float32}, Value::of(field), false);
    } else {
      const auto number = static_cast<std::uint64_t>(field);
      name == "address" ? append_hex(out, number) : append_number(out, number);
    }
  };
  std::visit([&](const auto& alternative) { for_each_field(alternative, append_field); }, event);
  out += ')';
}

}  // namespace glreel::format
