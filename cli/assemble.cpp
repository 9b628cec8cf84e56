// glreel assemble: the text of `glreel dump --exact` as a trace again.
#include <memory>

#include "cli/commands.h"
#include "cli/conversion.h"
#include "cli/terminal.h"
#include "format/text/assembler.h"

namespace glreel::cli {
namespace {

Status assemble_file(const Conversion& files) {
  const std::string output = files.output_path(".reel");
  Progress progress("assembling frame");
  const format::text::Assembly assembly = format::text::assemble(
      files.input, output, [&](std::uint64_t done) { progress.update(done); });
  progress.erase();
  tell_written("assembled", output);
  if (!assembly.has_context) {
    tell(
        "no MakeCurrent event makes a context current, so a replay will draw nothing; "
        "start from `glreel dump --exact` of a whole trace");
  }
  return Status::fine;
}

}  // namespace

Command assemble_command() {
  auto files = std::make_shared<Conversion>();
  return {
      .name = "assemble",
      .summary = "Make a trace from the text of `glreel dump --exact`",
      .details =
          "Any call in the text can be edited, inserted or deleted. At the first mistake it gives "
          "the line and column, and writes no trace.",
      .example = "glreel assemble gears.txt -o edited.reel",
      .options = {{"text", &files->input, "X.txt", "The text", true},
                  {"-o,--output", &files->output, "TRACE", "The new trace (default: X.reel)"}},
      .run = [files] { return assemble_file(*files); },
  };
}

}  // namespace glreel::cli
