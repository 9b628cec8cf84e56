#include "format/call_stream.h"

#include <fcntl.h>

#include <algorithm>

namespace glreel::format {
namespace {

constexpr std::size_t max_properties = 1024;

bool decode_properties(Bytes content, Properties& properties) {
  ByteReader in(content);
  while (!in.at_end() && properties.size() < max_properties) {
    const std::string_view key = in.text();
    properties.emplace_back(key, in.text());
  }
  return !in.failed();
}

}  // namespace

CallStream::CallStream(const std::string& path, std::optional<std::uint64_t> size)
    : file_(path, O_RDONLY | O_NONBLOCK),
      loader_(file_),
      catalog_(read_catalog(loader_, std::min(size.value_or(UINT64_MAX), file_.size()))),
      blobs_(loader_) {
  read_descriptions();
  if (!catalog_.complete) count_calls();
  summarize();
}

// Damage here ends the trace at that chunk, since what follows may depend on it.
void CallStream::read_descriptions() {
  for (std::size_t i = 0; i < catalog_.chunks.size(); ++i) {
    try {
      read_description(catalog_.chunks[i]);
    } catch (const TraceError& error) {
      catalog_.chunks.resize(i);
      catalog_.complete = catalog_.last_is_cut = false;
      catalog_.damage = error.what();
    }
  }
}

void CallStream::read_description(const Chunk& chunk) {
  const ChunkKind kind = chunk.header.kind;
  if (kind == ChunkKind::calls) call_chunks_.push_back(chunk);
  if (kind == ChunkKind::data) blobs_.add_chunk(chunk);
  if (kind != ChunkKind::functions && kind != ChunkKind::properties) return;
  loader_.load(chunk, content_);
  const bool is_good = kind == ChunkKind::functions
                           ? signatures_.define(content_.bytes())
                           : decode_properties(content_.bytes(), summary_.properties);
  if (!is_good) throw_damaged(file_, chunk.offset, "a list of names is malformed");
}

void CallStream::count_calls() {
  Totals& totals =
      catalog_.totals = {.calls_by_code = std::vector<std::uint64_t>(first_control_code)};
  load_blobs(false);
  try {
    while (const Call* call = next()) {
      ++totals.calls;
      ++totals.calls_by_code[call_code_];
      totals.frames += call->ends_frame ? 1 : 0;
      totals.next_number = cursor_.number;
    }
  } catch (const TraceError& error) {
    catalog_.damage = error.what();
  }
  load_blobs(true);
  restart_at(0);
}

void CallStream::summarize() {
  const Totals& totals = catalog_.totals;
  summary_.calls = totals.calls;
  summary_.frames = totals.frames;
  summary_.last_call = CallNumber{std::max<std::uint64_t>(totals.next_number, 1) - 1};
  summary_.complete = catalog_.complete;
  summary_.content_hash = checksum(bytes_of(totals.calls), catalog_.content_hash());
  for (std::size_t code = 0; code < totals.calls_by_code.size(); ++code) {
    const auto* entry = signatures_.find(code);
    if (entry != nullptr && totals.calls_by_code[code] != 0) {
      summary_.functions.push_back({entry->info, totals.calls_by_code[code]});
    }
  }
  if (catalog_.complete) return;
  summary_.problem = catalog_.damage.empty() ? file_.path() + " is cut off" : catalog_.damage;
  summary_.problem += "; it can be read for " + std::to_string(totals.calls) + " calls and " +
                      std::to_string(totals.frames) + " whole frames";
}

bool CallStream::is_cut(const Chunk& chunk) const {
  return catalog_.last_is_cut && chunk.offset == catalog_.chunks.back().offset;
}

void CallStream::restart_at(std::size_t chunk) {
  next_chunk_ = chunk;
  chunk_ = nullptr;
  cursor_ = {};
}

bool CallStream::enter_next_chunk() {
  if (chunk_ != nullptr && !is_cut(*chunk_)) {
    const ChunkHeader& header = chunk_->header;
    const std::uint64_t limit =
        next_chunk_ < call_chunks_.size() ? call_chunks_[next_chunk_].header.position : UINT64_MAX;
    if (cursor_.records.failed() || cursor_.calls_in_chunk != header.calls ||
        cursor_.number > limit || cursor_.frame != header.frames_before + header.frames) {
      throw_damaged(file_, chunk_->offset,
                    "the records near call " + std::to_string(cursor_.number) + " are malformed");
    }
  }
  chunk_ = nullptr;
  if (next_chunk_ == call_chunks_.size()) {
    if (!catalog_.damage.empty()) throw TraceError(catalog_.damage);
    return false;
  }
  const Chunk& chunk = call_chunks_[next_chunk_];
  if (is_cut(chunk)) {
    loader_.load_cut(chunk, content_);
  } else {
    loader_.load(chunk, content_);
  }
  cursor_ = {ByteReader(content_.bytes()), chunk.header.position, chunk.header.frames_before};
  chunk_ = &chunk;
  ++next_chunk_;
  return true;
}

bool CallStream::read_control(std::uint16_t code) {
  const std::uint64_t operand = cursor_.records.varint();
  if (static_cast<Control>(code) == Control::thread && operand <= UINT32_MAX) {
    cursor_.thread = operand;
  } else if (static_cast<Control>(code) == Control::skip && operand <= max_call_number &&
             cursor_.number <= max_call_number) {
    cursor_.number += operand;
  } else {
    return false;
  }
  return true;
}

// Reads one record. False if it was not a call, or was malformed, which ends the chunk.
bool CallStream::read_call() {
  ByteReader& in = cursor_.records;
  const auto head = in.fixed<std::uint16_t>();
  call_code_ = head & ~has_extras_bit;
  const Signatures::Entry* entry = signatures_.find(call_code_);
  if (entry == nullptr) {
    if (!read_control(head)) in.fail();
    return false;
  }
  call_.function = entry->function;
  call_.foreign = entry->foreign;
  blobs_.start_call(chunk_->offset);
  if (!decoder_.decode_body(in, head != call_code_, call_, &blobs_)) return false;
  call_.number = CallNumber{cursor_.number++};
  call_.thread = cursor_.thread;
  call_frame_ = cursor_.frame;
  cursor_.frame += call_.ends_frame ? 1 : 0;
  ++cursor_.calls_in_chunk;
  return true;
}

const Call* CallStream::next() {
  do {
    while (cursor_.records.at_end()) {
      if (!enter_next_chunk()) return nullptr;
    }
  } while (!read_call());
  return &call_;
}

// Stops just before the first call for which `reached` holds.
template <typename Reached>
void CallStream::skip_until(Reached reached) {
  struct WithoutBulk {
    CallStream& stream;
    ~WithoutBulk() { stream.blobs_.load_bulk(stream.loads_blobs_); }
  } restore{*this};
  blobs_.load_bulk(false);
  while (!cursor_.records.at_end() || enter_next_chunk()) {
    const Cursor before = cursor_;
    if (!before.records.at_end() && read_call() && reached()) {
      cursor_ = before;
      return;
    }
  }
}

void CallStream::seek(CallNumber call) {
  const auto after = std::ranges::partition_point(
      call_chunks_, [&](const Chunk& chunk) { return CallNumber{chunk.header.position} <= call; });
  restart_at(std::max<std::ptrdiff_t>(after - call_chunks_.begin() - 1, 0));
  skip_until([&] { return call_.number >= call; });
}

void CallStream::seek(FrameNumber frame) {
  const auto after = std::ranges::partition_point(call_chunks_, [&](const Chunk& chunk) {
    return FrameNumber{chunk.header.frames_before} < frame;
  });
  restart_at(std::max<std::ptrdiff_t>(after - call_chunks_.begin() - 1, 0));
  skip_until([&] { return FrameNumber{call_frame_} >= frame; });
}

void CallStream::verify() {
  for (const Chunk& chunk : catalog_.chunks) {
    if (!is_cut(chunk)) loader_.verify(chunk);
  }
  if (!catalog_.damage.empty()) throw TraceError(catalog_.damage);
}

}  // namespace glreel::format
