#include "cli/usage/topics.h"

namespace glreel::cli {

std::span<const std::string_view> introduction() {
  static constexpr std::string_view paragraphs[] = {
      "glreel records an OpenGL program's calls and replays them on its own software OpenGL. A "
      "replay needs no GPU and no display, gives the same bits on every machine, and can stop at "
      "any call to show every texture object, why a pixel has its colour, or which call made a "
      "picture change.",
      "Every call through OpenGL 4.6 is recorded, but replay is OpenGL 1.5 with extensions and no "
      "shaders. A trace to read may be a .reel file or one of apitrace's.",
      "Calls and frames count from 0, and a call's state or picture is that after it ran. A frame "
      "ends at a swap, or on a single-buffered or off-screen drawable at a flush, finish or "
      "read-back that follows drawing. Pixels count from the top left, as in a PNG."};
  return paragraphs;
}

std::span<const Topic> own_options() {
  static constexpr Topic topics[] = {
      {"-h, --help", "List the subcommands; after one, describe it"},
      {"--version", "Print the version"},
      {"--man-page", "Print the man page, as roff"},
      {"--complete WORD...", "For shells: print what the last of these words could become"}};
  return topics;
}

std::span<const Topic> value_syntaxes() {
  static constexpr Topic topics[] = {
      {"SET",
       "Frames or calls, joined by commas: 7, 10-20, 10- (from 10 on), * (all), 0-99/2 (every "
       "second), */draw (calls that can change pixels), */frame (calls that end a frame), last, "
       "or @FILE for the items in a file."},
      {"SIZE", "Bytes, or with K, M, G or T, which are powers of 1024: 512K, 1.5G."}};
  return topics;
}

std::span<const Topic> exit_statuses() {
  static constexpr Topic topics[] = {
      {"0", "Fine. A cut-off trace is read up to its last whole call, with a message."},
      {"1", "There is a difference or a finding."},
      {"2", "Bad usage, or a file that cannot be read or written, is no trace or is damaged."},
      {"3", "Calls that glreel lacks were skipped, so the result may be wrong. Each is named."},
      {"125", "From check: the build or a program failed, ran out of time or drew no frame."},
      {"other", "record and run end with the program's status, or 128 + N after signal N."}};
  return topics;
}

std::span<const Topic> environment_variables() {
  static constexpr Topic topics[] = {
      {"XDG_CACHE_HOME", "The folder that holds glreel's cache, in place of ~/.cache."},
      {"GLREEL_CACHE_SIZE", "The SIZE that checkpoints may take: 2G by default, and 0 for none."},
      {"GLREEL_TRACE, GLREEL_FRAMES, GLREEL_SCREENSHOTS, GLREEL_LIMIT_GL",
       "Set by record for the capture library, from -o, --frames, --screenshots and --limit-gl "
       "(as 1). Set them yourself if you put that library in LD_PRELOAD by hand."},
      {"GLREEL_SESSION", "Set by record, to hear from the processes that it records."},
      {"GLREEL_THREADS, GLREEL_TEXTURE_MEMORY, GLREEL_TEXTURE_MEMORY_CONTIGUOUS",
       "Set by run for the driver, from --threads, --texture-memory (in bytes) and --contiguous "
       "(as 1)."},
      {"LD_PRELOAD, LD_LIBRARY_PATH, __GLX_VENDOR_LIBRARY_NAME, __EGL_VENDOR_LIBRARY_FILENAMES",
       "How record and run get their libraries into the program, which must keep them for the "
       "processes that it starts."}};
  return topics;
}

std::span<const Topic> known_files() {
  static constexpr Topic topics[] = {
      {"TRACE.journal",
       "The latest calls of a recording. If one is left, keep it beside its trace: the next "
       "command that opens the trace finishes it."},
      {"~/.cache/glreel/checkpoints",
       "Saved states, which make it quick to go to a call. They never change an answer, and can "
       "be deleted at any time."},
      {"~/.cache/glreel/imports",
       "Converted copies of apitrace's files, up to 2 GiB. They can be deleted too."},
      {"PREFIX/lib/glreel",
       "The capture libraries and the driver, where the program is PREFIX/bin/glreel."},
      {"PREFIX/share/doc/glreel",
       "The manual, with walk-throughs and the keys of each JSON report."}};
  return topics;
}

}  // namespace glreel::cli
