#include "replay/diff/html_report.h"

#include <fmt/core.h>

#include <algorithm>

#include "format/output_file.h"
#include "replay/png.h"

namespace glreel::replay {
namespace {

constexpr std::string_view page_head = R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>
:root { color-scheme: light dark; }
body { font: 15px/1.45 system-ui, sans-serif; margin: 2em auto; max-width: 110em; padding: 0 2em; }
h1, h2, figcaption { overflow-wrap: anywhere; }
h2 { border-top: 1px solid #8886; margin-top: 1.5em; padding-top: 0.8em; }
h3 { margin-bottom: 0; }
table { border-collapse: collapse; margin: 1em 0; }
td, th { border-bottom: 1px solid #8884; padding: 0.2em 1.5em 0.2em 0; text-align: left; }
pre { background: #8882; overflow-x: auto; padding: 0.6em 0.8em; }
label { margin: 0 1em 0 0.3em; }
.pictures { display: grid; gap: 0.8em; grid-template-columns: repeat(3, minmax(0, 1fr)); }
figure { background: Canvas; margin: 0; }
img { display: block; max-width: 100%; }
img.close { image-rendering: pixelated; margin-top: 0.4em; width: 256px; }
.failed { color: #d33; }
.passed { color: #184; }
@media (prefers-color-scheme: dark) { .failed { color: #f77; } .passed { color: #5c8; } }
#flicker:checked ~ .pictures { display: flex; flex-wrap: wrap; overflow-x: auto; }
#flicker:checked ~ .pictures img { max-width: none; }
.pair { display: contents; }
#flicker:checked ~ .pictures .pair { display: grid; }
#flicker:checked ~ .pictures .pair figure { grid-area: 1 / 1; }
#flicker:checked ~ .pictures .pair figure + figure { animation: flicker 1.4s step-end infinite; }
@keyframes flicker { 50% { visibility: hidden; } }
</style>
)";

// The style sheet does the switching, since the page has no script.
constexpr std::string_view layout_switch =
    R"(<input type="radio" name="layout" id="beside" checked><label for="beside">Side by side</label>
<input type="radio" name="layout" id="flicker"><label for="flicker">Flicker, at full size</label>
)";

std::string base64(std::string_view bytes) {
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    const std::size_t count = std::min<std::size_t>(3, bytes.size() - at);
    std::uint32_t bits = 0;
    for (std::size_t byte = 0; byte < count; ++byte) {
      bits |= static_cast<unsigned char>(bytes[at + byte]) << (16 - 8 * byte);
    }
    for (std::size_t digit = 0; digit < 4; ++digit) {
      text += digit <= count ? digits[bits >> (18 - 6 * digit) & 63] : '=';
    }
  }
  return text;
}

std::string image_element(const raster::Image& image, std::string_view attributes) {
  return fmt::format("<img {} src=\"data:image/png;base64,{}\">", attributes,
                     base64(encode_png(image, Channels::rgb)));
}

raster::Image close_up(const raster::Image& image, Point center) {
  raster::Image part(std::min(image.width, 32), std::min(image.height, 20));
  const int left = std::clamp(center.x - part.width / 2, 0, image.width - part.width);
  const int bottom =
      std::clamp(image.height - 1 - center.y - part.height / 2, 0, image.height - part.height);
  for (int y = 0; y < part.height; ++y) {
    std::copy_n(image.row(bottom + y) + left, part.width, part.row(y));
  }
  return part;
}

std::string figure_element(const raster::Image* image, std::string_view caption,
                           std::optional<Point> worst) {
  std::string html = fmt::format("<figure><figcaption>{}</figcaption>", html_text(caption));
  if (!image || image->texels.empty()) return html + "no picture</figure>\n";
  html += image_element(*image, fmt::format("alt=\"{}\"", html_text(caption)));
  if (worst) html += image_element(close_up(*image, *worst), "class=\"close\" alt=\"close-up\"");
  return html + "</figure>\n";
}

std::string tolerance_text(const Tolerance& tolerance) {
  if (tolerance.error == 0 && !tolerance.forgiving && tolerance.pixels == 0) return "exactly";
  return fmt::format(
      "with a tolerance of {}{}{}", tolerance.error, tolerance.forgiving ? ", forgiving edges" : "",
      tolerance.pixels != 0 ? fmt::format(", allowing {} wrong pixels", tolerance.pixels) : "");
}

}  // namespace

std::string html_text(std::string_view text) {
  std::string html;
  for (const char byte : text) {
    switch (byte) {
      case '&': html += "&amp;"; break;
      case '<': html += "&lt;"; break;
      case '>': html += "&gt;"; break;
      case '"': html += "&quot;"; break;
      case '\'': html += "&#39;"; break;
      default:
        const bool is_control = static_cast<unsigned char>(byte) < ' ' && byte != '\n';
        html += is_control ? std::string_view("&#xFFFD;") : std::string_view(&byte, 1);
    }
  }
  return html;
}

void HtmlReport::begin_section(std::string heading, std::string first_name, std::string second_name,
                               const Tolerance& tolerance) {
  sections_.push_back(
      {std::move(heading), std::move(first_name), std::move(second_name), tolerance});
}

HtmlReport::Section& HtmlReport::current() {
  if (sections_.empty()) begin_section("Frames", "first", "second", {});
  return sections_.back();
}

void HtmlReport::set_outcome(std::string text, bool is_failure) {
  current().outcome = std::move(text);
  current().failed = is_failure;
}

void HtmlReport::add_note(std::string_view text) {
  current().notes += fmt::format("<p>{}</p>\n", html_text(text));
}

void HtmlReport::add_output(std::string_view text) {
  current().notes += fmt::format("<pre>{}</pre>\n", html_text(text));
}

void HtmlReport::add_frame(const FrameComparison& comparison, const raster::Image* first,
                           const raster::Image* second) {
  Section& section = current();
  ++section.frames;
  if (comparison.verdict == Verdict::same) return;
  const std::string text = html_text(comparison_text(comparison));
  section.rows += fmt::format("<tr><td>{}<td class=\"{}\">{}\n", number(comparison.frame),
                              comparison.differs() ? "failed" : "passed", text);
  if (!comparison.differs()) return;
  ++section.differing;
  if (section.outcome.empty()) section.failed = true;
  if (section.shown == most_frames_shown || picture_bytes_ >= most_picture_bytes) return;
  ++section.shown;

  std::optional<Point> worst;
  if (first && second && comparison.difference.has_one_size()) worst = comparison.difference.worst;
  std::string html = fmt::format(
      "<h3>Frame {}</h3>\n<p>{}.{}</p>\n<div class=\"pictures\">\n", number(comparison.frame), text,
      worst ? fmt::format(" The close-ups show the largest error, at {},{}.", worst->x, worst->y)
            : "");
  html += "<div class=\"pair\">\n" + figure_element(first, section.first_name, worst) +
          figure_element(second, section.second_name, worst) + "</div>\n";
  if (worst) {
    const raster::Image map = heat_map(*first, *second, section.tolerance);
    html += figure_element(&map, "errors: red small, white large, blue tolerated", worst);
  }
  picture_bytes_ += html.size();
  section.figures += html + "</div>\n";
}

std::string HtmlReport::summary_of(const Section& section) {
  std::string text = html_text(section.outcome);
  if (text.empty()) {
    text = fmt::format("Frames that differ: {} of {}", section.differing, section.frames);
  }
  return fmt::format("<span class=\"{}\">{}</span>", section.failed ? "failed" : "passed", text);
}

std::string HtmlReport::body_of(const Section& section) {
  std::string body = "<p>" + summary_of(section);
  if (section.frames != 0) body += ", compared " + tolerance_text(section.tolerance);
  body += "</p>\n" + section.notes;
  if (!section.rows.empty()) {
    body += fmt::format(
        "<details{}><summary>All frames that are not identical</summary>\n"
        "<table><tr><th>Frame<th>Difference\n{}</table></details>\n",
        section.figures.empty() ? " open" : "", section.rows);
  }
  body += section.figures;
  if (section.shown < section.differing) {
    body += fmt::format("<p>Only {} of the {} frames that differ are shown.</p>\n", section.shown,
                        section.differing);
  }
  return body;
}

std::string HtmlReport::contents() const {
  const auto failures = std::ranges::count_if(sections_, &Section::failed);
  std::string table = fmt::format("<p class=\"{}\">{} of {} passed.</p>\n<table>\n",
                                  failures != 0 ? "failed" : "passed",
                                  std::ssize(sections_) - failures, sections_.size());
  for (const bool failed : {true, false}) {
    for (std::size_t at = 0; at < sections_.size(); ++at) {
      const Section& section = sections_[at];
      if (section.failed != failed) continue;
      std::string name = html_text(section.heading);
      if (section.has_details()) name = fmt::format("<a href=\"#section-{}\">{}</a>", at, name);
      table += fmt::format("<tr><td>{}<td>{}\n", name, summary_of(section));
    }
  }
  return table + "</table>\n";
}

std::string HtmlReport::html() const {
  std::string page = fmt::format("{0}<title>{1}</title></head><body>\n<h1>{1}</h1>\n", page_head,
                                 html_text(title_));
  const bool has_contents = sections_.size() > 1;
  if (has_contents) page += contents();
  if (picture_bytes_ != 0) page += layout_switch;
  for (std::size_t at = 0; at < sections_.size(); ++at) {
    const Section& section = sections_[at];
    if (has_contents && !section.has_details()) continue;
    page += fmt::format("<h2 id=\"section-{}\">{}</h2>\n{}", at, html_text(section.heading),
                        body_of(section));
  }
  return page + "</body></html>\n";
}

void HtmlReport::write(const std::string& path) const {
  format::OutputFile file(path);
  file.write(html());
  file.commit();
}

}  // namespace glreel::replay
