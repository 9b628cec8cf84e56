#include "replay/bind_order.h"

#include <fmt/core.h>

#include "core/gl/textures.h"

namespace glreel::replay {
namespace {

bool may_be_reordered(const gl::Attributes& attributes) {
  const gl::DepthGroup& depth = attributes.depth;
  return depth.enabled && depth.write_mask && depth.function != GL_ALWAYS &&
         depth.function != GL_EQUAL && !attributes.color.blend &&
         !attributes.color.color_logic_op && !attributes.stencil.enabled;
}

}  // namespace

void BindOrder::add(const Place& place, const gl::Context& context, gl::DrawKind kind) {
  const gl::ObjectRef framebuffer = context.state().images.draw_framebuffer;
  if (kind == gl::DrawKind::clear || place.frame != frame_ || framebuffer != framebuffer_) {
    seen_.clear();
    frame_ = place.frame;
    framebuffer_ = framebuffer;
  }
  if (kind != gl::DrawKind::primitives || !may_be_reordered(context.attributes())) return;

  Textures textures{};
  for (int unit = 0; unit < gl::texture_units; ++unit) {
    if (const auto id = gl::enabled_texture(context, unit)) {
      textures[unit] = static_cast<std::uint64_t>(id->ref.id) * texture::kind_count +
                       static_cast<std::uint64_t>(id->kind) + 1;
    }
  }
  if (textures == Textures{} || (!seen_.empty() && textures == latest_)) return;
  latest_ = textures;
  ++changes_;
  if (seen_.insert(textures).second) return;
  if (needless_changes_++ == 0) first_needless_ = place;
  if (std::exchange(last_counted_frame_, place.frame) != place.frame) ++frames_;
}

std::optional<Finding> BindOrder::finding() const {
  if (needless_changes_ == 0) return std::nullopt;
  return Finding{
      .rule = LintRule::unsorted_binds,
      .place = first_needless_,
      .count = needless_changes_,
      .cause = fmt::format("opaque draws change textures {} times, where {} would do; in {} {} "
                           "they go back to textures that they had left",
                           changes_, changes_ - needless_changes_, frames_,
                           frames_ == 1 ? "frame" : "frames"),
      .cure = "sort each frame's opaque draws by texture"};
}

}  // namespace glreel::replay
