#include "replay/call_index.h"

#include <algorithm>
#include <set>
#include <sstream>

#include "format/call_text.h"
#include "format/functions.h"
#include "format/gl_types.h"

namespace glreel::replay {
namespace {

constexpr std::uint64_t calls_between_reports = 1 << 14;
// A seek decodes its chunk from the start, which costs about as much as reading so many calls.
constexpr std::uint64_t calls_worth_a_seek = 20'000;

// Returns the damage that ended it, if any.
template <typename Action>
std::string read_every_call(format::Reader& reader, const OnCallsRead& on_progress, Action action) {
  reader.load_blobs(false);
  try {
    reader.seek(CallNumber{});
    for (std::uint64_t read = 1; const format::Call* call = reader.next(); ++read) {
      action(*call);
      if (read % calls_between_reports == 0 && on_progress) on_progress(read);
    }
  } catch (const format::TraceError& error) {
    return error.what();
  }
  return {};
}

void lower_ascii(std::string& text) {
  for (char& letter : text) letter += letter >= 'A' && letter <= 'Z' ? 'a' - 'A' : 0;
}

bool holds_word(std::string_view text, std::string_view word) {
  if (word.find_first_not_of("0123456789") != word.npos) return text.find(word) != text.npos;
  const auto ends_a_value = [&](std::size_t at) {
    return at >= text.size() || std::string_view(" ,(){}&").find(text[at]) != text.npos;
  };
  for (std::size_t at = text.find(word); at != text.npos; at = text.find(word, at + 1)) {
    if (ends_a_value(at - 1) && ends_a_value(at + word.size())) return true;
  }
  return false;
}

// Tells the calls that GL runs from those that it only compiles.
class ListWatcher {
 public:
  bool is_run(const format::Call& call) {
    if (call.function == format::Function::glEndList) compiling_threads_.erase(call.thread);
    if (call.function == format::Function::glNewList && call.arguments[0].as<GLuint>() != 0 &&
        call.arguments[1].as<GLenum>() == GL_COMPILE) {
      compiling_threads_.insert(call.thread);
    }
    return !compiling_threads_.contains(call.thread);
  }

 private:
  std::set<std::uint32_t> compiling_threads_;
};

}  // namespace

void CallList::append(CallNumber call) {
  if (runs_.empty() || number(call) - runs_.back().call != size_ - runs_.back().row) {
    runs_.push_back({number(call), size_});
  }
  ++size_;
}

CallNumber CallList::operator[](std::uint64_t row) const {
  const Run& run = std::ranges::upper_bound(runs_, row, {}, &Run::row)[-1];
  return CallNumber{run.call + (row - run.row)};
}

std::uint64_t CallList::row_of(CallNumber call) const {
  const auto after = std::ranges::upper_bound(runs_, number(call), {}, &Run::call);
  if (after == runs_.begin()) return 0;
  const std::uint64_t length = (after == runs_.end() ? size_ : after->row) - after[-1].row;
  return after[-1].row + std::min(number(call) - after[-1].call, length);
}

bool CallList::contains(CallNumber call) const {
  const std::uint64_t row = row_of(call);
  return row < size_ && (*this)[row] == call;
}

FrameNumber CallIndex::frame_of(CallNumber call) const {
  return FrameNumber(std::ranges::lower_bound(frames, call, {}, &FrameSpan::last) - frames.begin());
}

CallIndex index_calls(format::Reader& reader, const OnCallsRead& on_progress) {
  CallIndex index;
  ListWatcher lists;
  index.damage = read_every_call(reader, on_progress, [&](const format::Call& call) {
    index.calls.append(call.number);
    if (lists.is_run(call) && format::function_info(call).is_draw) index.draws.append(call.number);
    if (index.frames.size() == index.whole_frames) index.frames.push_back({call.number});
    index.frames.back().last = call.number;
    index.whole_frames += call.ends_frame ? 1 : 0;
  });
  return index;
}

CallList search_calls(format::Reader& reader, std::string_view words, const CallList& among,
                      const OnCallsRead& on_progress) {
  std::string text(words);
  lower_ascii(text);
  std::vector<std::string> wanted;
  std::istringstream stream(text);
  for (std::string word; stream >> word;) wanted.push_back(word);

  CallList found;
  read_every_call(reader, on_progress, [&](const format::Call& call) {
    if (!among.contains(call.number)) return;
    text.clear();
    format::append_call_expression(text, call);
    lower_ascii(text);
    const auto is_there = [&](const std::string& word) { return holds_word(text, word); };
    if (std::ranges::all_of(wanted, is_there)) found.append(call.number);
  });
  return found;
}

void read_rows(format::Reader& reader, const CallList& list, std::uint64_t first,
               std::uint64_t count, const std::function<void(const format::Call&)>& action) {
  reader.load_blobs(false);
  const format::Call* call = nullptr;
  for (std::uint64_t row = first; row < list.size() && row - first < count; ++row) {
    const CallNumber wanted = list[row];
    if (!call || number(wanted) - number(call->number) > calls_worth_a_seek) reader.seek(wanted);
    do {
      call = reader.next();
    } while (call && call->number < wanted);
    if (!call) return;
    action(*call);
  }
}

}  // namespace glreel::replay
