// The questions that the page can ask. Each answer comes from the library function that the command
// line uses, and where that prints JSON, it is the same JSON.
#pragma once

#include "cli/viewer/messages.h"
#include "cli/viewer/viewed_trace.h"

namespace glreel::viewer {

using ViewedTraces = std::vector<std::unique_ptr<ViewedTrace>>;

struct Question {
  const ViewedTraces& traces;
  const Query& query;
  const Report& report;

  // What the parameters "trace" and "call" name.
  [[nodiscard]] ViewedTrace& trace() const;
  [[nodiscard]] CallNumber call() const;
  [[nodiscard]] std::shared_ptr<const replay::Moment> moment() const;
};

// One slice. The JSON gets its "width" and "height".
Response image_response(Json json, const raster::Image& image, int slice = 0);

// trace_answers.cpp
Response answer_traces(const Question& question);
Response answer_checkpoints(const Question& question);
Response answer_calls(const Question& question);
Response answer_lint(const Question& question);
Response answer_state(const Question& question);

// picture_answers.cpp
Response answer_picture(const Question& question);
Response answer_thumbnail(const Question& question);
Response answer_coverage(const Question& question);
Response answer_overlay(const Question& question);
Response answer_pixel(const Question& question);

// texture_answers.cpp
Response answer_textures(const Question& question);
Response answer_gallery(const Question& question);
Response answer_texture(const Question& question);
Response answer_texels(const Question& question);
Response answer_history(const Question& question);

// residency_answers.cpp
Response answer_memory(const Question& question);
Response answer_residency(const Question& question);
Response answer_sweep(const Question& question);

// comparison_answers.cpp
Response answer_heat_map(const Question& question);
Response answer_differences(const Question& question);
Response answer_bisect(const Question& question);

}  // namespace glreel::viewer
