// The Context's way to the pipeline and the renderer.
#include "core/gl/context.h"
#include "core/gl/image_hooks.h"
#include "core/gl/render_mode.h"
#include "core/gl/residency.h"
#include "core/gl/translate.h"

namespace glreel::gl {
namespace {

// Clears those bits, and says whether any was set.
bool take(Dirty& pending, Dirty parts) {
  const bool any = (pending & parts) != 0;
  pending &= ~parts;
  return any;
}

}  // namespace

void Context::update_geometry() {
  if (take(dirty_, dirty::transform)) pipeline_.set_transform(transform_of(*state_));
  if (take(dirty_, dirty::lighting)) pipeline_.set_lighting(lighting_of(attributes().lighting));
  if (take(dirty_, dirty::primitive))
    pipeline_.set_primitive_state(primitive_state_of(attributes()));
  if (take(dirty_, dirty::tex_coords)) {
    for (int unit = 0; unit < texture_units; ++unit) {
      pipeline_.set_tex_coord_unit(unit, tex_coord_unit_of(*state_, unit));
    }
  }
}

bool Context::target_is_complete() {
  if ((dirty_ & dirty::target) != 0) {
    const std::optional<raster::Target> target = draw_target(*this);
    target_is_complete_ = target.has_value();
    if (target) renderer_.set_target(*target);
    if (target && draw_ != nullptr && target->colors[0].texels == draw_->front->row(0)) {
      damaged_fronts_.insert(draw_);
    }
    // The stencil state depends on the buffer's depth.
    dirty_ = (dirty_ & ~dirty::target) | dirty::fragment;
  }
  return target_is_complete_;
}

void Context::update_fragments() {
  if ((dirty_ & (dirty::textures | dirty::fragment)) == 0) return;
  if (take(dirty_, dirty::textures)) update_texture_units(*this, fragment_state_.units);
  if (take(dirty_, dirty::fragment)) {
    set_fragment_operations(attributes(), stencil_bits(*this), fragment_state_);
    fragment_state_.samples_passed = state_->active_query ? samples_passed_ : nullptr;
  }
  renderer_.set_state(fragment_state_);
}

bool Context::check_draw_framebuffer() {
  return target_is_complete() ||
         error<bool>(GL_INVALID_FRAMEBUFFER_OPERATION, "the draw framebuffer is incomplete");
}

template <typename Rasterize>
void Context::render(const Draw& draw, Rasterize rasterize) {
  if (state_->render_mode != GL_RENDER || !target_is_complete()) return;
  if (observer_ != nullptr) observer_->draw(cause_, *this, draw);
  if (whole_.texture_memory.settings.budget && draw.kind != DrawKind::clear)
    load_enabled_textures(*this);
  if (rasterizes_) {
    if (draw.kind != DrawKind::clear) {
      update_geometry();
      update_fragments();
    }
    rasterize();
  }
  if (state_->active_query) note_pixel_use();
  note_drawing(*this);
}

geometry::Pipeline& Context::pipeline() {
  update_geometry();
  return pipeline_;
}

void Context::draw(const geometry::Batch& batch) {
  if (state_->render_mode != GL_RENDER) return divert_primitives(*this, batch);
  render({DrawKind::primitives, &batch}, [&] { pipeline_.draw(batch); });
}

void Context::draw_pixels(const raster::PixelRectangle& pixels) {
  const CurrentGroup& current = attributes().current;
  if (!current.raster_valid) return;
  render({DrawKind::pixels}, [&] { pipeline_.draw_pixels(pixels, current.raster); });
}

void Context::clear(const raster::Clear& clear) {
  render({DrawKind::clear}, [&] { renderer_.clear(clear); });
}

bool Context::divert_pixels(GLenum token) {
  if (state_->render_mode == GL_FEEDBACK && attributes().current.raster_valid) {
    feed_back_pixels(*state_, token);
  }
  return state_->render_mode != GL_RENDER;
}

raster::Rect Context::scissor() const { return scissor_of(attributes().scissor); }

raster::Texel Context::color_mask() const { return color_mask_of(attributes().color); }

void Context::finish() {
  renderer_.finish();
  invalidate(dirty::target);
}

void Context::collect_samples() {
  if (!state_->active_query) return;
  renderer_.finish();
  state_->queries.find(state_->active_query)->samples_passed += samples_passed_->exchange(0);
}

void Context::swap_buffers(Drawable& drawable) {
  if (!rasterizes_ || !drawable.back || drawable.back->texels.empty()) return;
  const int width = drawable.width, height = drawable.height;
  if (drawable.front.is_shared()) {
    finish();
    drawable.front.emplace(width, height);
  }
  // The copy only reads the back buffer, which may therefore stay shared.
  const raster::Surface back{const_cast<raster::Texel*>(drawable.back->row(0)), width};
  if (renderer_.target().width != width || renderer_.target().height != height) {
    renderer_.set_target({.width = width, .height = height, .colors = {back}});
    invalidate(dirty::target);
  }
  renderer_.queue_copy(back, {drawable.front.edit().row(0), width});
}

}  // namespace glreel::gl
