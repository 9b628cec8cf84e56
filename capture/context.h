// What the recorder knows of the program's contexts and drawables. For the rest it asks the driver,
// and only with queries that the context has, so that no GL error is raised or cleared.
#pragma once

#include <cstdint>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "format/api.h"
#include "format/gl_types.h"

namespace glreel::capture {

// Which queries are safe.
struct Features {
  bool is_known = false;
  bool is_es = false;
  bool fixed_arrays = false, desktop_arrays = false, pixel_transfer = false;
  bool buffers = false, pixel_buffers = false, pixel_skips = false;
  bool framebuffers = false, read_framebuffers = false;
  bool divisors = false, restart = false, fixed_restart = false;
  int texture_units = 0, attributes = 0;
};

// An enabled vertex array in the program's memory.
struct ClientArray {
  std::uint64_t address = 0;
  std::uint64_t element_size = 0, stride = 0;
  std::uint32_t divisor = 0;
};

struct ClientArrays {
  std::vector<ClientArray> enabled;
  bool is_stale = false;  // A call may have changed them since the driver was asked.
  // Units and attributes beyond these were never touched, and need no query.
  std::uint32_t units_in_use = 1, attributes_in_use = 0;
};

// A buffer object that is mapped for writing.
struct Mapping {
  GLuint buffer = 0;
  const std::byte* memory = nullptr;
  std::uint64_t offset = 0, size = 0;
  bool is_persistent = false, flushes_explicitly = false;
  std::vector<std::byte> recorded;  // Of a persistent mapping: what the trace has of it.
};

struct Context;

struct ShareGroup {
  std::vector<std::weak_ptr<Context>> contexts;
  std::mutex mappings_lock;
  std::vector<Mapping> mappings;
};

struct Context {
  format::ContextId id{};  // None until the trace has heard of it.
  void* display = nullptr;
  bool is_destroyed = false;
  format::DrawableFormat format;  // Of its visual, which a plain X window then shares.
  std::shared_ptr<ShareGroup> group;
  Features features;
  ClientArrays arrays;
  bool is_compiling_list = false;  // Without executing it.
  bool is_inside_begin = false;
  bool has_drawn = false;               // In this frame.
  bool was_frame_flushed = false;       // Its last frame ended without a swap.
  std::vector<std::string> extensions;  // As `--limit-gl` shows them.
  std::string extension_string, version_string;
};

struct Size {
  std::uint32_t width = 0, height = 0;
  bool operator==(const Size&) const = default;
};

struct Drawable {
  format::DrawableId id{};  // None until the trace has heard of it.
  void* display = nullptr;
  std::uintptr_t native = 0;  // What `measure` asks the window system about.
  // The size now, or the last known one if the drawable is gone.
  Size (*measure)(const Drawable&) = nullptr;
  Size size;
  format::DrawableFormat format;
  bool is_plain_window = false;  // An X window, used without glXCreateWindow.
  GLenum texture_target = GL_TEXTURE_2D;
  int measurements_in_frame = 0;
};

// Of the current context.
Features query_features();
// Only for a context with the fixed-function pipeline.
bool driver_has_extension(std::string_view name);

}  // namespace glreel::capture
