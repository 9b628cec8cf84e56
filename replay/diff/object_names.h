// Which object of one trace is which of another, though the drivers named them differently.
#pragma once

#include <bitset>
#include <map>
#include <optional>
#include <span>

#include "format/api.h"

namespace glreel::replay {

struct ObjectName {
  format::ObjectKind kind{};
  std::uint32_t name = 0;

  auto operator<=>(const ObjectName&) const = default;
};

// It learns from aligned calls, in order. Names that are made side by side are taken for partners.
// Once one trace has made more than the other, their first use may pair them otherwise.
class NamePairs {
 public:
  // For a glGen*. Either side may be empty.
  void create(std::span<const ObjectName> first, std::span<const ObjectName> second);
  // Two calls use these in the same place. False if either has another partner.
  bool use(ObjectName first, ObjectName second);

  // The name's partner, or the name itself if nothing speaks against that. None if it has none.
  [[nodiscard]] std::optional<std::uint32_t> in_second(ObjectName first) const;

 private:
  struct Partner {
    std::uint32_t name = 0;  // 0 for none.
    bool is_certain = false;
  };
  using Partners = std::map<ObjectName, Partner>;

  static void unpair(ObjectName name, Partners& own, Partners& other);
  void pair(ObjectName first, ObjectName second, bool is_certain);

  Partners forward_, backward_;
  std::bitset<256> out_of_step_;  // By kind.
};

}  // namespace glreel::replay
