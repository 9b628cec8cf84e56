// Fuzzes the .reel reader, and the dump and the export of whatever it reads.
#include "format/apitrace/export.h"
#include "format/text/exact_writer.h"
#include "tests/fuzz/inputs.h"

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace glreel;
  fuzz::MemoryFile trace;
  fuzz::write_reel(fuzz::as_input(data, size), trace.file());
  try {
    format::Reader reader(trace.path());
    format::text::ExactWriter writer(std::nullopt);
    for (std::string text; const format::Call* call = reader.next(); text.clear())
      writer.append_call(text, *call);
    reader.verify();
    reader.seek(format::FrameNumber{reader.summary().frames / 2});
    reader.next();
    reader.seek(format::CallNumber{});
    format::apitrace::export_trace(reader, "/dev/null");
  } catch (const format::TraceError&) {
  } catch (const std::length_error&) {  // A stated limit.
  }
  return 0;
}
