// Fuzzes the import of apitrace's files. What it writes must be a trace that reads without error.
#include "format/apitrace/import.h"
#include "tests/fuzz/inputs.h"

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace glreel;
  fuzz::MemoryFile source;
  fuzz::write_apitrace(fuzz::as_input(data, size), source.file());
  try {
    format::apitrace::import_trace(source.path(), fuzz::scratch_path());
  } catch (const format::TraceError&) {
    return 0;
  }
  format::Reader reader(fuzz::scratch_path());
  while (reader.next() != nullptr) {
  }
  return 0;
}
