#include "replay/diff/object_names.h"

namespace glreel::replay {

void NamePairs::unpair(ObjectName name, Partners& own, Partners& other) {
  Partner& partner = own[name];
  if (partner.name != 0) other[{name.kind, partner.name}] = {};
  partner = {};
}

void NamePairs::pair(ObjectName first, ObjectName second, bool is_certain) {
  unpair(first, forward_, backward_);
  unpair(second, backward_, forward_);
  forward_[first] = {second.name, is_certain};
  backward_[second] = {first.name, is_certain};
}

void NamePairs::create(std::span<const ObjectName> first, std::span<const ObjectName> second) {
  for (const ObjectName& name : first) unpair(name, forward_, backward_);
  for (const ObjectName& name : second) unpair(name, backward_, forward_);
  for (std::size_t at = 0; at < first.size() && at < second.size(); ++at) {
    pair(first[at], second[at], false);
  }
  if (first.size() == second.size()) return;
  out_of_step_.set(static_cast<std::size_t>((first.empty() ? second : first).front().kind));
}

bool NamePairs::use(ObjectName first, ObjectName second) {
  if (first.name == 0 || second.name == 0) return first == second;
  const auto one = forward_.find(first);
  if (one != forward_.end() && one->second.name == second.name) {
    if (!one->second.is_certain) pair(first, second, true);
    return true;
  }
  const bool may_move = out_of_step_[static_cast<std::size_t>(first.kind)];
  const auto is_free = [&](const Partners& partners, ObjectName name) {
    const auto found = partners.find(name);
    return found == partners.end() || (may_move && !found->second.is_certain);
  };
  if (!is_free(forward_, first) || !is_free(backward_, second)) return false;
  pair(first, second, true);
  return true;
}

std::optional<std::uint32_t> NamePairs::in_second(ObjectName first) const {
  if (first.name == 0) return 0;
  const auto found = forward_.find(first);
  if (found == forward_.end()) {
    return backward_.contains(first) ? std::nullopt : std::optional(first.name);
  }
  return found->second.name != 0 ? std::optional(found->second.name) : std::nullopt;
}

}  // namespace glreel::replay
