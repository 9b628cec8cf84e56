// The generated tables that api.cpp searches.
#pragma once

#include "format/api.h"

namespace glreel::format::tables {

struct Enumerant {
  std::string_view name;
  std::uint32_t value;
};

struct GroupMember {
  std::uint32_t value;
  EnumGroup group;
  std::uint16_t enumerant;
};

extern const std::span<const Enumerant> enumerants;          // Sorted by name.
extern const std::span<const GroupMember> group_members;     // Sorted by group, then by value.
extern const std::span<const std::string_view> group_names;  // Sorted.
extern const std::span<const std::string_view> extensions;
extern const char* const extension_string;
extern const GlVersion version;
extern const std::uint32_t fingerprint;

}  // namespace glreel::format::tables
