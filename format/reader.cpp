#include "format/reader.h"

#include "format/apitrace/cache.h"
#include "format/apitrace/import.h"
#include "format/call_stream.h"
#include "format/packer.h"

namespace glreel::format {

Reader::Reader(const std::string& path) : path_(path) {
  std::string note;
  try {
    if (!settle_journal(path)) note = " (it is still being recorded)";
  } catch (const std::runtime_error& error) {
    note = std::string(" (its journal could not be recovered: ") + error.what() + ")";
  }
  if (apitrace::is_apitrace_file(path)) {
    open_apitrace_file();
    return;
  }
  stream_ = std::make_unique<CallStream>(path);
  if (!summary().complete) stream_->summary().problem += note;
}

void Reader::open_apitrace_file() {
  stream_ = std::make_unique<CallStream>(apitrace::ImportedCopy(path_).path());
  Summary& summary = stream_->summary();
  for (const auto& [key, value] : summary.properties) {
    if (key == apitrace::damage_property) source_damage_ = value;
    if (key != apitrace::damage_property && key != apitrace::cut_off_property) continue;
    summary.complete = false;
    summary.problem = value;
  }
}

Reader::Reader(Reader&&) noexcept = default;
Reader& Reader::operator=(Reader&&) noexcept = default;
Reader::~Reader() = default;

const std::string& Reader::path() const { return path_; }
const Summary& Reader::summary() const { return stream_->summary(); }

const Call* Reader::next() {
  const Call* call = stream_->next();
  if (call == nullptr && !source_damage_.empty()) throw TraceError(source_damage_);
  return call;
}

FrameNumber Reader::frame() const { return stream_->frame(); }
void Reader::seek(CallNumber call) { stream_->seek(call); }
void Reader::seek(FrameNumber frame) { stream_->seek(frame); }
void Reader::load_blobs(bool load) { stream_->load_blobs(load); }
void Reader::gather_blobs() { stream_->blobs().gather(); }
std::vector<std::byte> Reader::take_gathered_blobs() { return stream_->blobs().take_gathered(); }
void Reader::preload_blobs(Bytes gathered) { stream_->blobs().preload(gathered); }
void Reader::verify() const { stream_->verify(); }

}  // namespace glreel::format
