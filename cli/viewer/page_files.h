// The viewer's page, which the build bundles and embeds.
#pragma once

#include <span>
#include <string_view>

namespace glreel::viewer {

struct PageFile {
  std::string_view name, media_type, content;
};

std::span<const PageFile> page_files();

}  // namespace glreel::viewer
