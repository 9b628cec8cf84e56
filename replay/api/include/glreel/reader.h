// Reads the calls of a trace, in bounded memory and without replaying them.
#pragma once

#include <glreel/error.h>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace glreel {

class Call;

// An argument or a result. It and the views that it gives last until the reader moves.
class GLREEL_API Value {
 public:
  // The parameter's name in the OpenGL registry, such as "target".
  [[nodiscard]] std::string_view name() const;
  // As `glreel dump` prints it, such as "GL_TEXTURE_2D" or "{0, 0, 64, 48}".
  [[nodiscard]] std::string text() const;

  // How many numbers it holds: one for a scalar, and one for each element of a typed array. A
  // pointer that was recorded without data holds one, its address or offset. Images, strings and
  // untyped data hold none.
  [[nodiscard]] std::size_t count() const;
  // One of those numbers. Both throw if there is no such one, and integer() if it is a float.
  [[nodiscard]] std::int64_t integer(std::size_t index = 0) const;
  [[nodiscard]] double real(std::size_t index = 0) const;

  // The data that was recorded for a pointer. An image starts at the first byte that GL reads.
  [[nodiscard]] std::string_view bytes() const;

 private:
  friend class Call;
  Value(const Call& call, std::size_t slot) : call_(&call), slot_(slot) {}

  const Call* call_;
  std::size_t slot_;
};

// The call that a reader has come to.
class GLREEL_API Call {
 public:
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;

  // Calls and frames count from 0. Call numbers rise, but may skip.
  [[nodiscard]] std::uint64_t number() const;
  [[nodiscard]] std::uint64_t frame() const;
  [[nodiscard]] std::uint32_t thread() const;
  [[nodiscard]] std::string_view function() const;
  // As `glreel dump` prints it, without the number.
  [[nodiscard]] std::string text() const;

  [[nodiscard]] bool ends_frame() const;
  [[nodiscard]] bool is_draw() const;        // It can change pixels.
  [[nodiscard]] bool is_supported() const;   // A Player has its function.
  [[nodiscard]] bool is_unfinished() const;  // The program died inside it.

  [[nodiscard]] std::size_t argument_count() const;
  // Both throw if there is no such argument.
  [[nodiscard]] Value argument(std::size_t index) const;
  [[nodiscard]] Value argument(std::string_view name) const;
  // None if the function returns nothing, or never returned.
  [[nodiscard]] std::optional<Value> result() const;

 private:
  friend class Reader;
  friend class Value;
  struct Impl;
  explicit Call(const Impl& impl) : impl_(&impl) {}

  const Impl* impl_;
};

// For one thread at a time. Open the file again to read it at two places at once.
class GLREEL_API Reader {
 public:
  // Opens a .reel file or one of apitrace's. Throws if it cannot be read or is no trace.
  explicit Reader(const std::string& path);
  Reader(Reader&&) noexcept;
  Reader& operator=(Reader&&) noexcept;
  ~Reader();

  [[nodiscard]] std::uint64_t call_count() const;
  // Of the frames that end. More calls may follow the last of them.
  [[nodiscard]] std::uint64_t frame_count() const;
  // If the file is cut off or still being written, a sentence that says where it ends. Otherwise
  // empty. Such a file is read up to its last whole call.
  [[nodiscard]] std::string problem() const;

  // The next call, good until the reader moves again, or null at the end. Throws at damage, once
  // all the calls before it have been read.
  const Call* next();

  // The next call will be the first whose number is at least `call`, or the first of `frame`.
  void seek_to_call(std::uint64_t call);
  void seek_to_frame(std::uint64_t frame);

 private:
  struct Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace glreel
