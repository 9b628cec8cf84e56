// About the framebuffer: its buffers, the maps that are laid over it, and one pixel's history.
#include <bit>
#include <nlohmann/json.hpp>

#include "cli/viewer/answers.h"
#include "replay/pixel/history.h"
#include "replay/thumbnail.h"

namespace glreel::viewer {
namespace {

constexpr int frame_thumbnail_width = 192, frame_thumbnail_height = 112;

bool is_there(const std::shared_ptr<const raster::Image>& image) {
  return image && !image->texels.empty();
}

replay::Snapshot start_of_frame(const Question& question) {
  ViewedTrace& trace = question.trace();
  const std::uint64_t frame = replay::number(trace.index().frame_of(question.call()));
  if (frame == 0) return {};
  return trace.moment_at(trace.index().frames[frame - 1].last, question.report)->after;
}

replay::FrameSurvey survey_from(const replay::Snapshot& start, const Question& question) {
  replay::FrameSurvey survey;
  question.trace().with_spare_player([&](replay::Player& player) {
    question.report("Following fragments", 0, 0);
    player.restore(start);
    survey = replay::survey_frame(player, question.call());
  });
  return survey;
}

template <typename Value>
Response map_response(Json json, const replay::FrameSurvey& survey, Value value) {
  raster::Image map(survey.width, survey.height);
  std::ranges::transform(survey.pixels, map.texels.begin(), value);
  return image_response(std::move(json), map);
}

}  // namespace

// A buffer that the framebuffer lacks has no pixels.
Response answer_picture(const Question& question) {
  const std::size_t buffer = question.query.choice("buffer", {"color", "depth", "stencil"});
  const auto moment = question.moment();
  const auto& [color, depth, stencil] = moment->images;
  const auto& image = buffer == 0 ? color : buffer == 1 ? depth : stencil;
  return is_there(image) ? image_response({}, *image) : image_response({}, {});
}

Response answer_thumbnail(const Question& question) {
  const auto picture = question.trace().picture_aside(question.call(), question.report);
  if (!is_there(picture)) return image_response({}, {});
  return image_response({},
                        replay::thumbnail(*picture, frame_thumbnail_width, frame_thumbnail_height));
}

// What the call itself covers: 2 where it wrote, and 1 where all its fragments were rejected.
Response answer_coverage(const Question& question) {
  const auto moment = question.moment();
  if (!question.trace().index().draws.contains(question.call()) ||
      !is_there(moment->images.color)) {
    return image_response({}, {});
  }
  return map_response({}, survey_from(moment->before, question),
                      [](const raster::PixelSurvey& pixel) -> raster::Texel {
                        return pixel.written != 0 ? 2 : pixel.fragments != 0 ? 1 : 0;
                      });
}

// For each pixel, over the frame so far:
//   overdraw: the fragments that were rasterized in 16 bits, and above them those written
//   level: the mipmap level of the last one written, as a float, or -1
//   texture: 0, or one more than the place in "draws" of the last to write
Response answer_overlay(const Question& question) {
  const std::size_t map = question.query.choice("map", {"overdraw", "level", "texture"});
  if (!is_there(question.moment()->images.color)) return image_response({}, {});
  const replay::FrameSurvey survey = survey_from(start_of_frame(question), question);
  if (map == 0) {
    return map_response({}, survey, [](const raster::PixelSurvey& pixel) {
      return std::min(pixel.fragments, 0xFFFFU) | std::min(pixel.written, 0xFFFFU) << 16;
    });
  }
  if (map == 1) {
    return map_response({}, survey, [](const raster::PixelSurvey& pixel) {
      return std::bit_cast<raster::Texel>(pixel.level);
    });
  }
  Json draws = Json::array();
  for (std::size_t at = 0; at < survey.draws.size(); ++at) {
    const auto& texture = survey.textures[at];
    draws.push_back({survey.draws[at].call, texture ? Json(*texture) : Json()});
  }
  return map_response({{"draws", std::move(draws)}}, survey, [](const raster::PixelSurvey& pixel) {
    return static_cast<raster::Texel>(pixel.written != 0 ? pixel.last_written + 1 : 0);
  });
}

Response answer_pixel(const Question& question) {
  const auto coordinate = [&](const char* name) {
    return static_cast<int>(question.query.number(name, raster::max_image_size - 1));
  };
  const replay::Point point{coordinate("x"), coordinate("y")};
  const replay::Snapshot start = start_of_frame(question);
  replay::PixelHistory history;
  question.trace().with_spare_player([&](replay::Player& player) {
    question.report("Following the pixel", 0, 0);
    player.restore(start);
    history = replay::pixel_history(player, point, question.call());
  });
  return json_response(replay::pixel_report(history));
}

}  // namespace glreel::viewer
