// glreel export: a trace as a file of apitrace's.
#include "format/apitrace/export.h"

#include <memory>

#include "cli/commands.h"
#include "cli/conversion.h"
#include "cli/terminal.h"
#include "cli/trace_notes.h"

namespace glreel::cli {
namespace {

Status export_file(const Conversion& files) {
  const std::string output = files.output_path(".trace");
  format::Reader reader(files.input);
  Progress progress("exporting frame", reader.summary().frames);
  const format::apitrace::ExportReport report = format::apitrace::export_trace(
      reader, output, [&](std::uint64_t frames) { progress.update(frames); });
  progress.erase();
  if (!report.damage.empty()) {
    tell(report.damage);
  } else if (!reader.summary().complete) {
    tell(reader.summary().problem);
  }
  tell("exported " + counted(report.frames, "frame") + " and " + counted(report.calls, "call") +
       " into " + output);
  if (!report.left_out.empty())
    tell("these calls were left out, since their function or their arrays are unknown:");
  for (const auto& [function, count] : report.left_out)
    tell("  " + function + ": " + counted(count, "time"));
  if (!report.damage.empty()) return Status::bad_input;
  return report.left_out.empty() ? Status::fine : Status::unsupported_calls;
}

}  // namespace

Command export_command() {
  auto files = std::make_shared<Conversion>();
  return {
      .name = "export",
      .summary = "Convert a trace for apitrace, whose glretrace replays it on a real driver",
      .details =
          "Window-system calls are written as GLX, and call numbers change. Calls that cannot be "
          "written are listed, and the exit status is then 3.",
      .example = "glreel export game.reel -o game.trace",
      .options = {{"trace", &files->input, "TRACE", "The trace", true},
                  {"-o,--output", &files->output, "X.trace",
                   "The new file (default: named after TRACE)"}},
      .run = [files] { return export_file(*files); },
  };
}

}  // namespace glreel::cli
