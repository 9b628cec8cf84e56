#include "format/text/exact_writer.h"

#include "format/text/words.h"
#include "format/text_writing.h"

namespace glreel::format::text {
namespace {

constexpr std::size_t max_size_in_text = 64;

void append_type(std::string& out, const Parameter& parameter) {
  (out += ": ") += kind_words[static_cast<std::size_t>(parameter.kind)];
  (out += ' ') += type_words[static_cast<std::size_t>(parameter.type)];
  if (parameter.is_output) out += " output";
}

std::string declaration_of(const FunctionInfo& info) {
  std::string line = "declare ";
  append_quoted(line, info.name);
  line += '(';
  for (const Parameter& parameter : info.parameters()) {
    if (&parameter != info.parameters().data()) line += ", ";
    append_quoted(line, parameter.name);
    append_type(line, parameter);
  }
  append_type(line += ')', info.result());
  if (info.is_draw) line += " draw";
  if (info.is_window_system) line += " window_system";
  return line += '\n';
}

}  // namespace

ExactWriter::ExactWriter(const std::optional<std::string>& text_path) {
  if (text_path) blobs_.emplace(*text_path);
}

void ExactWriter::append_properties(std::string& out, const Properties& properties) {
  for (const auto& [key, value] : properties) {
    append_quoted(out += "property(", key);
    append_quoted(out += ", ", value);
    out += ")\n";
  }
}

void ExactWriter::append_data(std::string& out, Bytes bytes, std::uint64_t skipped) {
  if (blobs_ && bytes.size() > max_size_in_text) {
    append_quoted(out += "blob(", blobs_->store(bytes));
  } else {
    if (bytes.size() > max_line_size / 4)
      throw std::length_error("a blob of over 64 MiB does not fit in a line; name a file with -o");
    out += "bytes(\"";
    for (const std::byte byte : bytes) append_hex_byte(out, static_cast<unsigned char>(byte));
    out += '"';
  }
  if (skipped != 0) append_number(out += ", skip = ", skipped);
  out += ')';
}

void ExactWriter::append_call(std::string& out, const Call& call) {
  if (call.foreign != nullptr) {
    std::string& declared = declarations_[std::string(call.foreign->name)];
    if (std::string line = declaration_of(*call.foreign); line != declared)
      out += declared = std::move(line);
  }
  append_call_text(out, call, this);
  if (call.ends_frame) (out += " // ") += frame_mark;
  out += '\n';
  for (const Event& event : call.events) {
    append_event_text(out += "    ", event, this);
    out += '\n';
  }
}

}  // namespace glreel::format::text
