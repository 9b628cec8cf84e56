// Stands in for libFuzzer: runs a target once on each file that is named.
#include <fcntl.h>

#include "tests/fuzz/inputs.h"

int main(int argc, char** argv) {
  for (const char* path : std::span(argv, argc).subspan(1)) {
    const std::string input = glreel::format::File(path, O_RDONLY).read_text(SIZE_MAX);
    LLVMFuzzerTestOneInput(reinterpret_cast<const std::uint8_t*>(input.data()), input.size());
  }
}
