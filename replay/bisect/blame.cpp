#include "replay/bisect/blame.h"

#include <algorithm>

#include "replay/pixel/history.h"

namespace glreel::replay {
namespace {

// A draw's place in the order that both traces share: its call's in Evidence::draws, and its index.
using Moment = std::pair<std::size_t, std::uint32_t>;

class Timeline {
 public:
  Timeline(const std::vector<Edit>& draws, CallNumber Edit::*side, Change absent) {
    for (std::size_t at = 0; at < draws.size(); ++at) {
      if (draws[at].change != absent) places_[draws[at].*side] = at;
    }
  }

  // A call that is no draw counts as the draw before it.
  [[nodiscard]] Moment moment_of(DrawId draw) const {
    const auto after = places_.upper_bound(draw.call);
    return {after != places_.begin() ? std::prev(after)->second : 0, draw.index};
  }

 private:
  std::map<CallNumber, std::size_t> places_;
};

// When each pixel is last written.
std::vector<Moment> finishing_moments(Player& player, const Timeline& timeline) {
  const FrameSurvey survey = survey_frame(player);
  std::vector<Moment> of_draws, of_pixels;
  for (const DrawId& draw : survey.draws) of_draws.push_back(timeline.moment_of(draw));
  of_pixels.reserve(survey.pixels.size());
  for (const raster::PixelSurvey& pixel : survey.pixels) {
    of_pixels.push_back(pixel.written != 0 ? of_draws[pixel.last_written] : Moment{});
  }
  return of_pixels;
}

// Among those that are finished by the same draw, the one with the largest error.
Point earliest_wrong_pixel(Evidence& evidence, const raster::Image& bad_picture,
                           const Sides<Timeline>& timelines) {
  evidence.rewind_to(evidence.landmarks.back());
  const std::vector<Moment> good = finishing_moments(evidence.players.good, timelines.good);
  const std::vector<Moment> bad = finishing_moments(evidence.players.bad, timelines.bad);
  std::optional<std::tuple<Moment, int, int>> best;
  for (int at = 0; at < std::ssize(bad_picture.texels); ++at) {
    const int error = color_error(evidence.good_picture->texels[at], bad_picture.texels[at]);
    if (error <= evidence.tolerance) continue;
    const std::tuple rank{std::max(good[at], bad[at]), -error, at};
    if (!best || rank < best) best = rank;
  }
  const int at = get<2>(best.value());
  return {at % bad_picture.width, bad_picture.height - 1 - at / bad_picture.width};
}

using Events = std::vector<const PixelEvent*>;

// Whether the colour that was there before no longer matters.
bool covers(const Events& events) {
  return std::ranges::any_of(events, [](const PixelEvent* event) {
    const gl::ColorGroup& color = event->setup.color;
    return event->report.after.color != event->report.before.color && !color.blend &&
           !color.color_logic_op && color.write_mask == gl::ColorGroup{}.write_mask;
  });
}

// The same fragments came, and the depth or stencil test treated them differently.
bool only_tests_differ(const Sides<Events>& events) {
  const auto depth = [](const PixelEvent* event) { return event->report.depth; };
  const auto fate = [](const PixelEvent* event) { return event->report.fate; };
  return std::ranges::equal(events.good, events.bad, {}, depth, depth) &&
         !std::ranges::equal(events.good, events.bad, {}, fate, fate);
}

// The step from which on the colour is wrong for good. If that only shows an earlier difference in
// depth or stencil, the step that made that one.
std::optional<Moment> spoiling_moment(const std::map<Moment, Sides<Events>>& steps,
                                      Sides<raster::PixelValues> values, int tolerance) {
  const auto is_wrong = [&] {
    return color_error(values.good.color, values.bad.color) > tolerance;
  };
  const auto is_wrong_beneath = [&] {
    return values.good.depth != values.bad.depth || values.good.stencil != values.bad.stencil;
  };
  std::optional<Moment> spoiler, spoiler_beneath;
  for (const auto& [moment, events] : steps) {
    const bool was_wrong = is_wrong(), was_wrong_beneath = is_wrong_beneath();
    if (!events.good.empty()) values.good = events.good.back()->report.after;
    if (!events.bad.empty()) values.bad = events.bad.back()->report.after;
    if (is_wrong() && (!was_wrong || (covers(events.good) && covers(events.bad)))) {
      spoiler = spoiler_beneath && only_tests_differ(events) ? *spoiler_beneath : moment;
    }
    if (!is_wrong_beneath()) spoiler_beneath.reset();
    if (is_wrong_beneath() && !was_wrong_beneath) spoiler_beneath = moment;
  }
  return spoiler;
}

}  // namespace

Blame blame_draw(Evidence& evidence, const raster::Image& bad_picture) {
  const Sides<Timeline> timelines{{evidence.draws, &Edit::good, Change::inserted},
                                  {evidence.draws, &Edit::bad, Change::removed}};
  Blame blame{earliest_wrong_pixel(evidence, bad_picture, timelines)};
  evidence.rewind_to(evidence.landmarks.back());
  const PixelHistory good = pixel_history(evidence.players.good, blame.pixel);
  const PixelHistory bad = pixel_history(evidence.players.bad, blame.pixel);
  blame.is_inherited = good.initial != bad.initial;

  std::map<Moment, Sides<Events>> steps;
  for (const PixelEvent& event : good.events) {
    steps[timelines.good.moment_of(event.draw)].good.push_back(&event);
  }
  for (const PixelEvent& event : bad.events) {
    steps[timelines.bad.moment_of(event.draw)].bad.push_back(&event);
  }
  const auto moment = spoiling_moment(steps, {good.initial, bad.initial}, evidence.tolerance);
  if (!moment || evidence.draws.empty()) return blame;
  const Sides<Events>& events = steps[*moment];
  blame.call = evidence.draws[moment->first];
  blame.index = moment->second;
  blame.list = (events.bad.empty() ? events.good : events.bad).front()->list;
  if (events.bad.empty()) {
    blame.list = evidence.names.in_second({format::ObjectKind::list, blame.list}).value_or(0);
  }
  return blame;
}

}  // namespace glreel::replay
