// A texture memory of limited size: which textures are in it, and which leave to make room. It
// knows textures only by key and size, so draws and simulations of a log run the same code.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "core/description.h"

namespace glreel::texture {

enum class TextureKey : std::uint64_t {};

inline constexpr std::uint64_t no_budget = std::numeric_limits<std::uint64_t>::max();

struct MemorySettings {
  GLREEL_STATE;
  GLREEL_FIELD(std::optional<std::uint64_t>, budget);  // In bytes. None for unlimited.
  GLREEL_FIELD(bool, contiguous) = false;  // A texture takes the first gap that holds all of it.

  bool operator==(const MemorySettings&) const = default;
};

// A texture that a draw samples.
struct Demand {
  TextureKey key{};
  std::uint64_t bytes = 0;
};

struct Resident {
  GLREEL_STATE;
  GLREEL_FIELD(TextureKey, key) = {};
  GLREEL_FIELD(std::uint64_t, bytes) = 0;
  GLREEL_FIELD(std::uint64_t, offset) = 0;  // In contiguous memory only.
};

enum class MoveKind : std::uint8_t {
  loaded,
  streamed,  // It cannot fit, so it is sent for this one draw.
  evicted,
  respecified,
  deleted
};

struct Move {
  MoveKind kind{};
  Resident texture;
  TextureKey evicted_for{};
  bool for_a_gap = false;  // It was evicted although enough bytes were free, in pieces.
};

// Whoever uses a memory sets its policy, and hears of what moves in and out.
class MemoryClient {
 public:
  virtual ~MemoryClient() = default;

  // The least worth is evicted first, and among equals the least recently used, which is the one
  // of least `recency`.
  [[nodiscard]] virtual double worth(TextureKey key, std::size_t recency) const = 0;
  virtual void moved(const Move& move) = 0;
};

struct TextureMemory {
  GLREEL_STATE;
  GLREEL_FIELD(MemorySettings, settings);
  GLREEL_FIELD(std::vector<Resident>, residents);  // The least recently used comes first.
  GLREEL_FIELD(std::uint64_t, used) = 0;

  // Without a budget every texture is, loaded or not.
  [[nodiscard]] bool is_resident(TextureKey key) const;

  // Loads the distinct textures of a draw, in their order. None of them evicts another. Repeating a
  // draw changes nothing, so it does not matter how primitives are merged into draws.
  // Returns the least greater budget that would have changed a decision, or `no_budget`.
  std::uint64_t use(std::span<const Demand> demands, MemoryClient& client);

  // Frees its space, if it has any. `why` is respecified or deleted.
  void release(TextureKey key, MoveKind why, MemoryClient& client);
};

}  // namespace glreel::texture
