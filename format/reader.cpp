#include "format/reader.h"

#include "format/call_stream.h"
#include "format/packer.h"

namespace glreel::format {

Reader::Reader(const std::string& path) {
  std::string note;
  try {
    if (!settle_journal(path)) note = " (it is still being recorded)";
  } catch (const std::runtime_error& error) {
    note = std::string(" (its journal could not be recovered: ") + error.what() + ")";
  }
  stream_ = std::make_unique<CallStream>(path);
  if (!summary().complete) stream_->summary().problem += note;
}

Reader::Reader(Reader&&) noexcept = default;
Reader& Reader::operator=(Reader&&) noexcept = default;
Reader::~Reader() = default;

const std::string& Reader::path() const { return stream_->file().path(); }
const Summary& Reader::summary() const { return stream_->summary(); }
const Call* Reader::next() { return stream_->next(); }
FrameNumber Reader::frame() const { return stream_->frame(); }
void Reader::seek(CallNumber call) { stream_->seek(call); }
void Reader::seek(FrameNumber frame) { stream_->seek(frame); }
void Reader::load_blobs(bool load) { stream_->load_blobs(load); }
void Reader::gather_blobs() { stream_->blobs().gather(); }
std::vector<std::byte> Reader::take_gathered_blobs() { return stream_->blobs().take_gathered(); }
void Reader::preload_blobs(Bytes gathered) { stream_->blobs().preload(gathered); }
void Reader::verify() const { stream_->verify(); }

}  // namespace glreel::format
