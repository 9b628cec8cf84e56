// What a trace holds and where: read from its index, or rebuilt by walking from chunk to chunk.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "format/chunk.h"

namespace glreel::format {

struct Totals {
  std::uint64_t calls = 0, frames = 0;
  std::uint64_t next_number = 0;             // One past the last call's.
  std::vector<std::uint64_t> calls_by_code;  // By the function's number in this trace.
};

struct Catalog {
  std::vector<Chunk> chunks;  // In the file's order, without the index.
  Totals totals;              // Known from the start only if `complete`.
  bool complete = false;
  bool last_is_cut = false;  // The file ends inside the last chunk, which holds calls.
  std::string damage;        // The error that ended the walk, if one did.

  // Where the next chunk, and the next blob, would go.
  [[nodiscard]] std::uint64_t end() const {
    return chunks.empty() ? sizeof(FileHeader) : chunks.back().end();
  }
  [[nodiscard]] std::uint64_t data_end() const;
  [[nodiscard]] std::uint64_t content_hash() const;
};

// Of the file's first `size` bytes. Throws TraceError if it is no trace that this build can read.
Catalog read_catalog(ChunkLoader& loader, std::uint64_t size);

std::vector<std::byte> encode_index(const Catalog& catalog);

}  // namespace glreel::format
