#include "format/chunk_writer.h"

#include <xxhash.h>

#include <algorithm>

#include "format/argument_size.h"
#include "format/functions.h"
#include "format/signatures.h"

namespace glreel::format {
namespace {

// Chunks of calls start small and double, so that a short trace that is cut off keeps its start.
constexpr std::size_t first_chunk_target = std::size_t{4} << 10;
constexpr std::size_t full_chunk_target = std::size_t{2} << 20;
constexpr std::size_t blocks_in_chunk = 8;
constexpr std::size_t data_chunk_target = std::size_t{8} << 20;

constexpr int usual_level = 3, hurried_level = -3;

// Blobs of this size are worth a jump back to their chunk, however long ago they were used.
constexpr std::size_t lasting_blob_size = std::size_t{16} << 10;
constexpr std::size_t max_lasting_blobs = std::size_t{1} << 17;

// A filter needs a second copy of the data.
constexpr std::size_t max_filtered_blob_size = std::size_t{16} << 20;

BlobOutline pixel_outline(std::uint32_t size, std::uint8_t channels, std::uint64_t width,
                          std::uint64_t rows) {
  const std::uint64_t packed_row = width * channels;
  if (packed_row == 0 || rows == 0 || packed_row > size) return {size};
  // Every row but the last may be followed by a gap.
  const std::uint64_t row_size = rows > 1 ? (size - packed_row) / (rows - 1) : packed_row;
  return {size, channels, static_cast<std::uint32_t>(std::max(row_size, packed_row))};
}

// What is known of `bytes`, which belong to the call.
BlobOutline outline_of(const Call& call, Bytes bytes) {
  const auto size = static_cast<std::uint32_t>(bytes.size());
  // A call with a screenshot has few events, and one with many must not take quadratic time.
  for (const Event& event : call.events.first(std::min<std::size_t>(call.events.size(), 4))) {
    const auto* screenshot = std::get_if<Screenshot>(&event);
    if (screenshot != nullptr && screenshot->pixels.data() == bytes.data())
      return pixel_outline(size, 4, screenshot->width, screenshot->height);
  }
  const Value* argument = call.arguments.data();
  for (const Parameter& parameter : function_info(call).parameters()) {
    if ((argument++)->data != bytes.data() || parameter.length.rule != LengthRule::image) continue;
    const ImageArgument image = image_argument(call, parameter);
    if (image.type != GL_UNSIGNED_BYTE || std::min({image.width, image.height, image.depth}) < 1)
      break;
    const std::uint64_t rows = static_cast<std::uint64_t>(image.height) * image.depth;
    if (image.format == GL_RGB || image.format == GL_BGR)
      return pixel_outline(size, 3, image.width, rows);
    if (image.format == GL_RGBA || image.format == GL_BGRA)
      return pixel_outline(size, 4, image.width, rows);
  }
  return {size};
}

Catalog start_file(File& file) {
  file.write(bytes_of(FileHeader()));
  return {};
}

}  // namespace

ChunkWriter::ChunkWriter(File& file, const Properties& properties)
    : ChunkWriter(file, start_file(file)) {
  write_properties(properties);
}

void ChunkWriter::write_properties(const Properties& properties) {
  if (properties.empty()) return;
  std::vector<std::byte> content;
  for (const auto& [key, value] : properties) {
    append_text(content, key);
    append_text(content, value);
  }
  write_chunk({ChunkKind::properties}, content, usual_level);
}

ChunkWriter::ChunkWriter(File& file, Catalog written)
    : file_(file),
      catalog_(std::move(written)),
      chunk_target_(first_chunk_target),
      data_start_(catalog_.data_end()) {
  catalog_.totals.calls_by_code.resize(first_control_code);
  for (std::size_t code = 0; code + 1 < function_count; ++code) {
    plain_shapes_.push_back(plain_shape(function_info(static_cast<Function>(code))));
    is_defined_.push_back(catalog_.totals.calls_by_code[code] != 0);
  }
}

Chunk ChunkWriter::write_chunk(ChunkHeader header, Bytes content, int level,
                               std::span<const std::size_t> breaks) {
  if (header.kind != ChunkKind::data && content.size() > max_chunk_size) {
    throw std::length_error("cannot write " + file_.path() + ": a chunk would exceed 128 MiB");
  }
  const Bytes stored = packer_.pack(header, content, level, breaks);
  file_.write(bytes_of(header));
  file_.write(stored);
  return catalog_.chunks.emplace_back(Chunk{header, catalog_.end()});
}

std::uint64_t ChunkWriter::store(Bytes bytes) {
  if (bytes.size() > max_blob_size) {
    throw std::length_error("cannot write " + file_.path() + ": an argument exceeds 1 GiB");
  }
  const XXH128_hash_t hash = XXH3_128bits(bytes.data(), bytes.size());
  const Digest digest = {hash.low64, hash.high64};
  std::optional<std::uint64_t> unlisted;
  auto& position =
      bytes.size() < large_blob_size ? recent_blobs_.use(digest, bytes.size()) : unlisted;
  if (position) return *position;
  if (bytes.size() < lasting_blob_size) return position.emplace(store_new(bytes));
  if (lasting_blobs_.size() == max_lasting_blobs) lasting_blobs_.clear();
  const auto [lasting, is_new] = lasting_blobs_.try_emplace(digest);
  if (is_new) lasting->second = store_new(bytes);
  return position.emplace(lasting->second);
}

// A reader may come back for a large blob alone, so that shares its chunk only with its mipmaps.
std::uint64_t ChunkWriter::store_new(Bytes bytes) {
  const BlobOutline outline = outline_of(*call_, bytes);
  const bool is_large = bytes.size() >= large_blob_size;
  if (!outlines_.empty() && !outline.is_half_of(outlines_.back()) &&
      (is_large || outlines_[0].size >= large_blob_size ||
       data_.size() + bytes.size() > data_chunk_target)) {
    flush_data();
  }
  const std::uint64_t position = data_start_ + data_.size();
  if (is_large && (outline.channels == 0 || bytes.size() > max_filtered_blob_size)) {
    write_chunk({.kind = ChunkKind::data, .position = position}, bytes, usual_level);
    data_start_ += bytes.size();
  } else {
    append_bytes(data_, bytes);
    outlines_.push_back(outline);
  }
  return position;
}

void ChunkWriter::flush_data() {
  if (data_.empty()) return;
  subtract_predictions(data_, outlines_, filtered_);
  write_chunk({.kind = ChunkKind::data,
               .filter = Filter::prediction,
               .raw_size = static_cast<std::uint32_t>(data_.size()),
               .position = data_start_},
              filtered_.bytes, usual_level, filtered_.breaks);
  data_start_ += data_.size();
  data_.clear();
  outlines_.clear();
}

std::uint16_t ChunkWriter::code_of(const Call& call) {
  if (call.foreign == nullptr) {
    if (call.function >= Function::unknown) throw std::invalid_argument("a call has no function");
    return static_cast<std::uint16_t>(call.function);
  }
  std::vector<std::byte> signature;
  append_signature(signature, *call.foreign);
  const std::size_t next_code = function_count + foreign_codes_.size();
  const auto [entry, is_new] =
      foreign_codes_.try_emplace(std::string(as_text(signature)), next_code);
  if (entry->second >= first_control_code) {
    throw std::length_error("cannot write " + file_.path() + ": it has too many unknown functions");
  }
  if (is_new) {
    append_varint(new_functions_, next_code);
    append_bytes(new_functions_, signature);
  }
  return entry->second;
}

// Makes room for `size` bytes of records, after the control records that they need.
void ChunkWriter::start_records(std::uint64_t number, std::uint32_t thread, std::uint64_t size) {
  Totals& totals = catalog_.totals;
  records_.resize(std::max<std::size_t>(records_.size(), used_ + size + 2 * max_control_size));
  std::byte* out = records_.data() + used_;
  if (used_ == 0) {
    header_ = {.kind = ChunkKind::calls, .position = number, .frames_before = totals.frames};
    thread_ = 0;
  } else if (number != totals.next_number) {
    out = encode_control(Control::skip, number - totals.next_number, out);
  }
  if (thread != thread_) out = encode_control(Control::thread, thread, out);
  used_ = out - records_.data();
  thread_ = thread;
  totals.next_number = number;
}

void ChunkWriter::count_calls(std::uint32_t count) {
  header_.calls += count;
  catalog_.totals.calls += count;
  catalog_.totals.next_number += count;
}

void ChunkWriter::write(const Call& call) {
  Totals& totals = catalog_.totals;
  const std::uint64_t number =
      std::max(static_cast<std::uint64_t>(call.number), totals.next_number);
  if (number > max_call_number || call.events.size() > max_events ||
      function_info(call).parameter_count > max_arguments) {
    throw std::length_error("cannot write " + file_.path() +
                            ": a call is beyond the format's limits");
  }
  const std::uint16_t code = code_of(call);
  start_records(number, call.thread, encoded_size_bound(call, true));
  call_ = &call;
  used_ = encode_call(call, code, records_.data() + used_, this) - records_.data();
  recent_blobs_.age();
  count_calls(1);
  ++totals.calls_by_code[code];
  header_.frames += call.ends_frame ? 1 : 0;
  totals.frames += call.ends_frame ? 1 : 0;
}

std::size_t ChunkWriter::write_plain(Bytes records, std::uint32_t thread) {
  const std::size_t room = chunk_target_ - std::min(used_, chunk_target_);
  const std::span<const PlainShape> shapes = plain_shapes_;
  std::uint64_t* const counts = catalog_.totals.calls_by_code.data();
  std::size_t taken = 0;
  std::uint32_t calls = 0;
  for (; taken < room && taken + 2 <= records.size(); ++calls) {
    const auto code = load<std::uint16_t>(&records[taken]);
    if (code >= shapes.size() || !shapes[code].matches(records.subspan(taken))) break;
    taken += shapes[code].record_size;
    ++counts[code];
  }
  if (calls == 0) return 0;
  start_records(catalog_.totals.next_number, thread, taken);
  std::memcpy(records_.data() + used_, records.data(), taken);
  used_ += taken;
  count_calls(calls);
  return taken;
}

void ChunkWriter::write_new_functions() {
  for (std::size_t code = 0; code < is_defined_.size(); ++code) {
    if (catalog_.totals.calls_by_code[code] == 0 || is_defined_[code]) continue;
    is_defined_[code] = true;
    append_varint(new_functions_, code);
    append_signature(new_functions_, function_info(static_cast<Function>(code)));
  }
  if (!new_functions_.empty()) write_chunk({ChunkKind::functions}, new_functions_, usual_level);
  new_functions_.clear();
}

void ChunkWriter::flush() {
  if (used_ == 0) return;
  write_new_functions();
  flush_data();
  std::vector<std::size_t> breaks;
  const std::size_t block_size = chunk_target_ / blocks_in_chunk;
  for (std::size_t at = block_size; at < used_; at += block_size) breaks.push_back(at);
  write_chunk(header_, Bytes(records_).first(used_), is_hurried_ ? hurried_level : usual_level,
              breaks);
  used_ = 0;
  chunk_target_ = std::min(2 * chunk_target_, full_chunk_target);
}

void ChunkWriter::finish() {
  flush();
  const Chunk index = write_chunk({ChunkKind::index}, encode_index(catalog_), usual_level);
  file_.write(bytes_of(Trailer{index.offset}));
}

}  // namespace glreel::format
