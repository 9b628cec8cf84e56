// Turns a file of apitrace's into a .reel trace.
#pragma once

#include <functional>
#include <string>

#include "format/apitrace/parser.h"

namespace glreel::format::apitrace {

// An import keeps how its source ended in these properties.
inline constexpr std::string_view cut_off_property = "source cut off";
inline constexpr std::string_view damage_property = "source damaged";

// It is told the bytes of the source that are done, now and then.
using OnImportProgress = std::function<void(std::uint64_t)>;

// Calls keep their numbers. Of a cut-off or damaged file, all the calls that can be read are
// written; if damage leaves none, that throws TraceError.
Ending import_trace(const std::string& source, const std::string& output,
                    const OnImportProgress& on_progress = {});

}  // namespace glreel::format::apitrace
