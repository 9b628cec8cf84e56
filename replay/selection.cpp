#include "replay/selection.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <stdexcept>

namespace glreel::replay {
namespace {

format::CallSet parse_members(std::string_view text, std::string_view noun, bool any,
                              std::uint64_t last) {
  format::CallSet set = format::CallSet::parse(text, last);
  if (!any) throw std::invalid_argument(fmt::format("the trace has no whole {}", noun));
  if (set.first() > last) {
    throw std::invalid_argument(
        fmt::format("there is no {0} {1}: the trace's last {0} is {2}", noun, set.first(), last));
  }
  return set;
}

raster::Image picture_of(const format::Screenshot& shot, const std::string& path, CallNumber call) {
  const std::uint64_t bytes = std::uint64_t{shot.width} * shot.height * sizeof(raster::Texel);
  if (std::max(shot.width, shot.height) > raster::max_image_size || bytes == 0 ||
      bytes != shot.pixels.size()) {
    throw format::TraceError(fmt::format("{}: call {} has a screenshot of {}x{} in {} bytes", path,
                                         number(call), shot.width, shot.height,
                                         shot.pixels.size()));
  }
  raster::Image image(static_cast<int>(shot.width), static_cast<int>(shot.height));
  std::memcpy(image.texels.data(), shot.pixels.data(), bytes);
  return image;
}

}  // namespace

format::CallSet parse_frames(std::string_view text, const format::Summary& summary) {
  const bool any = summary.frames != 0;
  return parse_members(text, "frame", any, any ? summary.frames - 1 : 0);
}

format::CallSet parse_calls(std::string_view text, const format::Summary& summary) {
  return parse_members(text, "call", summary.calls != 0, number(summary.last_call));
}

std::optional<FrameNumber> next_frame(const format::CallSet& frames, FrameNumber from,
                                      const format::Summary& summary) {
  for (std::uint64_t frame = std::max(number(from), frames.first());
       frame < summary.frames && frame <= frames.last(); ++frame) {
    if (frames.contains(FrameNumber{frame})) return FrameNumber{frame};
  }
  return std::nullopt;
}

SelectedCalls::SelectedCalls(const std::string& path, format::CallSet calls)
    : reader_(path), calls_(std::move(calls)) {
  reader_.load_blobs(false);
  reader_.seek(CallNumber{calls_.first()});
}

std::optional<CallNumber> SelectedCalls::next() {
  while (const format::Call* call = reader_.next()) {
    if (number(call->number) > calls_.last()) break;
    if (calls_.contains(*call)) return call->number;
  }
  return std::nullopt;
}

std::optional<raster::Image> recorded_picture(format::Reader& reader, FrameNumber frame) {
  if (frame <= reader.frame() || number(frame) > number(reader.frame()) + 1) reader.seek(frame);
  const format::Call* call = reader.next();
  while (call && !(call->ends_frame && reader.frame() == frame)) call = reader.next();
  if (!call) return std::nullopt;
  for (const format::Event& event : call->events) {
    if (const auto* shot = std::get_if<format::Screenshot>(&event)) {
      return picture_of(*shot, reader.path(), call->number);
    }
  }
  return std::nullopt;
}

}  // namespace glreel::replay
