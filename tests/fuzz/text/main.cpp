// Fuzzes the text parser. A text that it takes must give a trace whose dump it takes again, to the
// same trace.
#include <cstdlib>

#include "format/text/assembler.h"
#include "format/text/exact_writer.h"
#include "format/text/scanner.h"
#include "tests/fuzz/inputs.h"

namespace {

std::string assemble_and_dump(glreel::format::Bytes input) {
  using namespace glreel;
  fuzz::MemoryFile source;
  source.file().write(input);
  format::text::assemble(source.path(), fuzz::scratch_path());
  format::Reader reader(fuzz::scratch_path());
  format::text::ExactWriter writer(std::nullopt);
  std::string text;
  while (const format::Call* call = reader.next()) writer.append_call(text, *call);
  return text;
}

}  // namespace

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  std::string text;
  try {
    text = assemble_and_dump(glreel::fuzz::as_input(data, size));
  } catch (const glreel::format::text::TextError&) {
    return 0;
  } catch (const std::length_error&) {  // A stated limit.
    return 0;
  }
  if (assemble_and_dump(std::as_bytes(std::span(text))) != text) std::abort();
  return 0;
}
