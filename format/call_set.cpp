#include "format/call_set.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <cstdio>
#include <cstring>
#include <stdexcept>

#include "format/api.h"
#include "format/text_decoder.h"

namespace glreel::format {

class CallSet::Parser {
 public:
  Parser(std::string_view text, std::string file, std::optional<std::uint64_t> last,
         std::vector<Range>& ranges, std::string& error)
      : text_(text), file_(std::move(file)), last_(last), ranges_(ranges), error_(error) {}

  bool parse() {
    for (skip_separators(); at_ < text_.size(); skip_separators()) {
      if (!(take("@") ? parse_file() : parse_range())) return false;
      if (!at_separator()) return fail("expected a comma");
    }
    return true;
  }

 private:
  static constexpr std::size_t max_file_size = std::size_t{64} << 20;
  static constexpr std::string_view separators = ", \t\r\n#";

  bool take(std::string_view word) {
    const bool found = text_.substr(at_).starts_with(word);
    if (found) at_ += word.size();
    return found;
  }

  [[nodiscard]] bool at_separator() const {
    return at_ == text_.size() || separators.find(text_[at_]) != std::string_view::npos;
  }

  void skip_separators() {
    while (at_ < text_.size() && at_separator()) {
      at_ = text_[at_] == '#' ? std::min(text_.find('\n', at_), text_.size()) : at_ + 1;
    }
  }

  bool fail(const std::string& problem) {
    const std::string_view before = text_.substr(0, at_);
    const std::string line = std::to_string(std::count(before.begin(), before.end(), '\n') + 1);
    const std::string column = std::to_string(at_ - (before.rfind('\n') + 1) + 1);
    error_ = file_.empty() ? "in the set '" + std::string(text_) + "'" : file_ + ", line " + line;
    error_ += ", column " + column + ": " + problem;
    return false;
  }

  bool parse_number(std::uint64_t& number) {
    if (text_.substr(at_).starts_with("last")) {
      if (!last_) return fail("'last' is not known here; give a number");
      number = *last_;
      return take("last");
    }
    const auto [end, error] =
        std::from_chars(text_.data() + at_, text_.data() + text_.size(), number);
    if (error == std::errc::result_out_of_range) return fail("the number is too large");
    if (error != std::errc())
      return fail("expected a number, as in 7, 10-20, 10-, 0-99/2 or */draw");
    at_ = end - text_.data();
    return true;
  }

  bool parse_bounds(Range& range) {
    if (take("*")) return true;
    if (!parse_number(range.first)) return false;
    if (!take("-")) {
      range.last = range.first;
      return true;
    }
    if (at_separator() || text_[at_] == '/' || take("*")) return true;
    return parse_number(range.last) &&
           (range.first <= range.last || fail("the range ends before it starts"));
  }

  bool parse_filter(Range& range) {
    if (take("draw"))
      range.filter = Filter::draws;
    else if (take("frame"))
      range.filter = Filter::frame_ends;
    return range.filter != Filter::all;
  }

  bool parse_range() {
    Range range;
    if (!parse_filter(range)) {
      if (!parse_bounds(range)) return false;
      if (take("/") && !parse_filter(range)) {
        if (!parse_number(range.step)) return false;
        if (range.step == 0) return fail("the step must be at least 1");
      }
    }
    ranges_.push_back(range);
    return true;
  }

  bool parse_file() {
    if (!file_.empty()) return fail("a set file cannot name another file");
    const std::string path(text_.substr(at_, text_.find(',', at_) - at_));
    std::FILE* file = std::fopen(path.c_str(), "re");
    if (file == nullptr) return fail("cannot open " + path + ": " + std::strerror(errno));
    std::string text;
    std::array<char, 4096> piece{};
    while (text.size() <= max_file_size && std::feof(file) == 0 && std::ferror(file) == 0) {
      text.append(piece.data(), std::fread(piece.data(), 1, piece.size(), file));
    }
    const int error = std::ferror(file) != 0 ? errno : text.size() > max_file_size ? EFBIG : 0;
    std::fclose(file);
    if (error != 0) return fail("cannot read " + path + ": " + std::strerror(error));
    at_ += path.size();
    return Parser(decode_text(text), path, last_, ranges_, error_).parse();
  }

  std::string_view text_;
  std::string file_;
  std::optional<std::uint64_t> last_;
  std::vector<Range>& ranges_;
  std::string& error_;
  std::size_t at_ = 0;
};

std::optional<CallSet> CallSet::try_parse(std::string_view text, std::optional<std::uint64_t> last,
                                          std::string& error) {
  CallSet set;
  if (!Parser(text, {}, last, set.ranges_, error).parse()) return std::nullopt;
  if (set.ranges_.empty()) {
    error = "the set '" + std::string(text) + "' is empty";
    return std::nullopt;
  }
  std::ranges::sort(set.ranges_, {}, &Range::first);
  std::uint64_t reach = 0;
  for (Range& range : set.ranges_) range.reach = reach = std::max(reach, range.last);
  return set;
}

CallSet CallSet::parse(std::string_view text, std::optional<std::uint64_t> last) {
  std::string error;
  auto set = try_parse(text, last, error);
  if (!set) throw std::invalid_argument(error);
  return std::move(*set);
}

bool CallSet::contains(std::uint64_t number, bool is_draw, bool ends_frame) const {
  auto range = std::ranges::upper_bound(ranges_, number, {}, &Range::first);
  while (range != ranges_.begin() && (--range)->reach >= number) {
    const bool passes =
        range->filter == Filter::all || (range->filter == Filter::draws ? is_draw : ends_frame);
    if (passes && number <= range->last && (number - range->first) % range->step == 0) return true;
  }
  return false;
}

bool CallSet::contains(const Call& call) const {
  return contains(static_cast<std::uint64_t>(call.number), function_info(call).is_draw,
                  call.ends_frame);
}

bool CallSet::contains(FrameNumber frame) const {
  return contains(static_cast<std::uint64_t>(frame), true, true);
}

std::string CallSet::text() const {
  std::string text;
  for (const Range& range : ranges_) {
    if (!text.empty()) text += ',';
    text += std::to_string(range.first);
    if (range.last != range.first) text += '-';
    if (range.last != range.first && range.last != unlimited) text += std::to_string(range.last);
    if (range.step != 1) text.append("/").append(std::to_string(range.step));
    if (range.filter != Filter::all) text += range.filter == Filter::draws ? "/draw" : "/frame";
  }
  return text;
}

}  // namespace glreel::format
