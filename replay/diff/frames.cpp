#include "replay/diff/frames.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <map>

#include "replay/png.h"
#include "replay/selection.h"

namespace glreel::replay {
namespace {

std::optional<FrameNumber> frame_if_before(FrameNumber frame, std::uint64_t end) {
  return number(frame) < end ? std::optional(frame) : std::nullopt;
}

class RenderedFrames : public FrameSource {
 public:
  explicit RenderedFrames(Player& player) : player_(player) {}

  [[nodiscard]] std::optional<FrameNumber> next(FrameNumber from) const override {
    return frame_if_before(from, end());
  }
  [[nodiscard]] std::uint64_t end() const override { return player_.summary().frames; }
  Picture picture(FrameNumber frame) override {
    if (!player_.run_to({.frame = frame})) {
      if (player_.damage().empty()) return nullptr;
      throw format::TraceError(player_.damage());
    }
    const Picture picture = player_.picture();
    return picture && !picture->texels.empty() ? picture : nullptr;
  }

 private:
  Player& player_;
};

class RecordedFrames : public FrameSource {
 public:
  explicit RecordedFrames(const std::string& trace) : reader_(trace) {}

  [[nodiscard]] std::optional<FrameNumber> next(FrameNumber from) const override {
    return frame_if_before(from, end());
  }
  [[nodiscard]] std::uint64_t end() const override { return reader_.summary().frames; }
  Picture picture(FrameNumber frame) override {
    std::optional<raster::Image> picture = recorded_picture(reader_, frame);
    return picture ? std::make_shared<raster::Image>(std::move(*picture)) : nullptr;
  }
  [[nodiscard]] bool is_sample() const override { return true; }

 private:
  format::Reader reader_;
};

using FramePaths = std::map<FrameNumber, std::string>;

class PngFrames : public FrameSource {
 public:
  explicit PngFrames(FramePaths paths) : paths_(std::move(paths)) {}

  [[nodiscard]] std::optional<FrameNumber> next(FrameNumber from) const override {
    const auto found = paths_.lower_bound(from);
    return found != paths_.end() ? std::optional(found->first) : std::nullopt;
  }
  [[nodiscard]] std::uint64_t end() const override { return number(paths_.rbegin()->first) + 1; }
  Picture picture(FrameNumber frame) override {
    return std::make_shared<raster::Image>(read_png(paths_.at(frame)));
  }

 private:
  FramePaths paths_;
};

FrameNumber frame_in_name(const std::filesystem::path& path) {
  constexpr std::string_view digits = "0123456789";
  const std::string stem = path.stem();
  const std::size_t end = stem.find_last_of(digits) + 1;
  const std::size_t start = end != 0 ? stem.find_last_not_of(digits, end - 1) + 1 : 0;
  std::uint32_t frame = 0;
  if (std::from_chars(stem.data() + start, stem.data() + end, frame).ec != std::errc()) {
    throw std::runtime_error(fmt::format(
        "{} has no frame number in its name; name it like frame-000039.png", path.string()));
  }
  return FrameNumber{frame};
}

std::optional<FrameNumber> next_in_either(const FrameSource& first, const FrameSource& second,
                                          FrameNumber from) {
  const auto one = first.next(from), other = second.next(from);
  return one && other ? std::min(one, other) : one ? one : other;
}

Picture picture_if_any(FrameSource& source, FrameNumber frame) {
  return source.next(frame) == frame ? source.picture(frame) : nullptr;
}

}  // namespace

std::unique_ptr<FrameSource> rendered_frames(Player& player) {
  return std::make_unique<RenderedFrames>(player);
}

std::unique_ptr<FrameSource> recorded_frames(const std::string& trace) {
  return std::make_unique<RecordedFrames>(trace);
}

std::unique_ptr<FrameSource> folder_frames(const std::string& folder) {
  FramePaths paths;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    const std::filesystem::path& path = entry.path();
    if (path.extension() != ".png" || path.filename().string().starts_with("call-")) continue;
    const auto [other, is_new] = paths.emplace(frame_in_name(path), path);
    if (is_new) continue;
    throw std::runtime_error(fmt::format("{} and {} are both frame {}", other->second,
                                         path.string(), number(other->first)));
  }
  if (paths.empty()) throw std::runtime_error(fmt::format("{} holds no PNG of a frame", folder));
  return std::make_unique<PngFrames>(std::move(paths));
}

std::unique_ptr<FrameSource> png_frame(const std::string& path) {
  return std::make_unique<PngFrames>(FramePaths{{FrameNumber{0}, path}});
}

std::string_view verdict_name(Verdict verdict) {
  constexpr std::string_view names[] = {"same", "tolerated", "different", "only_in_first",
                                        "only_in_second"};
  return names[static_cast<std::size_t>(verdict)];
}

FrameComparison compare_frame(FrameNumber frame, const raster::Image* first,
                              const raster::Image* second, const Tolerance& tolerance) {
  if (!first || !second) return {frame, first ? Verdict::only_in_first : Verdict::only_in_second};
  const PictureDifference difference = compare_pictures(*first, *second, tolerance);
  if (difference.differs) return {frame, Verdict::different, difference};
  return {frame, difference.changed != 0 ? Verdict::tolerated : Verdict::same, difference};
}

std::string comparison_text(const FrameComparison& comparison) {
  if (comparison.verdict == Verdict::only_in_first) return "only in the first";
  if (comparison.verdict == Verdict::only_in_second) return "only in the second";
  return difference_text(comparison.difference);
}

std::uint64_t FrameDiff::count_differing() const {
  return std::ranges::count_if(frames, &FrameComparison::differs);
}

FrameDiff diff_frames(FrameSource& first, FrameSource& second, const Tolerance& tolerance,
                      const std::optional<format::CallSet>& only, const OnFrame& on_frame) {
  FrameDiff diff{tolerance};
  for (auto frame = next_in_either(first, second, FrameNumber{0});
       frame && (!only || number(*frame) <= only->last());
       frame = next_in_either(first, second, FrameNumber{number(*frame) + 1})) {
    if (only && !only->contains(*frame)) continue;
    // A sample is asked first, so that the other side renders no frame in vain.
    Picture one = first.is_sample() ? picture_if_any(first, *frame) : nullptr;
    if (first.is_sample() && !one) continue;
    const Picture other = picture_if_any(second, *frame);
    if (second.is_sample() && !other) continue;
    if (!one) one = picture_if_any(first, *frame);
    if (!one && !other) continue;
    diff.frames.push_back(compare_frame(*frame, one.get(), other.get(), tolerance));
    if (on_frame) on_frame(diff.frames.back(), one.get(), other.get());
  }
  return diff;
}

}  // namespace glreel::replay
