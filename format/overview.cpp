#include "format/overview.h"

#include "format/bytes.h"
#include "format/functions.h"
#include "format/gl_types.h"

namespace glreel::format {
namespace {

void note_event(Overview& overview, const Event& event, FrameNumber frame) {
  if (const auto* described = std::get_if<DescribeDrawable>(&event)) {
    const auto [entry, is_new] = overview.drawables.try_emplace(described->drawable);
    entry->second = {*described, is_new ? 0 : entry->second.resizes + 1};
  } else if (const auto* created = std::get_if<CreateContext>(&event)) {
    overview.contexts[created->context] = created->shares_with;
  } else if (std::holds_alternative<Screenshot>(event)) {
    overview.screenshots.push_back(frame);
  }
}

void note_string(Overview& overview, const Call& call) {
  const auto name = call.arguments[0].as<GLenum>();
  if (call.result.data == nullptr || (name != GL_RENDERER && name != GL_VERSION)) return;
  (name == GL_RENDERER ? overview.renderer : overview.version) =
      as_text({call.result.data, call.result.size});
}

}  // namespace

Overview survey(Reader& reader) {
  Overview overview;
  reader.load_blobs(false);
  try {
    reader.seek(CallNumber{});
    std::uint32_t thread = 0;
    while (const Call* call = reader.next()) {
      if (overview.calls++ == 0 || call->thread != thread)
        overview.threads.insert(thread = call->thread);
      overview.frames += call->ends_frame ? 1 : 0;
      for (const Event& event : call->events) note_event(overview, event, reader.frame());
      if (call->function == Function::glGetString) note_string(overview, *call);
      if (call->unfinished)
        overview.unfinished.push_back({call->number, std::string(function_info(*call).name)});
    }
    reader.verify();
  } catch (const TraceError& error) {
    overview.damage = error.what();
  }
  return overview;
}

}  // namespace glreel::format
