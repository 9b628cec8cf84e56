// glreel run: starts a program with libglvnd pointed at our vendor library.
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <memory>
#include <stdexcept>

#include "cli/child_process.h"
#include "cli/commands.h"
#include "cli/installation.h"
#include "cli/memory_options.h"

namespace glreel::cli {
namespace {

constexpr std::uint64_t max_live_threads = 256;

struct RunOptions {
  std::optional<std::uint64_t> threads;
  MemoryOptions memory;
  std::vector<std::string> program;
};

void select_software_gl(const RunOptions& options) {
  if (options.threads) {
    if (*options.threads < 1 || *options.threads > max_live_threads) {
      throw std::runtime_error("--threads must be from 1 to " + std::to_string(max_live_threads));
    }
    setenv("GLREEL_THREADS", std::to_string(*options.threads).c_str(), 1);
  }
  if (const texture::MemorySettings memory = options.memory.settings(); memory.budget) {
    setenv("GLREEL_TEXTURE_MEMORY", std::to_string(*memory.budget).c_str(), 1);
    setenv("GLREEL_TEXTURE_MEMORY_CONTIGUOUS", memory.contiguous ? "1" : "0", 1);
  }
  library_file("libGLX_glreel.so.0");  // Without it, libglvnd would quietly use another driver.
  // libglvnd takes no path for a GLX vendor: it opens libGLX_NAME.so.0 from the search path.
  add_to_library_path(library_folder());
  setenv("__GLX_VENDOR_LIBRARY_NAME", "glreel", 1);
  setenv("__EGL_VENDOR_LIBRARY_FILENAMES", library_file("egl-vendor.json").c_str(), 1);
}

[[noreturn]] void become(std::vector<std::string>& program) {
  std::vector<char*> arguments;
  arguments.reserve(program.size() + 1);
  for (std::string& word : program) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  execvp(arguments[0], arguments.data());
  throw cannot_run(program[0], errno);
}

}  // namespace

Command run_command() {
  auto options = std::make_shared<RunOptions>();
  return {
      .name = "run",
      .summary = "Run a program live on the software OpenGL",
      .details =
          "The program sees a driver named glreel, through GLX or EGL. A call that glreel lacks "
          "has no effect, and is named on stderr. The exit status is the program's.",
      .example =
          "glreel run -- glxgears -info\n"
          "glreel run --texture-memory 16M -- ./game",
      .options = {{"--threads", &options->threads, "N",
                   "Render on this many threads (default: one for each core)"},
                  options->memory.size_option(),
                  options->memory.contiguous_option(),
                  {"program", &options->program, "PROGRAM", "The program and its arguments", true}},
      .run = [options]() -> Status {
        select_software_gl(*options);
        become(options->program);
      },
  };
}

}  // namespace glreel::cli
