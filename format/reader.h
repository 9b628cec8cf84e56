// Reads a .reel trace as a stream of calls, in bounded memory, from any call or frame.
#pragma once

#include <cstdint>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "format/api.h"

namespace glreel::format {

// The file is no trace, is too new, or is damaged. The message names the file, cause and place.
class TraceError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Free text about a trace, such as {"command", "glxgears -info"}.
using Properties = std::vector<std::pair<std::string, std::string>>;

struct FunctionUse {
  const FunctionInfo* function = nullptr;
  std::uint64_t calls = 0;
};

struct Summary {
  std::uint64_t calls = 0;
  std::uint64_t frames = 0;  // Calls that end a frame. More calls may follow the last of them.
  CallNumber last_call{};    // Numbers rise, but may skip.
  bool complete = false;     // The file has its index: it is neither cut off nor being written.
  std::string problem;       // If not, a sentence for the user that says where it ends.
  std::vector<FunctionUse> functions;
  Properties properties;
  std::uint64_t content_hash = 0;  // From the checksums of all chunks.
};

class CallStream;

// For one thread at a time. Open the file again to read it at two places at once.
class Reader {
 public:
  // First recovers the journal that a killed recording left beside the trace.
  // A file of apitrace's is imported, once, into the user's cache folder.
  // Throws TraceError, or std::system_error if the file cannot be read.
  explicit Reader(const std::string& path);
  Reader(Reader&&) noexcept;
  Reader& operator=(Reader&&) noexcept;
  ~Reader();

  [[nodiscard]] const std::string& path() const;
  [[nodiscard]] const Summary& summary() const;

  // The next call, which lasts until the reader moves again, or null at the end. A cut-off file
  // ends after its last whole call. Damage throws TraceError, once all calls before it are read.
  const Call* next();

  // The frame that the call last given by next() belongs to.
  [[nodiscard]] FrameNumber frame() const;

  // The next call will be the first whose number is at least `call`, or the first of `frame`.
  void seek(CallNumber call);
  void seek(FrameNumber frame);

  // Reading is much faster without bulk data: images, untyped arrays and the bytes of events. An
  // argument that is left out keeps its `size` but has no `data`. An event's field is empty.
  void load_blobs(bool load);

  // After a seek, the small blobs that the next calls use may lie all over the file, each in a
  // chunk that has to be unpacked. So a cache can gather those that a stretch of calls uses, and
  // later hand them to a reader of the same trace. Taking ends the gathering.
  void gather_blobs();
  std::vector<std::byte> take_gathered_blobs();
  void preload_blobs(std::span<const std::byte> gathered);

  // Checks the checksum of every chunk, without decoding. Throws TraceError.
  void verify() const;

 private:
  void open_apitrace_file();

  std::string path_;
  std::string source_damage_;  // Of a file of apitrace's.
  std::unique_ptr<CallStream> stream_;
};

}  // namespace glreel::format
