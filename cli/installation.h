// Finding the files that come with the program. The build folder and an installation have the same
// layout, so both can be moved.
#pragma once

#include <string>
#include <string_view>

namespace glreel::cli {

// The absolute path of lib/glreel, beside the bin folder that holds this executable.
std::string library_folder();

// The absolute path of a file in the library folder. Throws if it is missing.
std::string library_file(std::string_view name);

// Puts `folder` first in LD_LIBRARY_PATH. Throws if that cannot name it.
void add_to_library_path(const std::string& folder);

}  // namespace glreel::cli
