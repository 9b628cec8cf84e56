#include "format/catalog.h"

#include <algorithm>
#include <optional>

#include "format/call_codec.h"
#include "format/reader.h"

namespace glreel::format {
namespace {

template <typename T>
std::optional<T> read_struct(const File& file, std::uint64_t offset) {
  T value;
  if (file.read_at(offset, std::as_writable_bytes(std::span(&value, 1))) != sizeof value)
    return std::nullopt;
  return value;
}

// What a foreign file seems to be, as the end of a sentence.
std::string_view guess_kind(std::string_view start) {
  if (start.empty()) return ": it is empty";
  if (start.starts_with("at")) return ": it looks like one of apitrace's";
  if (start.starts_with("\x1F\x8B") || start.starts_with("\x28\xB5\x2F\xFD")) {
    return ": it is a compressed file; unpack it first";
  }
  if (start.starts_with("\x89REEL")) return " any more: it was cut short, or copied as text";
  return ": it does not start with the signature of a .reel file";
}

void check_file_header(const File& file) {
  std::array<std::byte, sizeof(FileHeader)> start{};
  const std::size_t size = file.read_at(0, start);
  const auto header = load<FileHeader>(start.data());
  if (size < sizeof header || header.magic != FileHeader().magic) {
    throw TraceError(file.path() + " is not a glreel trace" +
                     std::string(guess_kind(as_text(Bytes(start).first(size)))));
  }
  if (header.version > format_version) {
    const bool is_sure = header.check == ~header.version;
    throw TraceError(file.path() + " has format version " + std::to_string(header.version) +
                     ", and this glreel reads up to version " + std::to_string(format_version) +
                     ": it needs a newer glreel" + (is_sure ? "" : ", or its header is damaged"));
  }
  if (header.version == 0 || header.check != ~header.version) {
    throw_damaged(file, offsetof(FileHeader, version), "the format version is unreadable");
  }
}

// Checks that each chunk takes up where the last one of its kind left off.
class Continuity {
 public:
  bool accepts(const ChunkHeader& header) {
    if (!header.is_valid()) return false;
    if (header.kind == ChunkKind::data) {
      return header.position == std::exchange(data_, data_ + header.raw_size);
    }
    if (header.kind != ChunkKind::calls) return true;
    calls_ += header.calls;
    return header.position <= max_call_number && header.frames <= header.calls &&
           header.calls <= header.raw_size &&
           header.position >= std::exchange(number_, header.position + header.calls) &&
           header.frames_before == std::exchange(frames_, frames_ + header.frames);
  }

  [[nodiscard]] bool adds_up_to(const Totals& totals) const {
    return totals.calls == calls_ && totals.frames == frames_ && totals.next_number >= number_;
  }

 private:
  std::uint64_t data_ = 0, number_ = 0, frames_ = 0, calls_ = 0;
};

bool decode_index(Bytes content, Catalog& catalog) {
  ByteReader in(content);
  Totals& totals = catalog.totals;
  totals.calls = in.varint();
  totals.frames = in.varint();
  totals.next_number = in.varint();
  totals.calls_by_code.resize(first_control_code);
  for (std::uint64_t left = in.varint(); left > 0; --left) {
    const std::uint64_t code = in.varint();
    if (code >= first_control_code || in.failed()) return false;
    totals.calls_by_code[code] = in.varint();
  }
  Continuity continuity;
  while (!in.at_end()) {
    const auto header = in.fixed<ChunkHeader>();
    if (!continuity.accepts(header)) return false;
    catalog.chunks.push_back({header, catalog.end()});
  }
  return !in.failed() && continuity.adds_up_to(totals);
}

std::optional<Catalog> read_index(ChunkLoader& loader, std::uint64_t size) {
  const auto trailer = read_struct<Trailer>(loader.file(), size - sizeof(Trailer));
  if (!trailer || trailer->magic != Trailer().magic || trailer->index_offset >= size)
    return std::nullopt;
  const auto header = read_struct<ChunkHeader>(loader.file(), trailer->index_offset);
  if (!header || !header->is_valid() || header->kind != ChunkKind::index) return std::nullopt;
  const Chunk chunk = {*header, trailer->index_offset};
  if (chunk.end() + sizeof(Trailer) != size) return std::nullopt;
  Buffer content;
  try {
    loader.load(chunk, content);
  } catch (const TraceError&) {
    return std::nullopt;  // The walk comes to the same place, and reports it.
  }
  Catalog catalog;
  catalog.complete = decode_index(content.bytes(), catalog) && catalog.end() == chunk.offset;
  return catalog.complete ? std::optional(std::move(catalog)) : std::nullopt;
}

void walk_chunks(ChunkLoader& loader, std::uint64_t size, Catalog& catalog) {
  const File& file = loader.file();
  Continuity continuity;
  while (catalog.end() + sizeof(ChunkHeader) <= size) {
    const Chunk chunk = {read_struct<ChunkHeader>(file, catalog.end()).value_or(ChunkHeader{}),
                         catalog.end()};
    if (!continuity.accepts(chunk.header)) {
      throw_damaged(file, chunk.offset,
                    "a chunk's header has a wrong checksum or impossible sizes");
    }
    if (chunk.header.kind == ChunkKind::index) {
      if (chunk.end() + sizeof(Trailer) > size) return;
      loader.verify(chunk);
      throw_damaged(file, chunk.offset, "the index does not match the file, or bytes follow it");
    }
    const bool is_cut = chunk.end() > size;
    if (is_cut && chunk.header.kind != ChunkKind::calls) return;
    catalog.chunks.push_back(chunk);
    catalog.last_is_cut = is_cut;
  }
}

}  // namespace

std::uint64_t Catalog::data_end() const {
  const auto last = std::find_if(chunks.rbegin(), chunks.rend(), [](const Chunk& chunk) {
    return chunk.header.kind == ChunkKind::data;
  });
  return last == chunks.rend() ? 0 : last->header.position + last->header.raw_size;
}

std::uint64_t Catalog::content_hash() const {
  std::uint64_t hash = 0;
  for (const Chunk& chunk : chunks) hash = checksum(bytes_of(chunk.header), hash);
  return hash;
}

Catalog read_catalog(ChunkLoader& loader, std::uint64_t size) {
  check_file_header(loader.file());
  if (auto indexed = read_index(loader, size)) return std::move(*indexed);
  Catalog catalog;
  try {
    walk_chunks(loader, size, catalog);
  } catch (const TraceError& error) {
    catalog.damage = error.what();
  }
  return catalog;
}

std::vector<std::byte> encode_index(const Catalog& catalog) {
  std::vector<std::byte> out;
  const Totals& totals = catalog.totals;
  const auto& counts = totals.calls_by_code;
  append_varint(out, totals.calls);
  append_varint(out, totals.frames);
  append_varint(out, totals.next_number);
  append_varint(out, counts.size() - std::ranges::count(counts, 0));
  for (std::size_t code = 0; code < counts.size(); ++code) {
    if (counts[code] == 0) continue;
    append_varint(out, code);
    append_varint(out, counts[code]);
  }
  for (const Chunk& chunk : catalog.chunks) append_bytes(out, bytes_of(chunk.header));
  return out;
}

}  // namespace glreel::format
