// glreel import: a file of apitrace's as a .reel trace.
#include "format/apitrace/import.h"

#include <fcntl.h>

#include <memory>

#include "cli/commands.h"
#include "cli/conversion.h"
#include "cli/terminal.h"

namespace glreel::cli {
namespace {

Status import_file(const Conversion& files) {
  const std::string output = files.output_path(".reel");
  Progress progress("importing, MB", (format::File(files.input, O_RDONLY).size() >> 20) + 1);
  const format::apitrace::Ending ending = format::apitrace::import_trace(
      files.input, output, [&](std::uint64_t bytes) { progress.update(bytes >> 20); });
  progress.erase();
  if (!ending.cut_off.empty()) tell(ending.cut_off);
  if (!ending.damage.empty()) tell(ending.damage);
  tell_written("imported", output);
  return ending.damage.empty() ? Status::fine : Status::bad_input;
}

}  // namespace

Command import_command() {
  auto files = std::make_shared<Conversion>();
  return {
      .name = "import",
      .summary = "Convert a trace of apitrace's to a .reel trace",
      .details =
          "Calls keep their numbers and threads. The other commands also take apitrace's files as "
          "they are, and import them into a cache.",
      .example = "glreel import game.trace -o game.reel",
      .options = {{"trace", &files->input, "X.trace", "apitrace's file", true},
                  {"-o,--output", &files->output, "TRACE", "The new trace (default: X.reel)"}},
      .run = [files] { return import_file(*files); },
  };
}

}  // namespace glreel::cli
