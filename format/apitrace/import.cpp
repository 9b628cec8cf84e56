#include "format/apitrace/import.h"

#include <algorithm>

#include "format/apitrace/import_call.h"
#include "format/apitrace/import_windows.h"
#include "format/writer.h"

namespace glreel::format::apitrace {
namespace {

// apitrace puts a vertex array's content in a made-up gl*Pointer call before each draw. Here the
// array gets an address, and the draws that read it carry the content.
class ArrayImporter {
 public:
  void take_array(Call& call, ContextId id, const ContextState& context) {
    Value& pointer = call.arguments[function_info(call).parameter_count - 1];
    if (pointer.data == nullptr) return;
    const auto slot = slots_.try_emplace(array_set_by(call, context), slots_.size()).first;
    const std::uint64_t address = made_up_address(first_slot + slot->second);
    contents_[id][address].assign(pointer.data, pointer.data + pointer.size);
    pointer = {address};
  }

  void add_contents(ContextId id, const ContextState& context, std::vector<Event>& events) {
    const auto& contents = contents_[id];
    for (const auto& [address, bytes] : contents) {
      const auto reads = [start = address, size = bytes.size()](const auto& entry) {
        const VertexArray& array = entry.second;
        return array.is_enabled && array.buffer == 0 && array.pointer - start < size;
      };
      if (std::ranges::any_of(context.vertex.arrays, reads))
        events.emplace_back(ClientMemory{address, bytes});
    }
  }

  void forget(ContextId id) { contents_.erase(id); }

 private:
  static constexpr std::uint64_t first_slot = 2;

  std::map<ArrayName, std::uint64_t> slots_;
  std::map<ContextId, std::map<std::uint64_t, std::vector<std::byte>>> contents_;
};

class Importer {
 public:
  Call convert(const RawCall& raw) {
    events_.clear();
    Call call = calls_.convert(raw, events_);
    const ContextState* context = state_.context(call.thread);
    if (context != nullptr) add_memory(raw, call, *context);
    windows_.follow(raw, call, context, events_);
    for (const Event& event : events_) {
      state_.follow(event, call.thread);
      if (const auto* gone = std::get_if<DestroyContext>(&event)) arrays_.forget(gone->context);
    }
    state_.follow(call);
    call.events = events_;
    return call;
  }

 private:
  void add_memory(const RawCall& raw, Call& call, const ContextState& context) {
    const FunctionInfo& info = function_info(call);
    if (sets_array(info)) {
      arrays_.take_array(call, state_.binding(call.thread).context, context);
    } else if (reads_arrays(info)) {
      arrays_.add_contents(state_.binding(call.thread).context, context, events_);
    } else if (call.foreign != nullptr && info.name == "memcpy") {
      const std::uint64_t address = raw.argument(0).integer();
      if (const auto mapping = state_.mapping_at(call.thread, address)) {
        events_.emplace_back(BufferWrite{mapping->buffer,
                                         mapping->offset + address - mapping->address,
                                         raw.argument(1).bytes()});
      }
    }
  }

  CallImporter calls_;
  WindowImporter windows_;
  ArrayImporter arrays_;
  ClientState state_;
  std::vector<Event> events_;
};

Properties imported_properties(const Parser& parser) {
  Properties properties = {
      {"imported from", "apitrace, format version " + std::to_string(parser.version())}};
  constexpr std::size_t most_kept = 256;
  for (const auto& [key, value] : parser.properties()) {
    if (properties.size() < most_kept)
      properties.emplace_back(key == "process.name" ? "command" : key, value);
  }
  return properties;
}

}  // namespace

Ending import_trace(const std::string& source, const std::string& output,
                    const OnImportProgress& on_progress) {
  constexpr std::uint64_t calls_between_reports = 4096;
  Parser parser(source);
  Writer writer(output, imported_properties(parser));
  Importer importer;
  std::uint64_t count = 0;
  while (const RawCall* raw = parser.next()) {
    writer.write(importer.convert(*raw));
    if (++count % calls_between_reports == 0 && on_progress) on_progress(parser.offset());
  }
  const Ending& ending = parser.ending();
  if (count == 0 && !ending.damage.empty()) throw TraceError(ending.damage);
  if (!ending.cut_off.empty())
    writer.add_properties({{std::string(cut_off_property), ending.cut_off}});
  if (!ending.damage.empty())
    writer.add_properties({{std::string(damage_property), ending.damage}});
  writer.finish();
  return ending;
}

}  // namespace glreel::format::apitrace
