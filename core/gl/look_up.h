// Finds an enumerant in a small table.
#pragma once

#include <optional>
#include <span>
#include <utility>

#include "format/gl_types.h"

namespace glreel::gl {

template <typename T>
constexpr std::optional<T> look_up(std::span<const std::pair<GLenum, T>> table, GLenum name) {
  for (const auto& [key, value] : table) {
    if (key == name) return value;
  }
  return std::nullopt;
}

}  // namespace glreel::gl
