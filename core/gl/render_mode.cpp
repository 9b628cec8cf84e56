#include "core/gl/render_mode.h"

#include <algorithm>

namespace glreel::gl {
namespace {

using geometry::WindowVertex;

void add_token(Feedback& feedback, std::size_t token) {
  add_record(feedback, static_cast<float>(token));
}

// Table 5.2.
void feed_back_vertex(Feedback& feedback, const WindowVertex& vertex) {
  const auto add = [&](const Vec4& values, int count) {
    for (int at = 0; at < count; ++at) add_record(feedback, values[at]);
  };
  add(vertex.position, feedback.type == GL_2D ? 2 : feedback.type == GL_4D_COLOR_TEXTURE ? 4 : 3);
  if (feedback.type >= GL_3D_COLOR) add(vertex.color, 4);
  if (feedback.type >= GL_3D_COLOR_TEXTURE) add(vertex.tex_coords[0], 4);
}

class FeedbackSink final : public geometry::PrimitiveSink {
 public:
  explicit FeedbackSink(Feedback& feedback) : feedback_(feedback) {}

  void point(const WindowVertex& vertex) override {
    add_token(feedback_, GL_POINT_TOKEN);
    feed_back_vertex(feedback_, vertex);
  }

  void line(const WindowVertex& from, const WindowVertex& to, bool resets_stipple) override {
    add_token(feedback_, resets_stipple ? GL_LINE_RESET_TOKEN : GL_LINE_TOKEN);
    feed_back_vertex(feedback_, from);
    feed_back_vertex(feedback_, to);
  }

  void polygon(std::span<const WindowVertex> vertices) override {
    add_token(feedback_, GL_POLYGON_TOKEN);
    add_token(feedback_, vertices.size());
    for (const WindowVertex& vertex : vertices) feed_back_vertex(feedback_, vertex);
  }

 private:
  Feedback& feedback_;
};

class SelectionSink final : public geometry::PrimitiveSink {
 public:
  explicit SelectionSink(Selection& selection) : selection_(selection) {}

  void point(const WindowVertex& vertex) override { note_hit(selection_, vertex); }

  void line(const WindowVertex& from, const WindowVertex& to, bool /*resets_stipple*/) override {
    point(from);
    point(to);
  }

  void polygon(std::span<const WindowVertex> vertices) override {
    for (const WindowVertex& vertex : vertices) point(vertex);
  }

 private:
  Selection& selection_;
};

}  // namespace

void divert_primitives(Context& context, const geometry::Batch& batch) {
  if (context.state().render_mode == GL_SELECT) {
    SelectionSink sink(context.state().selection);
    context.pipeline().feed(batch, sink);
  } else {
    FeedbackSink sink(context.state().feedback);
    context.pipeline().feed(batch, sink);
  }
}

void note_hit(Selection& selection, const WindowVertex& vertex) {
  const float depth = clamp01(vertex.position[2]);
  const auto [least, most] = selection.hit_depths.value_or(Two<float>{depth, depth});
  selection.hit_depths = {std::min(least, depth), std::max(most, depth)};
}

void feed_back_pixels(ContextState& state, GLenum token) {
  add_token(state.feedback, token);
  feed_back_vertex(state.feedback, state.attributes.current.raster);
}

}  // namespace glreel::gl
