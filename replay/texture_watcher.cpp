#include "replay/texture_watcher.h"

#include <algorithm>

#include "core/gl/framebuffers.h"
#include "core/gl/residency.h"
#include "format/functions.h"
#include "replay/texture_objects.h"

namespace glreel::replay {
namespace {

enum class Effect : std::uint8_t {
  none,
  bind,
  image,
  sub_image,
  copy,
  sub_copy,
  mipmap,
  parameter,
  prioritize,
  pop,
  read,
  remove
};

Effect effect_by_name(std::string_view function) {
  constexpr std::pair<std::string_view, Effect> prefixes[] = {
      {"glBindTexture", Effect::bind},
      {"glTexImage", Effect::image},
      {"glCompressedTexImage", Effect::image},
      {"glTexSubImage", Effect::sub_image},
      {"glCompressedTexSubImage", Effect::sub_image},
      {"glCopyTexImage", Effect::copy},
      {"glCopyTexSubImage", Effect::sub_copy},
      {"glGenerateMipmap", Effect::mipmap},
      {"glTexParameter", Effect::parameter},
      {"glPrioritizeTextures", Effect::prioritize},
      {"glPopAttrib", Effect::pop},
      {"glGetTexImage", Effect::read},
      {"glGetCompressedTexImage", Effect::read},
      {"glDeleteTextures", Effect::remove}};
  for (const auto& [prefix, effect] : prefixes) {
    if (function.starts_with(prefix)) return effect;
  }
  return Effect::none;
}

// Only functions that the core has are ever observed, so their names' beginnings tell them apart.
Effect effect_of(format::Function function) {
  static const auto effects = [] {
    std::array<Effect, format::function_count + 1> table{};
    for (std::size_t at = 0; at < format::function_count; ++at) {
      table[at] = effect_by_name(format::function_info(static_cast<format::Function>(at)).name);
    }
    return table;
  }();
  return effects[static_cast<std::size_t>(function)];
}

texture::Region sub_image_region(format::Function function, const format::Value* arguments) {
  texture::Region region;
  const std::pair<std::string_view, int*> members[] = {
      {"xoffset", &region.offset.x},     {"yoffset", &region.offset.y},
      {"zoffset", &region.offset.z},     {"width", &region.extent.width},
      {"height", &region.extent.height}, {"depth", &region.extent.depth}};
  for (const format::Parameter& parameter : format::function_info(function).parameters()) {
    for (const auto& [name, member] : members) {
      if (parameter.name == name) *member = arguments->as<GLint>();
    }
    ++arguments;
  }
  return region;
}

// The bound texture that a command's first argument leads to.
std::optional<gl::TextureId> targeted_texture(const gl::Context& context,
                                              const format::Value* arguments) {
  const auto target = arguments[0].as<GLenum>();
  if (const auto kind = gl::kind_of_target(target)) return gl::bound_texture(context, *kind);
  const auto image = gl::parse_image_target(target);
  if (!image || image->is_proxy) return std::nullopt;
  return gl::bound_texture(context, image->kind);
}

// For the commands that begin with a count and an array of names.
std::vector<gl::ObjectRef> named_textures(const gl::Context& context,
                                          const format::Value* arguments) {
  std::vector<gl::ObjectRef> objects;
  const gl::Values names(arguments[1], gl::Scalar::u32);
  for (std::size_t at = 0; at < names.available(std::max(arguments[0].as<GLsizei>(), 0)); ++at) {
    if (const auto ref = context.shared().textures.named(names.name(at))) objects.push_back(ref);
  }
  return objects;
}

void note_size(TextureLife& life, const texture::TextureObject& object) {
  const std::uint64_t bytes = texture::nominal_bytes(object);
  if (bytes <= life.bytes) return;
  life.bytes = bytes;
  life.levels = 0;
  int previous = -1;
  for_each_level(object, [&](int at, int /*face*/, const texture::Level& level) {
    if (previous < 0) {
      life.extent = level.extent();
      life.internal_format = level.internal_format;
    }
    if (std::exchange(previous, at) != at) ++life.levels;
  });
}

void note_draw(TextureLife& life, const Place& place) {
  const bool is_first = life.draws == 0;
  if (is_first) life.first_draw = place;
  if (is_first || life.last_draw.call != place.call) ++life.draws;
  if (is_first || life.last_draw.frame != place.frame) ++life.frames_drawn;
  life.last_draw = place;
}

}  // namespace

std::optional<TexelWrite> texel_write(const gl::Cause& cause, const gl::Context& context,
                                      const format::Value* arguments) {
  const Effect effect = effect_of(cause.function);
  if (effect < Effect::image || effect > Effect::sub_copy) return std::nullopt;
  const auto target = gl::parse_image_target(arguments[0].as<GLenum>());
  const auto level = arguments[1].as<GLint>();
  if (!target || target->is_proxy || level < 0 || level >= texture::max_levels) return std::nullopt;
  TexelWrite write{gl::bound_texture(context, target->kind), level, target->face,
                   effect >= Effect::copy};
  if (effect == Effect::sub_image || effect == Effect::sub_copy) {
    write.region = sub_image_region(cause.function, arguments);
  }
  return write;
}

void TextureWatcher::watch(const OnProgress& on_progress) {
  gl::Device& device = player_.device();
  device.set_observer(this);
  const std::unique_ptr<gl::Device, void (*)(gl::Device*)> unwatch(
      &device, [](gl::Device* watched) { watched->set_observer(nullptr); });
  while (const format::Call* call = player_.step()) {
    if (!call->events.empty()) after_events(*call);
    if (call->ends_frame && on_progress) on_progress(player_.position());
  }
  device.finish();
}

Place TextureWatcher::place_of(const gl::Cause& cause) const {
  return {cause.call, player_.position().frame, format::function_info(cause.function).name,
          cause.list};
}

TextureWatcher::Key TextureWatcher::key_of(gl::TextureId id) const {
  return id.ref ? Key{id.ref.id} : Key{{}, player_.device().current_context(), id.kind};
}

std::optional<std::size_t> TextureWatcher::find_life(gl::TextureId id) const {
  const auto found = living_.find(key_of(id));
  return found != living_.end() ? std::optional(found->second.life) : std::nullopt;
}

std::size_t TextureWatcher::life_of(texture::TextureKey key) const {
  const auto [id, context, kind] = gl::keyed_texture(key);
  return living_.at({id, context, kind}).life;
}

TextureWatcher::Living& TextureWatcher::meet(const Place& place, gl::TextureId id,
                                             format::ContextId share_group) {
  const Key key = key_of(id);
  const auto [found, is_new] = living_.try_emplace(key);
  if (!is_new) return found->second;
  const texture::TextureObject fresh = texture::make_texture_object(id.kind);
  found->second = {lives_.size(), fresh.parameters};
  lives_.push_back({id.ref.name, static_cast<std::uint32_t>(id.ref.id),
                    id.ref ? share_group : key.context, id.kind, place});
  if (id.ref) report(place, {TextureAction::created, found->second.life, &fresh});
  return found->second;
}

void TextureWatcher::report(const Place& place, const gl::Context& context, gl::TextureId id,
                            TextureChange change) {
  const bool only_uses = change.action == TextureAction::bound ||
                         change.action == TextureAction::drawn_with ||
                         change.action == TextureAction::read;
  if (only_uses && !id.ref && !find_life(id)) return;
  change.life = meet(place, id, context.state().share_group).life;
  change.object = &gl::texture_object(context, id);
  report(place, change);
}

void TextureWatcher::report(const Place& place, const TextureChange& change) {
  TextureLife& life = lives_[change.life];
  switch (change.action) {
    case TextureAction::bound: ++life.binds; break;
    case TextureAction::drawn_with: note_draw(life, place); break;
    case TextureAction::deleted: life.deleted = place.call; break;
    case TextureAction::loaded:
    case TextureAction::streamed: ++life.loads; break;
    case TextureAction::evicted: ++life.evictions; break;
    case TextureAction::defined:
    case TextureAction::updated:
    case TextureAction::mipmapped:
      ++life.writes;
      note_size(life, *change.object);
      break;
    default: break;
  }
  changed(place, change);
}

void TextureWatcher::error(const gl::Cause& /*cause*/, GLenum /*code*/,
                           std::string_view /*message*/) {
  failed_ = true;
}

void TextureWatcher::draw(const gl::Cause& cause, const gl::Context& context,
                          const gl::Draw& draw) {
  const Place place = place_of(cause);
  for (int unit = 0; draw.kind != gl::DrawKind::clear && unit < gl::texture_units; ++unit) {
    if (const auto id = gl::enabled_texture(context, unit)) {
      report(place, context, *id, {.action = TextureAction::drawn_with, .unit = unit});
    }
  }
  note_render_targets(place, context);
}

void TextureWatcher::texture_moved(const gl::Cause& cause, const texture::Move& move) {
  const std::size_t life = life_of(move.texture.key);
  if (move.kind == texture::MoveKind::loaded) {
    report(place_of(cause), {TextureAction::loaded, life});
  } else if (move.kind == texture::MoveKind::streamed) {
    report(place_of(cause), {TextureAction::streamed, life});
  } else if (move.kind == texture::MoveKind::evicted) {
    report(place_of(cause), {.action = TextureAction::evicted,
                             .life = life,
                             .evicted_for = &lives_[life_of(move.evicted_for)]});
  }
}

void TextureWatcher::note_render_targets(const Place& place, const gl::Context& context) {
  if (!gl::bound_framebuffer(context, gl::Access::draw)) return;
  const gl::Planes planes = gl::planes_of(context, gl::Access::draw);
  for (const gl::Plane& plane :
       {planes.colors[0], planes.colors[1], planes.depth, planes.stencil}) {
    if (plane.texture) report(place, context, *plane.texture, {TextureAction::rendered_to});
  }
}

void TextureWatcher::before_command(const gl::Cause& cause, const gl::Context& context,
                                    const format::Value* arguments) {
  failed_ = false;
  const Effect effect = effect_of(cause.function);
  if (effect == Effect::remove || effect == Effect::prioritize) {
    named_ = named_textures(context, arguments);
  } else if (effect == Effect::pop) {
    units_at_pop_ = context.attributes().texture.units;
  }
}

void TextureWatcher::after_command(const gl::Cause& cause, const gl::Context& context,
                                   const format::Value* arguments) {
  if (failed_) return;
  if (format::canonical(cause.function) == format::Function::glBlitFramebuffer) {
    note_render_targets(place_of(cause), context);
  }
  const Effect effect = effect_of(cause.function);
  if (effect == Effect::none) return;
  const Place place = place_of(cause);
  if (effect == Effect::pop) return after_pop(place, context);
  if (effect == Effect::remove) return after_deletion(place);
  if (effect == Effect::prioritize) {
    for (const gl::ObjectRef ref : named_) {
      check_parameters(place, context, {context.shared().textures.find(ref)->kind, ref});
    }
  } else if (const auto write = texel_write(cause, context, arguments)) {
    const auto action = write->region ? TextureAction::updated : TextureAction::defined;
    report(place, context, write->texture, {.action = action, .write = &*write});
  } else if (const auto id = targeted_texture(context, arguments)) {
    if (effect == Effect::parameter) check_parameters(place, context, *id);
    if (effect == Effect::mipmap) report(place, context, *id, {TextureAction::mipmapped});
    if (effect == Effect::read) report(place, context, *id, {TextureAction::read});
    if (effect == Effect::bind) {
      report(place, context, *id, {.action = TextureAction::bound, .unit = context.active_unit()});
    }
  }
}

void TextureWatcher::check_parameters(const Place& place, const gl::Context& context,
                                      gl::TextureId id) {
  const texture::Parameters& now = gl::texture_object(context, id).parameters;
  if (!find_life(id) && now == texture::make_texture_object(id.kind).parameters) return;
  const texture::Parameters before =
      std::exchange(meet(place, id, context.state().share_group).parameters, now);
  if (before == now) return;
  report(place, context, id, {.action = TextureAction::configured, .before = &before});
}

void TextureWatcher::after_pop(const Place& place, const gl::Context& context) {
  for (int unit = 0; unit < gl::texture_units; ++unit) {
    for (const texture::TextureKind kind : gl::kinds_by_precedence) {
      const gl::TextureId id{kind, context.attributes().texture.units[unit].bound(kind)};
      if (id.ref != units_at_pop_[unit].bound(kind)) {
        report(place, context, id, {.action = TextureAction::bound, .unit = unit});
      }
      check_parameters(place, context, id);
    }
  }
}

// A deleted object stays known, as another context may go on drawing with it.
void TextureWatcher::after_deletion(const Place& place) {
  for (const gl::ObjectRef ref : named_) {
    const auto life = find_life({.ref = ref});
    if (life && !lives_[*life].deleted) report(place, {TextureAction::deleted, *life});
  }
}

void TextureWatcher::after_events(const format::Call& call) {
  const Place place = place_of({call.number, call.function});
  for (const format::Event& event : call.events) {
    if (const auto* image = std::get_if<format::BindImage>(&event)) {
      note_bound_image(place, player_.device().state(), image->target);
    }
    const auto* made_current = std::get_if<format::MakeCurrent>(&event);
    if (std::holds_alternative<format::DestroyContext>(event)) awaits_context_loss_ = true;
    if (std::holds_alternative<format::DestroyContext>(event) ||
        (made_current && awaits_context_loss_)) {
      note_lost_contexts(place, player_.device().state());
    }
  }
}

void TextureWatcher::note_bound_image(const Place& place, const gl::State& state, GLenum target) {
  const auto context = state.contexts.find(player_.device().current_context());
  const auto kind = gl::kind_of_target(target);
  if (context == state.contexts.end() || !kind) return;
  const gl::ContextState& current = context->second;
  const gl::TextureGroup& group = current.attributes.texture;
  const gl::TextureId id{*kind, group.units[group.active_texture - GL_TEXTURE0].bound(*kind)};
  const texture::TextureObject* object =
      id.ref ? state.share_groups.at(current.share_group).textures.find(id.ref)
             : &current.images.default_textures[static_cast<std::size_t>(*kind)];
  report(place, {TextureAction::defined, meet(place, id, current.share_group).life, object});
}

// A context that is destroyed while it is current lasts until it is released.
void TextureWatcher::note_lost_contexts(const Place& place, const gl::State& state) {
  awaits_context_loss_ = std::ranges::any_of(
      state.contexts, [](const auto& context) { return context.second.destroyed; });
  for (std::size_t at = 0; at < lives_.size(); ++at) {
    const TextureLife& life = lives_[at];
    const bool has_owner = life.object != 0 ? state.share_groups.contains(life.context)
                                            : state.contexts.contains(life.context);
    if (!has_owner && !life.deleted) report(place, {TextureAction::deleted, at});
  }
}

}  // namespace glreel::replay
