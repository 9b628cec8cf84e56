#include "replay/lint.h"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "core/texture/completeness.h"
#include "format/functions.h"
#include "replay/bind_order.h"
#include "replay/hash.h"
#include "replay/names.h"
#include "replay/texture_objects.h"
#include "replay/texture_watcher.h"

namespace glreel::replay {
namespace {

// Most textures have some tiny level that is never reached, and completeness needs it all the same.
constexpr std::uint64_t unsampled_share_divisor = 8;
// Smaller images are often alike by chance, and cost nothing.
constexpr std::size_t least_texels_of_a_twin = 256;

std::string_view error_cure(GLenum code) {
  switch (code) {
    case GL_INVALID_ENUM: return "pass an enumerant that the function takes";
    case GL_INVALID_VALUE: return "bring the argument into its range";
    case GL_STACK_OVERFLOW:
    case GL_STACK_UNDERFLOW: return "pair each push with one pop";
    case GL_OUT_OF_MEMORY: return "ask for less, or delete what is no longer needed";
    case GL_INVALID_FRAMEBUFFER_OPERATION: return "ask glCheckFramebufferStatus what is missing";
    default: return "set up what the call needs first; `glreel state` shows what there is";
  }
}

std::string_view incompleteness_cure(const texture::TextureObject& object) {
  if (object.levels.empty()) return "give it an image, bind another, or disable the target";
  if (!texture::is_base_complete(object)) return "give the base level an image, alike on all faces";
  return "specify every mipmap level, set GL_TEXTURE_MAX_LEVEL, or use a GL_TEXTURE_MIN_FILTER "
         "without mipmaps such as GL_LINEAR";
}

// None unless the region lies within the level's texels.
std::optional<std::uint64_t> region_hash(texture::TextureKind kind, const texture::Level& level,
                                         const texture::Region& region) {
  const texture::Offset border = texture::border_of(kind, level);
  const auto fits = [](std::int64_t start, int length, int size) {
    return start >= 0 && length > 0 && start + length <= size;
  };
  const auto& [offset, extent] = region;
  if (!level.image || !fits(std::int64_t{offset.x} + border.x, extent.width, level.width) ||
      !fits(std::int64_t{offset.y} + border.y, extent.height, level.height) ||
      !fits(std::int64_t{offset.z} + border.z, extent.depth, level.depth)) {
    return std::nullopt;
  }
  std::vector<std::uint64_t> rows;
  for (int z = 0; z < extent.depth; ++z) {
    for (int y = 0; y < extent.height; ++y) {
      const raster::Texel* row = level.image->row(offset.y + border.y + y, offset.z + border.z + z);
      rows.push_back(
          content_hash(std::as_bytes(std::span(row + offset.x + border.x, extent.width))));
    }
  }
  return content_hash(std::as_bytes(std::span(rows)));
}

bool has_same_shape(const texture::Level& one, const texture::Level& other) {
  return one.extent() == other.extent() && one.border == other.border &&
         one.internal_format == other.internal_format;
}

// Such as "levels 0-2, 5".
std::string level_list(std::uint32_t levels) {
  std::vector<std::string> runs;
  const bool is_single = std::has_single_bit(levels);
  while (levels != 0) {
    const int first = std::countr_zero(levels), end = first + std::countr_one(levels >> first);
    runs.push_back(end - first > 1 ? fmt::format("{}-{}", first, end - 1) : std::to_string(first));
    levels &= ~0U << end;
  }
  return fmt::format("{} {}", is_single ? "level" : "levels", fmt::join(runs, ", "));
}

struct LintedTexture {
  bool is_checked = false;  // It has not changed since a draw last checked it.
  std::optional<std::size_t> draw_finding;
  CallNumber last_counted_draw{};
  bool holds_pixels = false;  // Its texels came from drawing, which may be skipped or under way.
  bool is_consumed = false;   // It was read, or rendered to.
  bool has_mip_filter = false;
  std::array<std::uint64_t, texture::max_levels> level_bytes{};
  std::shared_ptr<std::atomic<std::uint32_t>> sampled;  // Once it was drawn with while complete.
};

class Linter : public TextureWatcher {
 public:
  using TextureWatcher::TextureWatcher;

  void error(const gl::Cause& cause, GLenum code, std::string_view message) override {
    TextureWatcher::error(cause, code, message);
    const Place place = place_of(cause);
    const std::string text = fmt::format("{}: {}", enumerant_text(code), message);
    add({LintRule::gl_error, place, 1, {}, text, std::string(error_cure(code))},
        fmt::format("{} {}", place.function, text));
  }

  void draw(const gl::Cause& cause, const gl::Context& context, const gl::Draw& draw) override {
    TextureWatcher::draw(cause, context, draw);
    const Place place = place_of(cause);
    bind_order_.add(place, context, draw.kind);
    for (int unit = 0; draw.kind != gl::DrawKind::clear && unit < gl::texture_units; ++unit) {
      const auto id = gl::enabled_texture(context, unit);
      if (id) check_draw(place, *id, gl::texture_object(context, *id));
    }
  }

  void before_command(const gl::Cause& cause, const gl::Context& context,
                      const format::Value* arguments) override {
    TextureWatcher::before_command(cause, context, arguments);
    if (format::canonical(cause.function) == format::Function::glBindTexture) {
      check_bind(place_of(cause), context, arguments[1].as<GLuint>());
    } else if (const auto write = texel_write(cause, context, arguments)) {
      const texture::TextureObject& object = gl::texture_object(context, write->texture);
      old_level_ = object.level(write->level, write->face);
      old_level_.image.reset();
      old_level_.blocks.reset();
      old_hash_ = written_hash(object, *write);
    }
  }

  std::shared_ptr<std::atomic<std::uint32_t>> sampled_levels(const gl::TextureId& id) override {
    auto& sampled = linted(id).sampled;
    if (!sampled) sampled = std::make_shared<std::atomic<std::uint32_t>>();
    return sampled;
  }

  std::vector<Finding> take_findings() {
    for (std::size_t at = 0; at < lives().size(); ++at) check_use(lives()[at], linted_[at]);
    if (auto finding = bind_order_.finding()) findings_.push_back(std::move(*finding));
    std::ranges::stable_sort(findings_, {}, [](const Finding& each) { return each.place.call; });
    return std::move(findings_);
  }

 private:
  LintedTexture& linted(gl::TextureId id) {
    const auto life = find_life(id);
    return life ? linted_[*life] : untouched_defaults_[static_cast<std::size_t>(id.kind)];
  }

  // Findings of one rule with the same `subject` are one.
  std::size_t add(Finding finding, const std::string& subject) {
    const auto [known, is_new] = subjects_.try_emplace({finding.rule, subject}, findings_.size());
    if (is_new) {
      findings_.push_back(std::move(finding));
    } else {
      ++findings_[known->second].count;
    }
    return known->second;
  }

  // By name, so that a texture that is made anew in every frame gives one finding.
  std::size_t add(LintRule rule, const Place& place, GLuint name, texture::TextureKind kind,
                  std::string_view fault, std::string_view cure) {
    const std::string subject = texture_text(name, kind);
    return add({rule, place, 1, name, fmt::format("{} {}", subject, fault), std::string(cure)},
               subject);
  }

  void changed(const Place& place, const TextureChange& change) override {
    if (change.action == TextureAction::bound || change.action == TextureAction::drawn_with) return;
    LintedTexture& texture = linted_[change.life];
    const TextureLife& life = lives()[change.life];
    texture.is_checked = false;
    if (change.action == TextureAction::deleted) deletions_[{life.context, life.name}] = place.call;
    const bool is_rendered = change.action == TextureAction::rendered_to;
    texture.is_consumed |= is_rendered || change.action == TextureAction::read;
    texture.holds_pixels |= is_rendered || (change.write && change.write->is_copy);
    if (change.write) check_write(place, life, *change.object, *change.write);
  }

  void check_bind(const Place& place, const gl::Context& context, GLuint name) {
    const auto deletion = deletions_.find({context.state().share_group, name});
    if (deletion == deletions_.end() || context.shared().textures.names.contains(name)) return;
    add(LintRule::deleted_name, place, name, {},
        fmt::format("was deleted at call {}, so binding its name makes a new, empty texture",
                    number(deletion->second)),
        "forget a name when deleting it, and take new ones from glGenTextures");
  }

  void check_draw(const Place& place, gl::TextureId id, const texture::TextureObject& object) {
    LintedTexture& texture = linted(id);
    const bool is_new_call = std::exchange(texture.last_counted_draw, place.call) != place.call;
    if (std::exchange(texture.is_checked, true)) {
      if (texture.draw_finding && is_new_call) ++findings_[*texture.draw_finding].count;
      return;
    }
    texture.draw_finding.reset();
    if (const auto fault = texture::why_incomplete(object)) {
      texture.draw_finding = add(LintRule::incomplete_texture, place, id.ref.name, id.kind,
                                 "is enabled but incomplete, so the draw ignores it: " + *fault,
                                 incompleteness_cure(object));
      return;
    }
    const texture::Parameters& parameters = object.parameters;
    texture.has_mip_filter = texture::uses_mipmaps(parameters);
    texture.level_bytes = {};
    const int last =
        texture.has_mip_filter ? texture::last_mipmap_level(object) : parameters.base_level;
    for_each_level(object, [&](int at, int face, const texture::Level& level) {
      texture.level_bytes[at] += level_bytes(level);
      if (level.filled || at < parameters.base_level || at > last || texture.draw_finding) return;
      texture.draw_finding =
          add(LintRule::unfilled_texture, place, id.ref.name, id.kind,
              fmt::format("is drawn with, but its {} was never given texels, so they are undefined",
                          level_text(id.kind, at, face)),
              "upload, copy or render to the level first, or generate the mipmaps");
    });
  }

  // Of the texels that the write replaces, if they are known.
  std::optional<std::uint64_t> written_hash(const texture::TextureObject& object,
                                            const TexelWrite& write) {
    const texture::Level& level = object.level(write.level, write.face);
    if (write.is_copy || !level.filled || linted(write.texture).holds_pixels) return std::nullopt;
    return write.region ? region_hash(object.kind, level, *write.region) : level_hash(level);
  }

  void check_write(const Place& place, const TextureLife& life,
                   const texture::TextureObject& object, const TexelWrite& write) {
    const texture::Level& level = object.level(write.level, write.face);
    const std::string which = level_text(life.kind, write.level, write.face);
    const std::optional<std::uint64_t> hash = written_hash(object, write);
    const bool keeps_shape = !level.empty() && has_same_shape(level, old_level_);
    if (keeps_shape && hash && hash == old_hash_) {
      add(LintRule::identical_upload, place, life.name, life.kind,
          fmt::format("is given texels that its {} already has", which),
          "upload only what has changed; to switch images, keep each in a texture object");
    } else if (keeps_shape && !write.region && level.filled) {
      add(LintRule::needless_redefinition, place, life.name, life.kind,
          fmt::format("has its {} defined again with the same size and format, as at call {}",
                      which, number(old_level_.last_write)),
          fmt::format("use {}, which keeps the storage", sub_image_function(place.function)));
    }
    if (hash && hash != old_hash_ && !write.region && write.level == 0) {
      check_twin(place, life, level, *hash);
    }
  }

  static std::string sub_image_function(std::string_view function) {
    return std::string(function).insert(function.find("Image"), "Sub");
  }

  void check_twin(const Place& place, const TextureLife& life, const texture::Level& level,
                  std::uint64_t hash) {
    if (life.kind == texture::TextureKind::cube || !level.image ||
        level.image->texels.size() < least_texels_of_a_twin) {
      return;
    }
    const auto [twin, is_first] =
        uploads_.try_emplace({life.context, hash, level.width, level.internal_format}, place.call);
    if (is_first) return;
    add(LintRule::identical_upload, place, life.name, life.kind,
        fmt::format("is given the same image that call {} uploaded", number(twin->second)),
        "keep the image in one texture object, and bind that again");
  }

  void check_use(const TextureLife& life, const LintedTexture& texture) {
    if (life.draws == 0 && life.bytes != 0 && !texture.is_consumed) {
      add(LintRule::unused_texture, life.created, life.name, life.kind,
          fmt::format("({}, {} bytes) is never drawn with", extent_text(life.kind, life.extent),
                      life.bytes),
          "load it when it is first needed, or check that its target is enabled");
    }
    if (texture.sampled) check_levels(life, texture);
  }

  void check_levels(const TextureLife& life, const LintedTexture& texture) {
    std::uint32_t unsampled = 0;
    std::uint64_t all_bytes = 0, unsampled_bytes = 0;
    const std::uint32_t sampled = *texture.sampled;
    for (int at = 0; at < texture::max_levels; ++at) {
      all_bytes += texture.level_bytes[at];
      if (texture.level_bytes[at] == 0 || (sampled >> at & 1) != 0) continue;
      unsampled |= 1U << at;
      unsampled_bytes += texture.level_bytes[at];
    }
    if (life.levels < 2 || unsampled_bytes * unsampled_share_divisor < all_bytes) return;
    const char* cure = sampled == 0 ? "skip its draws while they are out of sight"
                       : !texture.has_mip_filter
                           ? "use a GL_TEXTURE_MIN_FILTER with mipmaps, or leave them out"
                       : std::countr_zero(unsampled) < std::countr_zero(sampled)
                           ? "upload a smaller image, unless other scenes show it larger"
                           : "leave the small levels out, and set GL_TEXTURE_MAX_LEVEL";
    add(LintRule::unsampled_levels, life.first_draw, life.name, life.kind,
        fmt::format("never has its {} sampled, which is {} of its {} bytes", level_list(unsampled),
                    unsampled_bytes, all_bytes),
        cure);
  }

  std::vector<Finding> findings_;
  std::map<std::pair<LintRule, std::string>, std::size_t> subjects_;
  std::unordered_map<std::size_t, LintedTexture> linted_;  // By the position of its life.
  gl::PerKind<LintedTexture> untouched_defaults_;
  std::map<std::pair<format::ContextId, GLuint>, CallNumber> deletions_;
  std::map<std::tuple<format::ContextId, std::uint64_t, int, GLenum>, CallNumber> uploads_;
  BindOrder bind_order_;
  // Before the write at work. The level has no texels, or the write would have to copy them.
  texture::Level old_level_;
  std::optional<std::uint64_t> old_hash_;
};

}  // namespace

std::span<const std::string_view> lint_rule_names() {
  static constexpr std::array<std::string_view, 9> names{
      "gl-error",       "incomplete-texture", "unfilled-texture",
      "deleted-name",   "identical-upload",   "needless-redefinition",
      "unused-texture", "unsampled-levels",   "unsorted-binds"};
  return names;
}

std::vector<Finding> lint(Player& player, const std::set<LintRule>& skipped,
                          const OnProgress& on_progress) {
  player.set_rasterization(!skipped.contains(LintRule::unsampled_levels));
  Linter linter(player);
  linter.watch(on_progress);
  std::vector<Finding> findings = linter.take_findings();
  std::erase_if(findings, [&](const Finding& finding) { return skipped.contains(finding.rule); });
  return findings;
}

}  // namespace glreel::replay
