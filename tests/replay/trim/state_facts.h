// A state as a list of facts that two traces can have in common, found through its description.
// Ids give way to places in order, and a reference to a deleted object to that object.
#pragma once

#include <map>
#include <set>
#include <string>

#include "core/gl/state.h"

namespace glreel::test {

using Facts = std::map<std::string, std::string>;  // By path.

// `changed` gains the fields that do not have their initial value.
Facts facts_of(gl::State state, std::set<const Field*>& changed);

// The first few, or nothing.
std::string differences_between(const Facts& expected, const Facts& found);

// The paths of the fields that facts are made of and that are not among `changed`.
std::set<std::string> fields_never_changed(const std::set<const Field*>& changed);

}  // namespace glreel::test
