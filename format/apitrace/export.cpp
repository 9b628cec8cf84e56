#include "format/apitrace/export.h"

#include <algorithm>

#include "format/apitrace/export_arrays.h"
#include "format/apitrace/export_windows.h"
#include "format/apitrace/import_call.h"
#include "format/functions.h"

namespace glreel::format::apitrace {
namespace {

Value whole(Bytes bytes) { return {0, bytes.data(), bytes.size()}; }

bool maps_buffer(const FunctionInfo& info) {
  return info.name.starts_with("glMap") && info.result().kind == Kind::address;
}

class Exporter {
 public:
  Exporter(Encoder& out, ExportReport& report) : out_(out), report_(report) {}

  void write(const Call& call) {
    out_.set_thread(call.thread);
    for (const Event& event : call.events) write_event(event, call);
    windows_.catch_up(call.thread);
    windows_.follow(call);
    if (!function_info(call).is_window_system && !write_gl_call(call))
      ++report_.left_out[std::string(function_info(call).name)];
    const auto is_swap = [](const Event& event) { return std::holds_alternative<Swap>(event); };
    if (call.ends_frame && std::ranges::none_of(call.events, is_swap))
      out_.write(made_up_call(Function::glFrameTerminatorGREMEDY));
    report_.frames += call.ends_frame ? 1 : 0;
  }

 private:
  bool write_gl_call(const Call& call) {
    if (call.foreign != nullptr) return false;
    const FunctionInfo& info = function_info(call);
    const ContextState* context = state_.context(call.thread);
    if (context == nullptr) return true;  // It did nothing, and would stop glretrace.
    if (maps_buffer(info) && call.result.bits == 0 && call.synthetic) {
      Call mapped = call;  // A tool does not know where its mapping will be.
      mapped.result = {made_up_address(++made_up_mappings_)};
      return write_gl_call(mapped);
    }
    state_.follow(call);
    if (sets_array(info) && context->buffer(GL_ARRAY_BUFFER) == 0 &&
        call.arguments[info.parameter_count - 1].bits != 0) {
      if (info.canonical == Function::glInterleavedArrays) write_enables(call);
      return true;  // The draws will set the array, with its content.
    }
    if (reads_arrays(info) && has_client_arrays(*context)) {
      if (info.canonical == Function::glArrayElement)
        return write_array_element(out_, *context, call);
      if (!write_client_arrays(out_, *context, call)) return draws_nothing(call);
    }
    out_.write(call);
    return true;
  }

  static bool draws_nothing(const Call& draw) {
    const auto is_positive = [&](std::string_view name) {
      return static_cast<GLsizei>(named_argument(draw, name, 1)) > 0;
    };
    return !is_positive("count") || !is_positive("drawcount") || !is_positive("primcount");
  }

  void write_enables(const Call& interleaved) {
    for (const Call& part : separate_arrays(interleaved)) {
      if (!sets_array(function_info(part))) out_.write(part);
    }
  }

  void write_event(const Event& event, const Call& call) {
    state_.follow(event, call.thread);
    windows_.write(event, call);
    const ContextState* context = state_.context(call.thread);
    if (context == nullptr) return;
    if (const auto* written = std::get_if<BufferWrite>(&event)) {
      write_buffer(*written, call.thread, *context);
    } else if (const auto* glyph = std::get_if<GlyphList>(&event)) {
      write_glyph(*glyph, *context);
    } else if (const auto* image = std::get_if<BindImage>(&event)) {
      write_image(*image, *context);
    }
  }

  void write_buffer(const BufferWrite& event, std::uint32_t thread, const ContextState& context) {
    using enum Function;
    const auto size = static_cast<std::int64_t>(event.bytes.size());
    if (const auto mapping = state_.mapping_of_buffer(thread, event.buffer)) {
      const Pointer place = {mapping->address + event.offset - mapping->offset};
      return out_.write("memcpy", {{"dest", place}, {"src", event.bytes}, {"n", size}});
    }
    out_.write(made_up_call(glBindBuffer, GL_ARRAY_BUFFER, event.buffer));
    out_.write(
        made_up_call(glBufferSubData, GL_ARRAY_BUFFER, event.offset, size, whole(event.bytes)));
    out_.write(made_up_call(glBindBuffer, GL_ARRAY_BUFFER, context.buffer(GL_ARRAY_BUFFER)));
  }

  void write_glyph(const GlyphList& glyph, const ContextState& context) {
    using enum Function;
    if (glyph.bits.size() < (std::uint64_t{glyph.width} + 7) / 8 * glyph.height) return;
    write_tightly_packed(
        context, {made_up_call(glNewList, glyph.list, GL_COMPILE),
                  made_up_call(glBitmap, glyph.width, glyph.height, glyph.x_origin, glyph.y_origin,
                               glyph.x_move, glyph.y_move, whole(glyph.bits)),
                  made_up_call(glEndList)});
  }

  void write_image(const BindImage& image, const ContextState& context) {
    if (image.pixels.size() / 4 < std::uint64_t{image.width} * image.height) return;
    write_tightly_packed(context, {made_up_call(Function::glTexImage2D, image.target, 0,
                                                image.internal_format, image.width, image.height, 0,
                                                GL_RGBA, GL_UNSIGNED_BYTE, whole(image.pixels))});
  }

  void write_tightly_packed(const ContextState& context, std::initializer_list<Call> calls) {
    using enum Function;
    out_.write(made_up_call(glPushClientAttrib, GL_CLIENT_PIXEL_STORE_BIT));
    if (context.buffer(GL_PIXEL_UNPACK_BUFFER) != 0)
      out_.write(made_up_call(glBindBuffer, GL_PIXEL_UNPACK_BUFFER, 0));
    for (const GLenum name : {GL_UNPACK_SWAP_BYTES, GL_UNPACK_LSB_FIRST, GL_UNPACK_ROW_LENGTH,
                              GL_UNPACK_SKIP_ROWS, GL_UNPACK_SKIP_PIXELS, GL_UNPACK_ALIGNMENT})
      out_.write(made_up_call(glPixelStorei, name, name == GL_UNPACK_ALIGNMENT ? 1 : 0));
    for (const Call& call : calls) out_.write(call);
    out_.write(made_up_call(glPopClientAttrib));
  }

  Encoder& out_;
  ExportReport& report_;
  ClientState state_;
  WindowExporter windows_{out_, state_};
  std::uint64_t made_up_mappings_ = 0;
};

Properties exported_properties(const Properties& ours) {
  Properties properties;
  for (const auto& [key, value] : ours) {
    if (key == "command") properties.emplace_back("process.name", value);
  }
  return properties;
}

}  // namespace

ExportReport export_trace(Reader& reader, const std::string& output,
                          const std::function<void(std::uint64_t)>& on_frame) {
  OutputFile file(output);
  Encoder encoder(file.file(), exported_properties(reader.summary().properties));
  ExportReport report;
  Exporter exporter(encoder, report);
  try {
    while (const Call* call = reader.next()) {
      exporter.write(*call);
      if (call->ends_frame && on_frame) on_frame(report.frames);
    }
  } catch (const TraceError& error) {
    report.damage = error.what();
  }
  encoder.finish();
  file.commit();
  report.calls = encoder.calls();
  return report;
}

}  // namespace glreel::format::apitrace
