#include "replay/pixel/history.h"

#include <fmt/core.h>

#include <stdexcept>

#include "core/gl/framebuffers.h"
#include "core/raster/renderer.h"
#include "core/texture/completeness.h"
#include "format/functions.h"
#include "replay/snapshot.h"

namespace glreel::replay {
namespace {

using raster::PixelValues;

// The colour buffer that becomes a frame's picture.
struct ShownBuffer {
  format::DrawableId drawable{};
  bool is_back = false;
  gl::ObjectId framebuffer{};  // In place of the drawable's, if the frame ends with one bound.
  int width = 0, height = 0;

  bool operator==(const ShownBuffer&) const = default;
  [[nodiscard]] const Shared<raster::Image>& in(const gl::Drawable& window) const {
    return is_back ? window.back : window.front;
  }
};

bool has_picture(Player& player) {
  const auto picture = player.picture();
  return picture && !picture->texels.empty();
}

ShownBuffer find_shown_buffer(Player& player) {
  if (!has_picture(player)) {
    throw std::runtime_error(fmt::format("frame {} has no picture: nothing is current to draw to",
                                         number(player.position().frame)));
  }
  const auto picture = player.picture();
  gl::Device& device = player.device();
  const format::DrawableId swapped = player.position().swapped;
  const bool is_swap = swapped != format::DrawableId::none;
  ShownBuffer shown{.drawable = is_swap ? swapped : device.current_drawable(),
                    .width = picture->width,
                    .height = picture->height};
  const auto back = device.image(shown.drawable, gl::DrawableBuffer::back);
  shown.is_back = back && (is_swap || back == picture);
  if (!shown.is_back && picture != device.image(shown.drawable, gl::DrawableBuffer::front)) {
    shown.framebuffer =
        device.state().contexts.at(device.current_context()).images.draw_framebuffer.id;
  }
  return shown;
}

Goal end_of_next_frame(const Position& position) {
  return {.frame = FrameNumber{number(position.frame) + (position.ends_frame ? 1 : 0)}};
}

// What to watch, and how far.
struct Stretch {
  ShownBuffer shown;
  Goal goal;
};

// Skims up to the call, or else through the frame, and goes back to where the player was. With
// `goes_on`, the stretch takes in the rest of the frame if that ends with the same buffer.
Stretch rehearse(Player& player, std::optional<CallNumber> call, bool goes_on) {
  Snapshot start = player.snapshot();
  const Goal frame_end = end_of_next_frame(start.position);
  Goal goal = call ? Goal{*call} : frame_end;
  player.set_rasterization(false);
  if (!player.run_to(goal)) {
    if (!player.damage().empty()) throw format::TraceError(player.damage());
    throw std::runtime_error(call ? fmt::format("the trace has no call {}", number(*call))
                                  : fmt::format("the trace has no frame {}", number(goal.frame)));
  }
  const ShownBuffer shown = find_shown_buffer(player);
  if (call && goes_on && player.run_to(frame_end) && has_picture(player) &&
      find_shown_buffer(player) == shown) {
    goal = frame_end;
  }
  player.restore(std::move(start));
  return {shown, goal};
}

std::optional<GLuint> first_sampled_texture(const gl::Context& context) {
  for (int unit = 0; unit < gl::texture_units; ++unit) {
    const std::optional<gl::TextureId> id = gl::enabled_texture(context, unit);
    if (id && !texture::why_incomplete(gl::texture_object(context, *id))) return id->ref.name;
  }
  return std::nullopt;
}

FragmentSetup setup_of(const gl::Context& context) {
  const gl::Attributes& attributes = context.attributes();
  FragmentSetup setup{{}, attributes.color, attributes.depth, attributes.stencil};
  for (int unit = 0; unit < gl::texture_units; ++unit) {
    const std::optional<gl::TextureId> id = gl::enabled_texture(context, unit);
    if (!id) continue;
    const texture::TextureObject& object = gl::texture_object(context, *id);
    setup.units.push_back({unit, id->ref, id->kind, object.parameters,
                           attributes.texture.units[unit].environment.mode,
                           texture::why_incomplete(object)});
  }
  return setup;
}

// Where in a run the provoking vertices are (OpenGL 2.1, table 2.12).
struct Provoking {
  std::uint32_t first, step;
};
constexpr Provoking provoking_by_mode[] = {{0, 1}, {1, 2}, {1, 1}, {1, 1}, {2, 3},
                                           {2, 1}, {2, 1}, {3, 4}, {3, 2}, {0, 1U << 30}};

// What is kept of a draw until its fragments are known.
struct ProbedDraw {
  PixelEvent event;
  bool is_shown = false;
  bool is_second_buffer = false;  // Of two, while the probe reports the first one's colours.
  std::vector<geometry::Run> runs;
  std::vector<std::uint32_t> indices;
};

void name_primitive(const ProbedDraw& draw, PixelEvent& event) {
  std::uint32_t primitive = 0;
  for (const geometry::Run& run : draw.runs) {
    const auto consider = [&](std::uint32_t at) {
      const std::uint32_t vertex =
          draw.indices.empty() ? run.first + at : draw.indices[run.first + at];
      if (vertex == event.report.provoking_vertex) event.primitives.push_back(primitive);
      ++primitive;
    };
    event.mode = run.mode;
    const auto [first, step] = provoking_by_mode[static_cast<std::size_t>(run.mode)];
    for (std::uint32_t at = first; at < run.count; at += step) consider(at);
    if (run.mode == geometry::Mode::line_loop) consider(0);
  }
}

bool may_write_without_fragments(format::Function function) {
  using enum format::Function;
  const format::Function name = format::canonical(function);
  return name == glAccum || name == glBlitFramebuffer || name == glDrawPixels ||
         name == glCopyPixels;
}

// Watches a player for one frame.
class FrameProbe : public gl::Observer {
 public:
  FrameProbe(Player& player, const ShownBuffer& shown)
      : player_(player), state_(player.device().state()), shown_(shown) {
    player.device().set_observer(this);
    player.device().renderer().set_probe(&probe_);
  }
  FrameProbe(const FrameProbe&) = delete;
  FrameProbe& operator=(const FrameProbe&) = delete;
  ~FrameProbe() override {
    player_.device().set_observer(nullptr);
    player_.device().renderer().set_probe(nullptr);
  }

 protected:
  [[nodiscard]] const gl::Drawable* window() const {
    const auto found = state_.drawables.find(shown_.drawable);
    return found != state_.drawables.end() ? &found->second : nullptr;
  }

  // Which of the draw's colour buffers is the shown one; 0 also if it only has depth and stencil.
  [[nodiscard]] std::optional<int> shown_plane(const gl::Context& context) const {
    if (gl::bound_framebuffer(context, gl::Access::draw).id != shown_.framebuffer) return {};
    if (shown_.framebuffer != gl::ObjectId::none) return 0;
    if (!window() || context.draw_drawable() != window()) return {};
    const gl::Planes planes = gl::planes_of(context, gl::Access::draw);
    if (!planes.colors[0]) return 0;
    for (int at = 0; at < raster::max_color_buffers; ++at) {
      if (planes.colors[at].image == &shown_.in(*window())) return at;
    }
    return {};
  }

  Player& player_;
  const gl::State& state_;
  ShownBuffer shown_;
  raster::Probe probe_;
  DrawCounter counter_;
};

class Surveyor : public FrameProbe {
 public:
  using FrameProbe::FrameProbe;

  FrameSurvey run(Goal goal) {
    probe_.survey.resize(static_cast<std::size_t>(shown_.width) * shown_.height);
    probe_.survey_width = shown_.width;
    player_.run_to(goal);
    player_.device().finish();
    return {shown_.width, shown_.height, std::move(probe_.survey), std::move(draws_),
            std::move(textures_)};
  }

  void draw(const gl::Cause& cause, const gl::Context& context, const gl::Draw& /*draw*/) override {
    const bool is_shown = shown_plane(context).has_value();
    if (std::exchange(is_on_, is_shown) != is_shown) {
      player_.device().renderer().set_probe(is_shown ? &probe_ : nullptr);
    }
    probe_.draw = draws_.size();
    draws_.push_back(counter_.next(cause.call));
    textures_.push_back(first_sampled_texture(context));
  }

 private:
  std::vector<DrawId> draws_;
  std::vector<std::optional<GLuint>> textures_;
  bool is_on_ = true;
};

class Historian : public FrameProbe {
 public:
  using FrameProbe::FrameProbe;

  PixelHistory run(Point point, Goal goal) {
    history_ = {.point = point, .width = shown_.width, .height = shown_.height};
    probe_.x = point.x;
    probe_.y = history_.window_y();
    if (const auto values = read_window()) account_for(*values, {}, {});
    while (!goal.is_reached_at(player_.position())) {
      const format::Call* call = player_.step();
      if (!call) break;
      if (call->events.empty() || !format::function_info(*call).is_window_system) continue;
      collect();
      if (const auto values = read_window()) {
        account_for(*values, {call->number}, player_.position().function);
      }
    }
    history_.frame = player_.position().frame;
    history_.color = pixel_at(*player_.picture(), point);
    collect();
    account_for({history_.color, latest().depth, latest().stencil}, {player_.position().call},
                player_.position().function);
    return std::move(history_);
  }

  void draw(const gl::Cause& cause, const gl::Context& context, const gl::Draw& draw) override {
    if (draws_.size() == most_draws_waiting || (!draws_.empty() && draws_.back().is_second_buffer))
      collect();
    const std::optional<int> plane = shown_plane(context);
    if (plane && !has_initial_) look(cause, context);
    probe_.draw = draws_.size();
    ProbedDraw& probed = draws_.emplace_back();
    probed.event.draw = counter_.next(cause.call);
    if (!plane) return;
    probed.is_shown = true;
    probed.is_second_buffer = plane == 1;
    probed.event.function = format::function_info(cause.function).name;
    probed.event.list = cause.list;
    if (draw.kind != gl::DrawKind::clear) probed.event.setup = setup_of(context);
    if (!draw.batch) return;
    probed.runs.assign(draw.batch->runs.begin(), draw.batch->runs.end());
    probed.indices.assign(draw.batch->indices.begin(), draw.batch->indices.end());
  }

  void before_command(const gl::Cause& cause, const gl::Context& context,
                      const format::Value* arguments) override {
    after_command(cause, context, arguments);
  }

  void after_command(const gl::Cause& cause, const gl::Context& context,
                     const format::Value* /*arguments*/) override {
    if (may_write_without_fragments(cause.function)) look(cause, context);
  }

 private:
  static constexpr std::size_t most_draws_waiting = 256;

  [[nodiscard]] PixelValues latest() const {
    return history_.events.empty() ? history_.initial : history_.events.back().report.after;
  }

  [[nodiscard]] raster::Texel texel_in(const Shared<raster::Image>& image,
                                       texture::Offset origin = {}) const {
    const int x = probe_.x + origin.x, y = probe_.y + origin.y;
    return image && x < image->width && y < image->height ? image->row(y, origin.z)[x] : 0;
  }

  [[nodiscard]] std::optional<PixelValues> read_window() const {
    if (shown_.framebuffer != gl::ObjectId::none || !window()) return std::nullopt;
    const raster::Texel both = texel_in(window()->depth_stencil);
    const format::DrawableFormat& bits = window()->format;
    return PixelValues{texel_in(shown_.in(*window())),
                       bits.depth_bits != 0 ? both & raster::depth_max : 0,
                       bits.stencil_bits != 0 ? both >> raster::stencil_shift : 0};
  }

  [[nodiscard]] PixelValues read_planes(const gl::Planes& planes) const {
    const auto read = [&](const gl::Plane& plane) {
      return plane ? texel_in(*plane.image, plane.origin) : 0;
    };
    return {read(planes.colors[0]), read(planes.depth) & raster::depth_max,
            read(planes.stencil) >> raster::stencil_shift};
  }

  // Whatever the pixel holds that no fragment explains is put down to this command.
  void look(const gl::Cause& cause, const gl::Context& context) {
    collect();
    std::optional<PixelValues> values = read_window();
    if (!values && shown_plane(context))
      values = read_planes(gl::planes_of(context, gl::Access::draw));
    if (!values) return;
    account_for(*values, {cause.call}, format::function_info(cause.function).name, cause.list);
  }

  void account_for(PixelValues values, DrawId draw, std::string_view function, GLuint list = 0) {
    if (!std::exchange(has_initial_, true)) history_.initial = values;
    if (values == latest()) return;
    history_.events.push_back({.kind = PixelEvent::Kind::write,
                               .draw = draw,
                               .function = std::string(function),
                               .list = list,
                               .report = {.before = latest(), .after = values}});
  }

  // Waits for the renderer, and turns what the probe has seen into events.
  void collect() {
    player_.device().renderer().finish();
    for (raster::FragmentReport& report : probe_.fragments) {
      const ProbedDraw& draw = draws_[report.draw];
      if (!draw.is_shown) continue;
      if (draw.is_second_buffer) {
        report.before.color = latest().color;
        report.after.color = read_window()->color;
      }
      PixelEvent& event = history_.events.emplace_back(draw.event);
      if (report.fate == raster::Fate::cleared) event.kind = PixelEvent::Kind::clear;
      event.report = std::move(report);
      name_primitive(draw, event);
    }
    probe_.fragments.clear();
    draws_.clear();
  }

  PixelHistory history_;
  bool has_initial_ = false;
  std::vector<ProbedDraw> draws_;  // Since the last `collect`. The probe's labels index them.
};

}  // namespace

PixelHistory pixel_history(Player& player, Point point, std::optional<CallNumber> at) {
  const auto [shown, goal] = rehearse(player, at, true);
  if (point.x < 0 || point.y < 0 || point.x >= shown.width || point.y >= shown.height) {
    throw std::runtime_error(fmt::format("pixel {},{} is outside the picture, which is {}x{}",
                                         point.x, point.y, shown.width, shown.height));
  }
  return Historian(player, shown).run(point, goal);
}

FrameSurvey survey_frame(Player& player, std::optional<CallNumber> until) {
  const auto [shown, goal] = rehearse(player, until, false);
  return Surveyor(player, shown).run(goal);
}

std::string_view fate_name(raster::Fate fate) {
  constexpr std::string_view names[] = {"written",     "cleared",    "scissor_test", "stipple",
                                        "no_coverage", "alpha_test", "stencil_test", "depth_test"};
  return names[static_cast<std::size_t>(fate)];
}

std::string mode_text(geometry::Mode mode) {
  return std::string(
      format::enum_name(static_cast<GLenum>(mode), format::find_enum_group("PrimitiveType")));
}

}  // namespace glreel::replay
