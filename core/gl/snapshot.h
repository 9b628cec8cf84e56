// The whole state as bytes. They suit caches, not archives: only a build whose state has the same
// description loads them. What the state shares is stored once, and shared again after loading.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

namespace glreel::gl {

struct State;

// Keeps images, buffer stores and display lists outside the bytes, so that several saved states can
// have one copy between them. Each is known by a key of the sink's choosing.
class SharedValueSink {
 public:
  virtual ~SharedValueSink() = default;
  // If the value at that address is already kept.
  virtual std::optional<std::uint64_t> find(const void* value) = 0;
  virtual std::uint64_t put(const void* value, std::span<const std::byte> bytes) = 0;
};

// Gives back the bytes that were put under a key. They need last only until it is called again.
using SharedValueSource = std::function<std::span<const std::byte>(std::uint64_t key)>;

std::vector<std::byte> save_state(const State& state, SharedValueSink* sink = nullptr);

// Throws std::runtime_error if the bytes are damaged or come from another build. The checksum
// guards against accidents only: load what this user's glreel saved, and nothing from a trace.
// It needs a source if, and only if, the state was saved with a sink.
State load_state(std::span<const std::byte> bytes, const SharedValueSource& source = {});

}  // namespace glreel::gl
