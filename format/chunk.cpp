#include "format/chunk.h"

#include <xxhash.h>
#include <zstd.h>

#include <algorithm>
#include <new>

#include "format/call_codec.h"
#include "format/prediction.h"
#include "format/reader.h"

namespace glreel::format {
namespace {

std::string chunk_name(const Chunk& chunk) {
  switch (chunk.header.kind) {
    case ChunkKind::calls:
      return "the chunk that starts at call " + std::to_string(chunk.header.position) + " (frame " +
             std::to_string(chunk.header.frames_before) + ")";
    case ChunkKind::data: return "a chunk of images and arrays";
    case ChunkKind::functions: return "a chunk of function names";
    case ChunkKind::index: return "the index";
    default: return "a chunk";
  }
}

}  // namespace

std::uint64_t checksum(Bytes bytes, std::uint64_t seed) {
  return XXH3_64bits_withSeed(bytes.data(), bytes.size(), seed);
}

std::uint32_t ChunkHeader::expected_header_checksum() const {
  return static_cast<std::uint32_t>(
      format::checksum(bytes_of(*this).first(offsetof(ChunkHeader, header_checksum))));
}

bool ChunkHeader::is_valid() const {
  const std::size_t limit = kind == ChunkKind::data ? max_blob_size : max_chunk_size;
  return header_checksum == expected_header_checksum() && raw_size <= limit &&
         stored_size <= limit + limit / 64 &&
         (filter == Filter::none ||
          (filter == Filter::prediction && kind == ChunkKind::data && raw_size <= max_chunk_size));
}

void Buffer::reset(std::size_t size) {
  // One huge image must not raise the memory in use for the rest of the run.
  constexpr std::size_t max_slack = std::size_t{4} << 20;
  if (data_ == nullptr || size > capacity_ || capacity_ - size > max_slack) {
    data_.reset();
    size_ = capacity_ = 0;
    data_ = std::make_unique_for_overwrite<std::byte[]>(size);
    capacity_ = size;
  }
  size_ = size;
}

ChunkPacker::ChunkPacker() : context_(ZSTD_createCCtx(), ZSTD_freeCCtx) {
  if (!context_) throw std::bad_alloc();
}

Bytes ChunkPacker::pack(ChunkHeader& header, Bytes content, int level,
                        std::span<const std::size_t> breaks) {
  constexpr std::size_t block_overhead = 16;
  stored_.reset(ZSTD_compressBound(content.size()) + breaks.size() * block_overhead);
  ZSTD_CCtx_reset(context_.get(), ZSTD_reset_session_only);
  ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_compressionLevel, level);
  ZSTD_CCtx_setPledgedSrcSize(context_.get(), content.size());
  ZSTD_outBuffer out = {stored_.bytes().data(), stored_.bytes().size(), 0};
  ZSTD_inBuffer in = {content.data(), 0, 0};
  auto next_break = breaks.begin();
  do {
    in.size = next_break != breaks.end() ? *next_break++ : content.size();
    const ZSTD_EndDirective step = in.size == content.size() ? ZSTD_e_end : ZSTD_e_flush;
    if (const std::size_t left = ZSTD_compressStream2(context_.get(), &out, &in, step)) {
      throw std::runtime_error(std::string("cannot compress: ") + ZSTD_getErrorName(left));
    }
  } while (in.size < content.size());

  const Bytes stored = stored_.bytes().first(out.pos);
  if (header.filter == Filter::none) header.raw_size = content.size();
  header.stored_size = stored.size();
  header.checksum = checksum(stored);
  header.header_checksum = header.expected_header_checksum();
  return stored;
}

void throw_damaged(const File& file, std::uint64_t offset, const std::string& cause) {
  throw TraceError(file.path() + " is damaged at byte " + std::to_string(offset) + ": " + cause);
}

ChunkLoader::ChunkLoader(const File& file)
    : file_(file), context_(ZSTD_createDCtx(), ZSTD_freeDCtx) {
  if (!context_) throw std::bad_alloc();
}

void ChunkLoader::allocate(const Chunk& chunk, Buffer& buffer, std::size_t size) const {
  try {
    buffer.reset(size);
  } catch (const std::bad_alloc&) {
    throw TraceError(file_.path() + ": not enough memory for the " + std::to_string(size) +
                     " bytes of the chunk at byte " + std::to_string(chunk.offset));
  }
}

Bytes ChunkLoader::read_stored(const Chunk& chunk) {
  allocate(chunk, stored_,
           std::min(chunk.end(), std::max(file_.size(), chunk.offset)) - chunk.offset);
  const Bytes bytes = stored_.bytes().first(file_.read_at(chunk.offset, stored_.bytes()));
  if (bytes.size() < sizeof(ChunkHeader) ||
      format::load<ChunkHeader>(bytes.data()) != chunk.header) {
    throw_damaged(file_, chunk.offset, "wrong checksum in the header of " + chunk_name(chunk));
  }
  return bytes.subspan(sizeof(ChunkHeader));
}

void ChunkLoader::verify(const Chunk& chunk) {
  if (checksum(read_stored(chunk)) != chunk.header.checksum) {
    throw_damaged(file_, chunk.offset, "wrong checksum in " + chunk_name(chunk));
  }
}

bool ChunkLoader::decompress(const Chunk& chunk, std::uint64_t max_size, Buffer& into) {
  const Bytes stored = stored_.bytes().subspan(sizeof(ChunkHeader));
  const std::uint64_t size = ZSTD_getFrameContentSize(stored.data(), stored.size());
  if (size > max_size) return false;
  allocate(chunk, into, size);
  return ZSTD_decompressDCtx(context_.get(), into.bytes().data(), size, stored.data(),
                             stored.size()) == size;
}

void ChunkLoader::load(const Chunk& chunk, Buffer& content) {
  verify(chunk);
  const std::size_t size = chunk.header.raw_size;
  if (chunk.header.filter == Filter::none) {
    if (decompress(chunk, size, content) && content.bytes().size() == size) return;
  } else if (decompress(chunk, max_filtered_size(size), filtered_)) {
    allocate(chunk, content, size);
    if (add_predictions(filtered_.bytes(), content.bytes())) return;
  }
  throw_damaged(file_, chunk.offset, chunk_name(chunk) + " does not decompress to its stated size");
}

void ChunkLoader::load_cut(const Chunk& chunk, Buffer& content) {
  const Bytes stored = read_stored(chunk);
  allocate(chunk, content, chunk.header.raw_size);
  ZSTD_DCtx_reset(context_.get(), ZSTD_reset_session_only);
  ZSTD_inBuffer in = {stored.data(), stored.size(), 0};
  ZSTD_outBuffer out = {content.bytes().data(), content.bytes().size(), 0};
  if (ZSTD_isError(ZSTD_decompressStream(context_.get(), &out, &in)) != 0) {
    throw_damaged(file_, chunk.offset, chunk_name(chunk) + " does not decompress");
  }
  content.shorten(out.pos);
}

}  // namespace glreel::format
