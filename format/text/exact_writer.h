// Writes the text that assemble() turns back into the same calls. See docs/text.md.
#pragma once

#include <map>
#include <optional>

#include "format/call_text.h"
#include "format/reader.h"
#include "format/text/blob_files.h"

namespace glreel::format::text {

class ExactWriter final : private DataText {
 public:
  // Large data goes into files beside the text, or into the text if that has no path.
  explicit ExactWriter(const std::optional<std::string>& text_path);

  static void append_properties(std::string& out, const Properties& properties);
  // Whole lines: the call, its events, and a declaration before it if its function is foreign.
  void append_call(std::string& out, const Call& call);

 private:
  void append_data(std::string& out, Bytes bytes, std::uint64_t skipped) override;

  std::optional<BlobWriter> blobs_;
  std::map<std::string, std::string, std::less<>> declarations_;
};

}  // namespace glreel::format::text
