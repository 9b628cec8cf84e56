// Where the library's own types meet those of its public headers.
#pragma once

#include <glreel/error.h>
#include <glreel/picture.h>

#include <new>

#include "core/raster/image.h"

namespace glreel::api {

// Runs `work`, and turns what it throws into an Error, since a caller cannot name our other types.
template <typename Work>
auto guarded(const Work& work) {
  try {
    return work();
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    throw Error(error.what());
  }
}

Picture to_picture(const raster::Image& image);

}  // namespace glreel::api
