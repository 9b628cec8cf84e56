#include "format/apitrace/compression.h"

#include <brotli/decode.h>
#include <snappy-sinksource.h>
#include <snappy.h>
#include <zstd.h>
#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <array>

#include "format/apitrace/grammar.h"

namespace glreel::format::apitrace {
namespace {

constexpr std::size_t written_chunk_size = std::size_t{1} << 20;

class SnappyDecompressor final : public Decompressor {
 public:
  explicit SnappyDecompressor(const File& file) : file_(file) { offset_ = snappy_magic.size(); }

  Bytes next() override {
    while (!is_cut_off_) {
      std::uint32_t size = 0;
      const std::size_t got = file_.read_at(offset_, std::as_writable_bytes(std::span(&size, 1)));
      is_cut_off_ = got > 0 && got < sizeof size;
      if (got < sizeof size) break;
      if (size == 0) {  // A file system pads a file with zeros when the machine crashes.
        is_cut_off_ = true;
        break;
      }
      if (const Bytes piece = unpack(size); !piece.empty()) return piece;
    }
    return {};
  }

 private:
  Bytes unpack(std::size_t stored_size) {
    if (stored_size > max_snappy_chunk_size) throw Damage("a Snappy chunk claims over 64 MiB");
    packed_.resize(stored_size);
    const std::size_t got = file_.read_at(offset_ + 4, std::as_writable_bytes(std::span(packed_)));
    is_cut_off_ = got < stored_size;
    std::size_t size = 0;
    if (!snappy::GetUncompressedLength(packed_.data(), got, &size) && is_cut_off_) return {};
    if (size > max_snappy_chunk_size) throw Damage("a Snappy chunk claims over 64 MiB");
    plain_.resize(size);
    if (is_cut_off_) {
      snappy::ByteArraySource source(packed_.data(), got);
      snappy::UncheckedByteArraySink sink(plain_.data());
      size = std::min(size, snappy::UncompressAsMuchAsPossible(&source, &sink));
    } else if (!snappy::RawUncompress(packed_.data(), got, plain_.data())) {
      throw Damage("a Snappy chunk cannot be decompressed");
    }
    offset_ += 4 + got;
    return std::as_bytes(std::span(plain_)).first(size);
  }

  const File& file_;
  std::string packed_, plain_;
};

// The loop that the three streaming libraries share.
class StreamDecompressor : public Decompressor {
 public:
  explicit StreamDecompressor(const File& file) : file_(file) {}

  Bytes next() final {
    std::span<std::uint8_t> room = plain_;
    while (room.size() == plain_.size()) {
      if (!damage_.empty()) throw Damage(damage_);
      if (input_.empty()) {
        const std::size_t got = file_.read_at(offset_, std::as_writable_bytes(std::span(packed_)));
        input_ = std::span(packed_).first(got);
      }
      const std::size_t offered = input_.size();
      if (offered == 0 && has_ended_) break;
      has_ended_ = advance(input_, room);
      offset_ += offered - input_.size();
      if (offered == 0 && room.size() == plain_.size() && damage_.empty()) {
        is_cut_off_ = !has_ended_;
        break;
      }
    }
    return std::as_bytes(std::span(plain_)).first(plain_.size() - room.size());
  }

 protected:
  using Input = std::span<const std::uint8_t>;

  // Shortens both spans by what it used. True if a stream ended there; another may follow.
  virtual bool advance(Input& input, std::span<std::uint8_t>& room) = 0;

  std::string damage_;  // It is thrown once all before it has been given out.
  bool has_ended_ = false;

 private:
  const File& file_;
  std::array<std::uint8_t, 1 << 16> packed_, plain_;
  Input input_;
};

class GzipDecompressor final : public StreamDecompressor {
 public:
  explicit GzipDecompressor(const File& file) : StreamDecompressor(file) {
    constexpr int with_gzip_header = 16;
    if (inflateInit2(&stream_, MAX_WBITS + with_gzip_header) != Z_OK) throw std::bad_alloc();
  }
  ~GzipDecompressor() override { inflateEnd(&stream_); }

 private:
  bool advance(Input& input, std::span<std::uint8_t>& room) override {
    if (has_ended_) inflateReset(&stream_);
    stream_.next_in = input.data();
    stream_.avail_in = input.size();
    stream_.next_out = room.data();
    stream_.avail_out = room.size();
    const int result = inflate(&stream_, Z_NO_FLUSH);
    input = input.last(stream_.avail_in);
    room = room.last(stream_.avail_out);
    if (result != Z_OK && result != Z_STREAM_END && result != Z_BUF_ERROR)
      damage_ = std::string("gzip: ") + (stream_.msg != nullptr ? stream_.msg : zError(result));
    return result == Z_STREAM_END;
  }

  z_stream stream_{};
};

class ZstdDecompressor final : public StreamDecompressor {
 public:
  explicit ZstdDecompressor(const File& file) : StreamDecompressor(file) {
    if (!stream_) throw std::bad_alloc();
  }

 private:
  bool advance(Input& input, std::span<std::uint8_t>& room) override {
    ZSTD_inBuffer in = {input.data(), input.size(), 0};
    ZSTD_outBuffer out = {room.data(), room.size(), 0};
    const std::size_t result = ZSTD_decompressStream(stream_.get(), &out, &in);
    input = input.subspan(in.pos);
    room = room.subspan(out.pos);
    if (ZSTD_isError(result) != 0) damage_ = std::string("zstd: ") + ZSTD_getErrorName(result);
    return result == 0;
  }

  std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> stream_{ZSTD_createDCtx(), ZSTD_freeDCtx};
};

class BrotliDecompressor final : public StreamDecompressor {
 public:
  explicit BrotliDecompressor(const File& file) : StreamDecompressor(file) {
    if (!stream_) throw std::bad_alloc();
  }

 private:
  bool advance(Input& input, std::span<std::uint8_t>& room) override {
    const std::uint8_t* in = input.data();
    std::uint8_t* out = room.data();
    std::size_t in_left = input.size(), out_left = room.size();
    const BrotliDecoderResult result =
        BrotliDecoderDecompressStream(stream_.get(), &in_left, &in, &out_left, &out, nullptr);
    input = input.last(in_left);
    room = room.last(out_left);
    if (result == BROTLI_DECODER_RESULT_ERROR) damage_ = "Brotli cannot decompress it";
    if (has_ended_) damage_ = "bytes follow the end of the Brotli stream";
    return result == BROTLI_DECODER_RESULT_SUCCESS;
  }

  std::unique_ptr<BrotliDecoderState, decltype(&BrotliDecoderDestroyInstance)> stream_{
      BrotliDecoderCreateInstance(nullptr, nullptr, nullptr), BrotliDecoderDestroyInstance};
};

}  // namespace

std::unique_ptr<Decompressor> Decompressor::open(const File& file) {
  std::array<std::byte, 4> bytes{};
  file.read_at(0, bytes);
  const std::string_view start = as_text(bytes);
  if (start.starts_with(snappy_magic)) return std::make_unique<SnappyDecompressor>(file);
  if (start.starts_with("\x1F\x8B")) return std::make_unique<GzipDecompressor>(file);
  if (load<std::uint32_t>(bytes.data()) == ZSTD_MAGICNUMBER)
    return std::make_unique<ZstdDecompressor>(file);
  return std::make_unique<BrotliDecompressor>(file);
}

Compressor::Compressor(File& file) : file_(file) { file_.write(snappy_magic); }

void Compressor::write(Bytes bytes) {
  while (!bytes.empty()) {
    const std::size_t size = std::min(bytes.size(), written_chunk_size - waiting_.size());
    append_bytes(waiting_, bytes.first(size));
    bytes = bytes.subspan(size);
    if (waiting_.size() == written_chunk_size) flush();
  }
}

void Compressor::flush() {
  if (waiting_.empty()) return;
  snappy::Compress(as_text(waiting_).data(), waiting_.size(), &packed_);
  file_.write(bytes_of(static_cast<std::uint32_t>(packed_.size())));
  file_.write(packed_);
  waiting_.clear();
}

}  // namespace glreel::format::apitrace
