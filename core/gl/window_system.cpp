#include "core/gl/window_system.h"

#include <algorithm>
#include <stdexcept>
#include <string>

namespace glreel::gl {
namespace {

void remove_destroyed(State& state) {
  std::erase_if(state.contexts, [&](const auto& context) {
    return context.second.destroyed && std::ranges::none_of(state.threads, [&](const auto& thread) {
             return thread.second.context == context.first;
           });
  });
  std::erase_if(state.share_groups, [&](const auto& group) {
    return std::ranges::none_of(state.contexts, [&](const auto& context) {
      return context.second.share_group == group.first;
    });
  });
  std::erase_if(state.drawables, [&](const auto& drawable) {
    return drawable.second.destroyed &&
           std::ranges::none_of(state.threads, [&](const auto& thread) {
             return thread.second.draw == drawable.first || thread.second.read == drawable.first;
           });
  });
}

void resize_buffer(Shared<raster::Image>& buffer, bool exists, int width, int height,
                   raster::Texel fill) {
  if (!exists) return buffer.reset();
  raster::Image image(width, height, 1, fill);
  for (int y = 0; buffer && y < std::min(height, buffer->height); ++y) {
    std::copy_n(buffer->row(y), std::min(width, buffer->width), image.row(y));
  }
  buffer.emplace(std::move(image));
}

void check_room(const State& state, format::DrawableId drawable, std::int64_t pixels) {
  for (const auto& [id, other] : state.drawables) {
    if (id != drawable) pixels += std::int64_t{other.width} * other.height;
  }
  if (pixels > max_drawable_pixels) {
    throw std::length_error("the drawables together have more than " +
                            std::to_string(max_drawable_pixels) + " pixels");
  }
}

}  // namespace

void create_context(State& state, const format::CreateContext& event) {
  if (event.context == format::ContextId::none || state.contexts.contains(event.context)) return;
  if (state.contexts.size() == max_contexts) {
    throw std::length_error("there are more than " + std::to_string(max_contexts) + " contexts");
  }
  const auto other = state.contexts.find(event.shares_with);
  const auto group = other != state.contexts.end() ? other->second.share_group : event.context;
  state.contexts[event.context].share_group = group;
  state.share_groups.try_emplace(group);
}

void destroy_context(State& state, const format::DestroyContext& event) {
  if (const auto found = state.contexts.find(event.context); found != state.contexts.end()) {
    found->second.destroyed = true;
    remove_destroyed(state);
  }
}

void describe_drawable(State& state, const format::DescribeDrawable& event) {
  if (event.drawable == format::DrawableId::none) return;
  const auto width = static_cast<int>(std::min<std::uint32_t>(event.width, raster::max_image_size));
  const auto height =
      static_cast<int>(std::min<std::uint32_t>(event.height, raster::max_image_size));
  check_room(state, event.drawable, std::int64_t{width} * height);

  Drawable& drawable = state.drawables[event.drawable];
  const format::DrawableFormat& format = event.format;
  if (drawable.front && drawable.width == width && drawable.height == height &&
      drawable.format == format) {
    return;
  }
  Drawable resized = drawable;  // So that running out of memory leaves it whole.
  resized.width = width;
  resized.height = height;
  resized.format = format;
  const raster::Texel black = format.alpha_bits != 0 ? 0 : to_texel(opaque_black);
  resize_buffer(resized.front, true, width, height, black);
  resize_buffer(resized.back, format.double_buffered, width, height, black);
  resize_buffer(resized.depth_stencil, format.depth_bits != 0 || format.stencil_bits != 0, width,
                height, raster::depth_max);
  resized.accum.reset();
  drawable = std::move(resized);
}

void destroy_drawable(State& state, const format::DestroyDrawable& event) {
  if (const auto found = state.drawables.find(event.drawable); found != state.drawables.end()) {
    found->second.destroyed = true;
    remove_destroyed(state);
  }
}

void make_current(State& state, std::uint32_t thread, const format::MakeCurrent& event) {
  if (event.context == format::ContextId::none) {
    state.threads.erase(thread);
  } else {
    create_context(state, {event.context});  // A trace may have begun after it was created.
    state.threads[thread] = {event.context, event.draw, event.read};
  }
  remove_destroyed(state);
}

}  // namespace glreel::gl
