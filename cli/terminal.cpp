#include "cli/terminal.h"

#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <bit>
#include <cstdio>

namespace glreel::cli {
namespace {

constexpr std::chrono::milliseconds progress_interval{200};

bool is_harmless(char32_t code) {
  const bool control = code < 0x20 || (code >= 0x7F && code < 0xA0);
  const bool reorders = (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
  const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
  return !control && !reorders && !surrogate && code <= 0x10FFFF;
}

// The length of the harmless UTF-8 character that `text` starts with, or 0 if there is none.
std::size_t harmless_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const std::size_t length = std::countl_one(lead);
  if (length == 0) return is_harmless(lead) ? 1 : 0;
  if (length == 1 || length > 4 || length > text.size()) return 0;
  char32_t code = lead & (0x7F >> length);
  for (const char next : text.substr(1, length - 1)) {
    if ((next & 0xC0) != 0x80) return 0;
    code = code << 6 | (next & 0x3F);
  }
  constexpr std::array<char32_t, 5> smallest_of_length{0, 0, 0x80, 0x800, 0x10000};
  return code >= smallest_of_length[length] && is_harmless(code) ? length : 0;
}

std::string escaped_byte(char byte) {
  if (byte == '\n') return "\\n";
  if (byte == '\r') return "\\r";
  if (byte == '\t') return "\\t";
  return fmt::format("\\x{:02x}", static_cast<unsigned char>(byte));
}

}  // namespace

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::size_t length = harmless_length(text);
    result += length ? std::string(text.substr(0, length)) : escaped_byte(text[0]);
    text.remove_prefix(length ? length : 1);
  }
  return result;
}

void tell(std::string_view message) {
  std::fflush(stdout);
  std::fprintf(stderr, "glreel: %s\n", printable(message).c_str());
}

Progress::Progress(std::string activity, std::uint64_t total)
    : activity_(std::move(activity)),
      total_(total),
      on_terminal_(isatty(STDERR_FILENO)),
      next_update_(std::chrono::steady_clock::now() + progress_interval) {}

void Progress::update(std::uint64_t done) {
  if (!on_terminal_) return;
  const auto now = std::chrono::steady_clock::now();
  if (now < next_update_) return;
  next_update_ = now + progress_interval;
  std::string line = fmt::format("{} {}", printable(activity_), done);
  if (total_) line += fmt::format("/{} ({:.0f}%)", total_, 100.0 * done / total_);
  std::fprintf(stderr, "\r%s\x1b[K", line.c_str());
  shown_ = true;
}

void Progress::erase() {
  if (shown_) std::fputs("\r\x1b[K", stderr);
  shown_ = false;
}

}  // namespace glreel::cli
