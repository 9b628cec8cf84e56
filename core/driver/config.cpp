#include "core/driver/config.h"

#include <algorithm>
#include <vector>

namespace glreel::driver {
namespace {

std::vector<Config> make_configs() {
  using Bits = std::uint8_t;
  constexpr std::pair<Bits, Bits> depths_and_stencils[] = {{0, 0}, {24, 0}, {24, 8}};
  std::vector<Config> configs;
  for (const Bits alpha : {0, 8}) {
    for (const bool double_buffered : {false, true}) {
      for (const auto& [depth, stencil] : depths_and_stencils) {
        for (const Bits accum : {0, 16}) {
          configs.push_back({static_cast<int>(configs.size()) + 1,
                             {.alpha_bits = alpha,
                              .depth_bits = depth,
                              .stencil_bits = stencil,
                              .accum_bits = accum,
                              .double_buffered = double_buffered}});
        }
      }
    }
  }
  return configs;
}

bool property_matches(const Property& property, int wanted) {
  if (wanted == dont_care) return true;
  switch (property.match) {
    case Property::Match::exact: return property.value == wanted;
    case Property::Match::at_least: return property.value >= wanted;
    case Property::Match::mask: return (property.value & wanted) == wanted;
    case Property::Match::ignored: break;
  }
  return true;
}

}  // namespace

std::span<const Config> all_configs() {
  static const auto& configs = *new std::vector(make_configs());  // Outlives atexit handlers.
  return configs;
}

bool Version::is_defined(bool forward_compatible) const {
  constexpr int last_minor[] = {5, 1, 3, 6};
  if (major < (forward_compatible ? 3 : 1) || major > std::ssize(last_minor)) return false;
  return minor >= 0 && minor <= last_minor[major - 1];
}

Attributes read_attributes(const int* list, int end) {
  Attributes attributes;
  for (; list && *list != end; list += 2) attributes[list[0]] = list[1];
  return attributes;
}

int attribute_or(const Attributes& attributes, int name, int otherwise) {
  const auto found = attributes.find(name);
  return found == attributes.end() ? otherwise : found->second;
}

bool satisfies(const Properties& properties, const Attributes& wanted) {
  return std::ranges::all_of(wanted, [&](const auto& wish) {
    const auto property = properties.find(wish.first);
    return property != properties.end() && property_matches(property->second, wish.second);
  });
}

}  // namespace glreel::driver
