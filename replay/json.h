// GL state as JSON, by way of its description, and the differences between two such values.
#pragma once

#include <functional>
#include <nlohmann/json_fwd.hpp>
#include <string>

#include "core/description.h"

namespace glreel::replay {

using Json = nlohmann::ordered_json;

// The "version" of every report. Keys may be added within a version.
inline constexpr int json_version = 1;

// Enumerants are names, a binding is the object's name, and a float that is not finite is "nan",
// "inf" or "-inf". Bulk data is summed up; images are left out.
Json describe(const Type& type, const void* value);

template <typename T, typename Result = Json>
Result describe(const T& value) {
  return describe(type_of<T>(), &value);
}

// For people: names without quotes, whole numbers without a point, and "none" for null.
std::string value_text(const Json& value);

// Gets a path such as "lighting.lights[1].position". What one side lacks is null.
using OnDifference =
    std::function<void(const std::string& path, const Json& before, const Json& after)>;

// In the order of `after`. An array of numbers or names counts as one value.
void for_each_difference(const Json& before, const Json& after, const OnDifference& action);

}  // namespace glreel::replay
