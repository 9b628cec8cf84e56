// Writes a .reel trace, call by call, in bounded memory.
#pragma once

#include <memory>
#include <string>

#include "format/output_file.h"
#include "format/reader.h"

namespace glreel::format {

class ChunkWriter;

// The file appears under its name at finish(). Failures throw.
class Writer {
 public:
  explicit Writer(const std::string& path, const Properties& properties = {});
  ~Writer();

  // The call keeps its number, unless an earlier call had that number or a higher one: then it gets
  // the next free number. So calls that are all numbered 0 come out as 0, 1, 2 and so on.
  void write(const Call& call);

  void add_properties(const Properties& properties);

  void finish();

 private:
  OutputFile output_;
  std::unique_ptr<ChunkWriter> chunks_;
};

}  // namespace glreel::format
