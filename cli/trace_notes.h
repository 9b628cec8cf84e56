// What several commands say about a trace.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "format/reader.h"

namespace glreel::cli {

// "1 frame" or "2 frames".
std::string counted(std::uint64_t count, std::string_view noun);

// The functions of a trace that glreel does not replay, the most called first.
std::vector<format::FunctionUse> unsupported_functions(const format::Summary& summary);

}  // namespace glreel::cli
