#include "replay/texture_history.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "core/texture/completeness.h"
#include "replay/json.h"
#include "replay/names.h"
#include "replay/texture_watcher.h"

namespace glreel::replay {
namespace {

std::string write_detail(const texture::TextureObject& object, const TexelWrite& write) {
  const texture::Level& level = object.level(write.level, write.face);
  std::string text = level_text(object.kind, write.level, write.face) + ", ";
  if (write.region) {
    const auto& [offset, extent] = *write.region;
    std::string corner = extent_text(object.kind, {offset.x, offset.y, offset.z});
    std::ranges::replace(corner, 'x', ',');
    text += fmt::format("{} at {}", extent_text(object.kind, extent), corner);
  } else {
    text += fmt::format("{} {}", extent_text(object.kind, level.extent()),
                        internal_format_text(level.internal_format));
  }
  if (write.is_copy) return text + ", from the framebuffer";
  return level.filled || level.empty() ? text : text + ", without texels";
}

std::string parameters_detail(const texture::Parameters& before, const texture::Parameters& after) {
  std::string text;
  for_each_difference(describe(before), describe(after),
                      [&](const std::string& path, const Json& /*old*/, const Json& value) {
                        text += (text.empty() ? "" : ", ") + path + " = " + value_text(value);
                      });
  return text;
}

std::string detail_of(const TextureChange& change) {
  switch (change.action) {
    case TextureAction::created: return target_text(change.object->kind);
    case TextureAction::bound: return fmt::format("unit {}", change.unit);
    case TextureAction::drawn_with: {
      const auto fault = texture::why_incomplete(*change.object);
      return fmt::format("unit {}{}", change.unit, fault ? ", but incomplete: " + *fault : "");
    }
    case TextureAction::configured:
      return parameters_detail(*change.before, change.object->parameters);
    case TextureAction::streamed: return "it does not fit in texture memory";
    case TextureAction::evicted:
      return "to make room for " + texture_text(change.evicted_for->name, change.evicted_for->kind);
    default: return change.write ? write_detail(*change.object, *change.write) : "";
  }
}

class Historian : public TextureWatcher {
 public:
  Historian(Player& player, std::optional<GLuint> name) : TextureWatcher(player), name_(name) {}

  std::vector<TextureHistory> take_histories() {
    std::vector<TextureHistory> histories;
    for (std::size_t at = 0; at < lives().size(); ++at) {
      if (name_ && lives()[at].name != *name_) continue;
      histories.push_back({lives()[at], std::move(events_[at])});
    }
    return histories;
  }

 private:
  // A display list may do the same thing many times within one call, which is told once.
  void changed(const Place& place, const TextureChange& change) override {
    if (lives()[change.life].name != name_) return;
    std::vector<TextureEvent>& events = events_[change.life];
    TextureEvent event{place, change.action, detail_of(change)};
    const bool repeats = !events.empty() && events.back().place.call == place.call &&
                         events.back().action == event.action &&
                         events.back().detail == event.detail;
    if (!repeats) events.push_back(std::move(event));
  }

  std::optional<GLuint> name_;
  std::map<std::size_t, std::vector<TextureEvent>> events_;
};

}  // namespace

std::string_view action_text(TextureAction action) {
  constexpr std::array<std::string_view, 13> texts{
      "created",     "bound", "defined", "updated", "mipmapped", "configured", "drawn-with",
      "rendered-to", "read",  "deleted", "loaded",  "streamed",  "evicted"};
  return texts.at(static_cast<std::size_t>(action));
}

std::vector<TextureHistory> survey_textures(Player& player, std::optional<GLuint> name,
                                            const OnProgress& on_progress) {
  player.set_rasterization(false);
  Historian historian(player, name);
  historian.watch(on_progress);
  return historian.take_histories();
}

}  // namespace glreel::replay
