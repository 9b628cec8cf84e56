#include "format/writer.h"

#include "format/chunk_writer.h"

namespace glreel::format {

Writer::Writer(const std::string& path, const Properties& properties)
    : output_(path), chunks_(std::make_unique<ChunkWriter>(output_.file(), properties)) {}

Writer::~Writer() = default;

void Writer::write(const Call& call) {
  chunks_->write(call);
  if (chunks_->is_full()) chunks_->flush();
}

void Writer::add_properties(const Properties& properties) { chunks_->write_properties(properties); }

void Writer::finish() {
  chunks_->finish();
  output_.commit();
}

}  // namespace glreel::format
