// Reads the calls of an apitrace file, of any format version up to 6, in bounded memory.
#pragma once

#include <deque>
#include <memory>
#include <unordered_map>
#include <unordered_set>

#include "format/apitrace/compression.h"
#include "format/apitrace/raw_call.h"
#include "format/reader.h"

namespace glreel::format::apitrace {

// Why a file has no more calls, if it did not simply end. Each is a sentence for the user.
struct Ending {
  std::string cut_off, damage;
};

class Parser {
 public:
  // Throws TraceError if the file is not apitrace's or is too new.
  explicit Parser(const std::string& path);

  [[nodiscard]] std::uint64_t version() const { return version_; }
  [[nodiscard]] const Properties& properties() const { return properties_; }
  [[nodiscard]] std::uint64_t file_size() const { return file_.size(); }
  [[nodiscard]] std::uint64_t offset() const { return input_->offset(); }

  // The next call by number, which lasts until the parser moves again. Null at the end of the file
  // or at damage, and ending() then tells which.
  const RawCall* next();
  [[nodiscard]] const Ending& ending() const { return ending_; }

 private:
  struct OpenCall {
    RawCall call;
    bool has_returned = false;
  };
  using Signatures = std::unordered_map<std::uint64_t, Signature>;

  bool has_input();
  std::uint8_t read_byte();
  std::uint64_t read_number();
  std::uint64_t read_size(std::uint64_t limit, const char* what);
  void read_bytes(std::uint64_t size, std::vector<std::byte>& out);
  std::string read_name();
  std::uint64_t read_signed();
  void charge_signatures(std::size_t bytes);

  void read_header();
  const Signature& read_signature(Signatures& known, Tag kind);
  void read_value(RawCall& call, int depth);
  void read_list(RawCall& call, Node& node, std::uint64_t count, int depth);
  void read_string(RawCall& call, Node& node);
  void skip_backtrace();
  void read_details(RawCall& call);
  void read_enter();
  void read_leave();
  bool read_step();

  File file_;
  std::unique_ptr<Decompressor> input_;
  Bytes piece_;

  std::uint64_t version_ = 0;
  Properties properties_;
  Signatures functions_, enums_, bitmasks_, structures_;
  std::unordered_set<std::uint64_t> stack_frames_;
  std::size_t signature_memory_ = 0;

  // Threads return from calls in any order, so calls wait here for those that began earlier.
  std::deque<OpenCall> open_;
  std::size_t open_memory_ = 0;
  std::uint64_t next_number_ = 0;
  RawCall given_;
  bool has_ended_ = false;
  Ending ending_;
};

}  // namespace glreel::format::apitrace
