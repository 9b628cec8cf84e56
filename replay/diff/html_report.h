// Frame comparisons as one HTML page that needs no other file and has no script. All text that it
// is given stays text.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "replay/diff/frames.h"

namespace glreel::replay {

// With &, <, > and quotes as entities, and control characters as U+FFFD.
std::string html_text(std::string_view text);

class HtmlReport {
 public:
  // Frames that differ are shown in pictures until either limit is reached, and listed after that.
  static constexpr std::size_t most_frames_shown = 20;  // In a section.
  static constexpr std::size_t most_picture_bytes = std::size_t{64} << 20;

  explicit HtmlReport(std::string title) : title_(std::move(title)) {}

  // What is added from now on goes under this heading. The names label the two pictures.
  void begin_section(std::string heading, std::string first_name, std::string second_name,
                     const Tolerance& tolerance);
  // Takes the place of the count of frames, and decides whether the section failed.
  void set_outcome(std::string text, bool is_failure);
  void add_note(std::string_view text);
  // What a program printed.
  void add_output(std::string_view text);
  // Either picture may be null. It fits diff_frames' OnFrame.
  void add_frame(const FrameComparison& comparison, const raster::Image* first,
                 const raster::Image* second);

  [[nodiscard]] std::string html() const;
  // The file appears whole or not at all.
  void write(const std::string& path) const;

 private:
  struct Section {
    std::string heading, first_name, second_name;
    Tolerance tolerance;
    std::string outcome;
    std::string notes, figures, rows;  // As HTML.
    std::size_t frames = 0, differing = 0, shown = 0;
    bool failed = false;

    [[nodiscard]] bool has_details() const { return failed || !notes.empty() || !rows.empty(); }
  };

  Section& current();
  static std::string summary_of(const Section& section);
  static std::string body_of(const Section& section);
  [[nodiscard]] std::string contents() const;

  std::string title_;
  std::vector<Section> sections_;
  std::size_t picture_bytes_ = 0;
};

}  // namespace glreel::replay
