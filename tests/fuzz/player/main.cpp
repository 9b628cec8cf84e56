// Fuzzes the player, and through it the software OpenGL.
#include <algorithm>

#include "replay/player.h"
#include "tests/fuzz/inputs.h"

namespace {

using namespace glreel;

// A large window finds nothing that a small one does not, and takes all the time.
bool has_large_drawable(const std::string& path) {
  const auto is_large = [](const format::Event& event) {
    const auto* drawable = std::get_if<format::DescribeDrawable>(&event);
    return drawable != nullptr && std::max(drawable->width, drawable->height) > 256;
  };
  format::Reader reader(path);
  reader.load_blobs(false);
  while (const format::Call* call = reader.next()) {
    if (std::ranges::any_of(call->events, is_large)) return true;
  }
  return false;
}

}  // namespace

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  fuzz::MemoryFile trace;
  fuzz::write_reel(fuzz::as_input(data, size), trace.file());
  try {
    if (has_large_drawable(trace.path())) return -1;
    replay::Player player(trace.path(), 1);
    while (player.step() != nullptr) {
    }
    player.picture();
  } catch (const format::TraceError&) {
    return -1;                          // The reader has its own target.
  } catch (const std::length_error&) {  // A stated limit.
  }
  return 0;
}
