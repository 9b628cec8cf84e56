#include "replay/bisect/draw_state.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <nlohmann/json.hpp>

#include "core/geometry/vertex_job.h"
#include "core/gl/material.h"
#include "core/gl/textures.h"
#include "replay/hash.h"
#include "replay/pixel/history.h"

namespace glreel::replay {
namespace {

namespace slot = geometry::slot;

constexpr std::size_t most_vertices_compared = 1 << 17;
constexpr std::size_t most_clues_watched = 32;
constexpr std::size_t most_suspects_of_a_clue = 4;

struct DrawState {
  gl::DrawKind kind{};
  format::ContextId context_id{};
  gl::ContextState context;
  gl::PerUnit<std::optional<gl::TextureId>> texture_ids;
  gl::PerUnit<texture::TextureObject> textures;
  std::string mode;
  std::uint64_t vertex_count = 0;
  std::vector<gl::PerSlot<Vec4>> vertices;  // In the order of use.
};

class DrawCatcher : public gl::Observer {
 public:
  DrawCatcher(Player& player, DrawId wanted) : player_(player), wanted_(wanted) {}

  std::unique_ptr<DrawState> run() {
    player_.device().set_observer(this);
    player_.run_to({wanted_.call});
    player_.device().set_observer(nullptr);
    return std::move(state_);
  }

  void draw(const gl::Cause& cause, const gl::Context& context, const gl::Draw& draw) override {
    if (counter_.next(cause.call) != wanted_) return;
    state_ = std::make_unique<DrawState>(
        DrawState{draw.kind, player_.device().current_context(), context.state()});
    gl::apply_color_material(state_->context.attributes);
    for (int unit = 0; unit < gl::texture_units; ++unit) {
      const auto id = state_->texture_ids[unit] = gl::enabled_texture(context, unit);
      if (id) state_->textures[unit] = gl::texture_object(context, *id);
    }
    if (!draw.batch) return;
    for (const geometry::Run& run : draw.batch->runs) add_vertices(*draw.batch, run);
  }

 private:
  void add_vertices(const geometry::Batch& batch, const geometry::Run& run) {
    state_->mode = mode_text(run.mode);
    state_->vertex_count += run.count;
    for (std::uint32_t at = run.first;
         at < run.first + run.count && state_->vertices.size() < most_vertices_compared; ++at) {
      gl::PerSlot<Vec4>& vertex = state_->vertices.emplace_back();
      for (int each = 0; each < slot::count; ++each) {
        vertex[each] = geometry::read_attribute(
            batch.attributes[each], batch.indices.empty() ? at : batch.indices[at],
            each >= slot::normal && each <= slot::secondary_color);
      }
    }
  }

  Player& player_;
  DrawId wanted_;
  DrawCounter counter_;
  std::unique_ptr<DrawState> state_;
};

// Gives a number that changes when the thing that it watches does, in one trace. Equal numbers in
// both traces mean that the things are equal.
using Watch = std::function<std::uint64_t(const gl::ContextState&, const gl::ShareGroup&)>;

struct WatchedClue {
  Clue clue;
  std::optional<Sides<Watch>> watches;
};

template <typename T>
std::uint64_t hash_of(std::span<const T> values) {
  return content_hash(std::as_bytes(values));
}

Watch watch_attribute(const DrawState& state, const void* member, std::size_t size) {
  const auto offset = static_cast<const std::byte*>(member) -
                      reinterpret_cast<const std::byte*>(&state.context.attributes);
  return [=](const gl::ContextState& context, const gl::ShareGroup&) {
    return content_hash({reinterpret_cast<const std::byte*>(&context.attributes) + offset, size});
  };
}

// `key` is a parameter's name, or else the watch is for the levels. Since these are only known by
// when they were written, `salt` keeps the two traces' numbers apart.
Watch watch_texture(gl::TextureId id, std::string_view key, std::uint64_t salt) {
  const std::vector<Field>& fields = type_of<texture::Parameters>().fields;
  const auto found = std::ranges::find(fields, key, &Field::name);
  const Field* field = found != fields.end() ? &*found : nullptr;
  return [=](const gl::ContextState& context, const gl::ShareGroup& shared) {
    const texture::TextureObject* object =
        id.ref ? shared.textures.find(id.ref)
               : &context.images.default_textures[static_cast<std::size_t>(id.kind)];
    if (!object) return salt;
    if (field) {
      return content_hash(
          {static_cast<const std::byte*>(field->in(&object->parameters)), field->type->size});
    }
    std::uint64_t writes = 0;
    for (const texture::Level& level : object->levels) writes += number(level.last_write);
    return 4 * writes + salt;
  };
}

class DrawComparer {
 public:
  DrawComparer(const DrawState& good, const DrawState& bad, const NamePairs& names)
      : good_(good), bad_(bad), names_(names) {}

  std::vector<WatchedClue> run() {
    compare_record("gl", type_of<gl::Attributes>(), &good_.context.attributes,
                   &bad_.context.attributes);
    if (bad_.kind == gl::DrawKind::clear) return std::move(clues_);
    for (int unit = 0; unit < gl::texture_units; ++unit) {
      if (is_textured(unit)) compare_unit(unit);
    }
    if (bad_.kind == gl::DrawKind::pixels) return std::move(clues_);
    compare_matrix("gl.matrices.modelview", [](auto& all) -> auto& { return all.modelview; });
    compare_matrix("gl.matrices.projection", [](auto& all) -> auto& { return all.projection; });
    compare_vertices();
    return std::move(clues_);
  }

 private:
  [[nodiscard]] bool is_textured(int unit) const {
    return good_.texture_ids[unit] || bad_.texture_ids[unit];
  }

  template <typename Test>
  [[nodiscard]] bool in_either(Test test) const {
    return test(good_.context.attributes) || test(bad_.context.attributes);
  }

  // Whether the attribute at this path, or any below it, can affect the draw.
  [[nodiscard]] bool matters(std::string_view path) const {
    const bool is_clear = bad_.kind == gl::DrawKind::clear;
    const bool is_pixels = bad_.kind == gl::DrawKind::pixels;
    const std::string_view key = path.substr(path.rfind('.') + 1);
    if (key == "clear_value") return is_clear;
    const auto is_on = [&](auto group) {
      return in_either([&](const gl::Attributes& all) { return (all.*group).enabled; });
    };
    const std::pair<std::string_view, bool> rules[] = {
        {"gl.scissor", is_on(&gl::Attributes::scissor)},
        {"gl.color.blend_", !is_clear && in_either([](auto& all) { return all.color.blend; })},
        {"gl.color.", !is_clear || key == "write_mask"},
        {"gl.color", true},
        {"gl.depth", is_clear || is_on(&gl::Attributes::depth)},
        {"gl.stencil", is_clear || is_on(&gl::Attributes::stencil)},
        {is_clear ? "gl" : "gl.hint", false},
        {"gl.fog.", key == "color_sum" || is_on(&gl::Attributes::fog)},
        {"gl.lighting.", key == "shade_model" || is_on(&gl::Attributes::lighting)},
        {"gl.current.vertex", false},
        {"gl.current", is_pixels},
        {"gl.pixel_mode", is_pixels},
        {"gl.transform.matrix_mode", false},
        {"gl.tex", false},  // Units are compared apart.
        {"gl.accum", false},
        {"gl.eval", false},
        {"gl.list", false},
        {"gl.multisample", false}};
    for (const auto& [prefix, answer] : rules) {
      if (path.starts_with(prefix)) return answer;
    }
    return !key.starts_with("bound_");
  }

  void compare_record(const std::string& path, const Type& type, const void* good,
                      const void* bad) {
    for (const Field& field : type.fields) {
      const std::string inner = fmt::format("{}.{}", path, field.name);
      const auto* one = static_cast<const std::byte*>(field.in(good));
      const auto* other = static_cast<const std::byte*>(field.in(bad));
      if (std::memcmp(one, other, field.type->size) == 0 || !matters(inner)) continue;
      const Type* element = field.type->element;
      if (field.type->shape == Shape::record) {
        compare_record(inner, *field.type, one, other);
      } else if (element && element->shape == Shape::record) {
        for (std::size_t at = 0; at < field.type->count(one); ++at) {
          compare_record(fmt::format("{}[{}]", inner, at), *element, one + at * element->size,
                         other + at * element->size);
        }
      } else {
        const std::string key(field.name);
        const Watch watch = watch_attribute(bad_, other, field.type->size);
        add(inner, describe(type, good)[key], describe(type, bad)[key], {{watch, watch}});
      }
    }
  }

  void compare_unit(int unit) {
    const gl::Attributes &good = good_.context.attributes, &bad = bad_.context.attributes;
    const std::string path = fmt::format("gl.units[{}]", unit);
    compare_record(path, type_of<gl::TextureUnit>(), &good.texture.units[unit],
                   &bad.texture.units[unit]);
    compare_record(path + ".tex_gen", type_of<gl::TexGenUnit>(), &good.tex_gen.units[unit],
                   &bad.tex_gen.units[unit]);
    compare_matrix(path + ".matrix",
                   [unit](auto& all) -> auto& { return all.texture[unit].stack; });
    const auto &one = good_.texture_ids[unit], &other = bad_.texture_ids[unit];
    if (!one || !other || one->kind != other->kind) return;
    if (names_.in_second({format::ObjectKind::texture, one->ref.name}) != other->ref.name) {
      constexpr gl::PerKind<std::string_view> kinds{"1d", "2d", "3d", "cube", "rectangle"};
      const auto& binding = bad.texture.units[unit].*gl::TextureUnit::binding_of(other->kind);
      const Watch watch = watch_attribute(bad_, &binding, sizeof binding);
      add(fmt::format("{}.bound_{}", path, kinds[static_cast<std::size_t>(other->kind)]),
          one->ref.name, other->ref.name, {{watch, watch}});
      if (one->ref.name != other->ref.name) return;
    }
    StateDifferences differences;
    add_texture_differences(differences, other->ref.name, good_.textures[unit],
                            bad_.textures[unit]);
    for (const StateDifference& difference : differences) {
      const std::string key = difference.path.substr(difference.path.rfind('.') + 1);
      WatchedClue& clue = clues_.emplace_back(WatchedClue{{difference}});
      if (key == "incomplete_because") continue;
      clue.watches = {watch_texture(*one, key, 1), watch_texture(*other, key, 2)};
    }
  }

  // The whole stack is watched, because a difference may lie in wait below the top.
  template <typename StackIn>
  void compare_matrix(const std::string& path, StackIn stack_in) {
    const Watch watch = [=](const gl::ContextState& context, const gl::ShareGroup&) {
      return hash_of(std::span(stack_in(context.matrices)));
    };
    add(path, describe(stack_in(good_.context.matrices).back()),
        describe(stack_in(bad_.context.matrices).back()), {{watch, watch}});
  }

  void compare_vertices() {
    add("draw.mode", good_.mode, bad_.mode, {});
    add("draw.vertex_count", good_.vertex_count, bad_.vertex_count, {});
    if (good_.vertex_count != bad_.vertex_count) return;
    constexpr std::string_view names[] = {"position",        "normal",    "color",
                                          "secondary_color", "fog_coord", "edge_flag"};
    for (int each = 0; each < slot::count; ++each) {
      const int unit = each - slot::tex_coord0;
      if (unit >= 0 && !is_textured(unit)) continue;
      const auto value = [each](const gl::PerSlot<Vec4>& vertex) { return vertex[each]; };
      const auto [one, other] =
          std::ranges::mismatch(good_.vertices, bad_.vertices, {}, value, value);
      if (one == good_.vertices.end()) continue;
      const Watch watch =
          watch_attribute(bad_, &bad_.context.attributes.current.vertex[each], sizeof(Vec4));
      add(fmt::format("draw.vertices[{}].{}", one - good_.vertices.begin(),
                      unit < 0 ? std::string(names[each]) : fmt::format("tex_coords[{}]", unit)),
          describe(value(*one)), describe(value(*other)), {{watch, watch}});
    }
  }

  void add(const std::string& path, const Json& good, const Json& bad,
           const std::optional<Sides<Watch>>& watches) {
    StateDifferences differences;
    add_value_differences(differences, path, good, bad);
    for (const StateDifference& difference : differences) clues_.push_back({{difference}, watches});
  }

  const DrawState &good_, &bad_;
  const NamePairs& names_;
  std::vector<WatchedClue> clues_;
};

// Skims both traces side by side, and looks at the clues before and after each edit.
class SuspectFinder {
 public:
  SuspectFinder(Evidence& evidence, Sides<format::ContextId> contexts, std::span<WatchedClue> clues)
      : evidence_(evidence), contexts_(contexts), clues_(clues) {}

  void run(const Edit& draw) {
    if (evidence_.edits.empty() || clues_.empty()) return;
    evidence_.rewind_to(evidence_.landmark_before(evidence_.edits.front()));
    auto& [good, bad] = evidence_.players;
    good.set_rasterization(false);
    bad.set_rasterization(false);
    for (std::size_t at = 0; at < evidence_.edits.size(); ++at) {
      const Edit& edit = evidence_.edits[at];
      if (edit.good > draw.good || edit.bad > draw.bad) break;
      if (edit.good != CallNumber{0}) good.run_to({CallNumber{number(edit.good) - 1}});
      if (edit.bad != CallNumber{0}) bad.run_to({CallNumber{number(edit.bad) - 1}});
      const Readings before = read();
      if (edit.change != Change::inserted) good.step();
      if (edit.change != Change::removed) bad.step();
      note(at, before, read());
    }
  }

 private:
  using Readings = std::array<Sides<std::uint64_t>, most_clues_watched>;

  static std::uint64_t read(const Watch& watch, const gl::State& state, format::ContextId id) {
    const auto context = state.contexts.find(id);
    if (context == state.contexts.end()) return 0;
    return watch(context->second, state.share_groups.at(context->second.share_group));
  }

  Readings read() {
    const gl::State& good = evidence_.players.good.device().state();
    const gl::State& bad = evidence_.players.bad.device().state();
    Readings readings{};
    for (std::size_t at = 0; at < clues_.size(); ++at) {
      const auto& watches = clues_[at].watches;
      if (!watches) continue;
      readings[at] = {read(watches->good, good, contexts_.good),
                      read(watches->bad, bad, contexts_.bad)};
    }
    return readings;
  }

  void note(std::size_t edit, const Readings& before, const Readings& after) {
    for (std::size_t at = 0; at < clues_.size(); ++at) {
      std::vector<std::size_t>& suspects = clues_[at].clue.suspects;
      if (before[at].good == before[at].bad) suspects.clear();
      if (before[at].good == after[at].good && before[at].bad == after[at].bad) continue;
      suspects.insert(suspects.begin() + (suspects.empty() ? 0 : 1), edit);
      if (suspects.size() > most_suspects_of_a_clue) suspects.pop_back();
    }
  }

  Evidence& evidence_;
  Sides<format::ContextId> contexts_;
  std::span<WatchedClue> clues_;
};

}  // namespace

std::vector<Clue> find_clues(Evidence& evidence, const Blame& blame) {
  if (!blame.call || blame.call->change > Change::changed) return {};
  evidence.rewind_to(evidence.landmarks.back());
  const auto good = DrawCatcher(evidence.players.good, {blame.call->good, blame.index}).run();
  const auto bad = DrawCatcher(evidence.players.bad, {blame.call->bad, blame.index}).run();
  if (!good || !bad) return {};
  std::vector<WatchedClue> watched = DrawComparer(*good, *bad, evidence.names).run();
  SuspectFinder(evidence, {good->context_id, bad->context_id},
                std::span(watched).first(std::min(watched.size(), most_clues_watched)))
      .run(*blame.call);
  std::vector<Clue> clues;
  clues.reserve(watched.size());
  for (WatchedClue& each : watched) clues.push_back(std::move(each.clue));
  return clues;
}

}  // namespace glreel::replay
