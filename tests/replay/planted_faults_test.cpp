// Plants one fault at a time in the sample traces, among harmless differences, and has bisect
// name it.
#include <catch2/catch.hpp>
#include <filesystem>
#include <map>
#include <random>

#include "format/call_codec.h"
#include "replay/bisect/bisect.h"
#include "replay/hash.h"
#include "tests/replay/builder/trace_builder.h"
#include "tests/support/files.h"

namespace glreel::test {
namespace {

using format::Call;
using format::Value;
using replay::Change;
using Dice = std::mt19937;

// A call that owns its data.
class KeptCall {
 public:
  explicit KeptCall(const Call& call) { format::append_call(call, record_); }

  // The result lasts until the decoder is used again.
  [[nodiscard]] Call get(format::CallDecoder& decoder) const {
    format::ByteReader in(record_);
    Call call;
    REQUIRE(decoder.decode(in, call));
    return call;
  }

 private:
  std::vector<std::byte> record_;
};

struct Fault {
  std::uint64_t site = 0;  // The call that is changed or removed, or before which one is inserted.
  Change change = Change::removed;
  std::optional<KeptCall> call;
};

// By kind.
using Faults = std::map<std::string, std::vector<Fault>>;

// Reads a trace, and thinks up faults that fit its calls.
class FaultFinder {
 public:
  FaultFinder(const std::string& path, Dice& dice) : dice_(dice) {
    format::Reader reader(path);
    while (const Call* call = reader.next()) {
      call_ = call;
      spoil_existing(format::function_info(*call).name);
      // A few of the draws are enough.
      if (call->function == glBegin && ++draws_ % 16 == 1) add_before_draw();
      if (call->function == glBindTexture) target_ = call->arguments[0].as<GLenum>();
    }
  }

  Faults faults;

 private:
  GLenum one_of(std::initializer_list<GLenum> values) {
    return values.begin()[dice_() % values.size()];
  }
  GLenum some_filter() { return one_of({GL_NEAREST, GL_LINEAR}); }
  GLenum some_wrap() { return one_of({GL_CLAMP_TO_BORDER, GL_MIRRORED_REPEAT, GL_CLAMP}); }
  GLenum some_mode() { return one_of({GL_ADD, GL_BLEND, GL_REPLACE}); }

  void change(const char* kind, std::size_t argument, Value value) {
    Call changed = *call_;
    changed.arguments[argument] = value;
    faults[kind].push_back({replay::number(call_->number), Change::changed, KeptCall(changed)});
  }
  void remove(const char* kind) { faults[kind].push_back({replay::number(call_->number)}); }
  void insert(const char* kind, format::Function function,
              std::initializer_list<TraceArgument> arguments, std::uint64_t later = 0) {
    faults[kind].push_back({replay::number(call_->number) + later, Change::inserted,
                            KeptCall(TraceBuilder::make(function, arguments))});
  }

  void spoil_existing(std::string_view name) {
    const auto& arguments = call_->arguments;
    if (name == "glEnable") remove("dropped enable");
    if (name == "glBindTexture") change("wrong bind", 1, {arguments[1].bits % 2 + 1});
    if (name == "glTranslatef" || name == "glRotatef" || name == "glScalef") {
      change("matrix", 0, Value::of(arguments[0].as<float>() + 0.5F));
    }
    if (name == "glTexParameteri" || name == "glTexEnvi")
      spoil_parameter(arguments[1].as<GLenum>());
    if (name.starts_with("glTexImage") || name == "glCopyTexImage2D") remove("missing level");
    if (name.starts_with("glTexImage") || name.starts_with("glTexSubImage")) spoil_texels();
    if (name != "glCopyTexImage2D") return;
    insert("one texel", glTexSubImage2D,
           {GL_TEXTURE_2D, 0, 48 + dice_() % 32, 48 + dice_() % 32, 1, 1, GL_DEPTH_COMPONENT,
            GL_UNSIGNED_INT, Texels{0}},
           1);
  }

  void spoil_parameter(GLenum name) {
    if (name == GL_TEXTURE_MIN_FILTER || name == GL_TEXTURE_MAG_FILTER) {
      change("filter", 2,
             Value::of(call_->arguments[2].bits == GL_NEAREST ? GL_LINEAR : GL_NEAREST));
    }
    if (name == GL_TEXTURE_WRAP_S || name == GL_TEXTURE_WRAP_T) change("wrap", 2, {some_wrap()});
    if (name == GL_TEXTURE_ENV_MODE) change("environment mode", 2, {some_mode()});
  }

  void spoil_texels() {
    const std::size_t last = format::function_info(*call_).parameter_count - 1;
    const Value& pixels = call_->arguments[last];
    for (int round = 0; pixels.data && round < 4; ++round) {
      std::vector<std::byte> bytes(pixels.data, pixels.data + pixels.size);
      bytes[dice_() % (bytes.size() / 4) * 4] ^= std::byte{0x80};
      change("one texel", last, {0, bytes.data(), bytes.size()});
    }
  }

  void add_before_draw() {
    insert("filter", glTexParameteri,
           {target_, one_of({GL_TEXTURE_MIN_FILTER, GL_TEXTURE_MAG_FILTER}), some_filter()});
    insert("wrap", glTexParameteri, {target_, GL_TEXTURE_WRAP_S, some_wrap()});
    insert("wrong bind", glBindTexture, {target_, 77});
    insert("environment mode", glTexEnvi, {GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, some_mode()});
  }

  Dice& dice_;
  const Call* call_ = nullptr;
  GLenum target_ = GL_TEXTURE_2D;
  int draws_ = 0;
};

// Copies a trace with the fault, other texture names, and inserted calls that change no pixel.
class FaultyCopy {
 public:
  FaultyCopy(const std::string& from, const std::string& to, const Fault& fault, Dice& dice)
      : writer_(to) {
    format::Reader reader(from);
    format::CallDecoder decoder;
    while (const Call* call = reader.next()) {
      const std::uint64_t at = replay::number(call->number);
      if (at != fault.site && at != fault.site + 1 && dice() % 3 == 0) add_decoy(*call);
      if (at == fault.site) planted = written_;
      if (at == fault.site && fault.call) write(fault.call->get(decoder));
      if (at != fault.site || fault.change == Change::inserted) write(*call);
    }
    writer_.finish();
  }

  std::uint64_t planted = 0;

 private:
  void add_decoy(const Call& next) {
    if (next.function == glLoadIdentity) write(TraceBuilder::make(glTranslatef, {1, 2, 3}));
    if (next.function == glBegin) write(TraceBuilder::make(glClearStencil, {written_ % 200}));
    if (next.function == glEnable) write(TraceBuilder::make(glDisable, {next.arguments[0].bits}));
  }

  void write(Call call) {
    constexpr GLuint shift = 100;
    GLuint generated = 0;
    if (call.function == glBindTexture && call.arguments[1].bits != 0)
      call.arguments[1].bits += shift;
    if (call.function == glGenTextures) {
      REQUIRE(call.arguments[0].bits == 1);
      generated = format::load<GLuint>(call.arguments[1].data) + shift;
      call.arguments[1].data = reinterpret_cast<const std::byte*>(&generated);
    }
    call.number = format::CallNumber{written_++};
    std::vector<format::Event> events(call.events.begin(), call.events.end());
    std::erase_if(events, [](auto& event) { return get_if<format::Screenshot>(&event); });
    call.events = events;
    writer_.write(call);
  }

  format::Writer writer_;
  std::uint64_t written_ = 0;
};

std::uint64_t hash_at_end_of(replay::Player& player, std::uint64_t frame) {
  REQUIRE(player.run_to({.frame = format::FrameNumber{frame}}));
  return replay::frame_hash(*player.picture());
}

class Sample {
 public:
  explicit Sample(std::string trace) : path(std::move(trace)) {
    replay::Player player(path, 1);
    while (hashes_.size() < player.summary().frames) {
      hashes_.push_back(hash_at_end_of(player, hashes_.size()));
    }
  }

  // Whether the fault can be seen.
  bool check(const Fault& fault, Dice& dice) const {
    const std::string faulty = folder_ / "faulty.reel";
    const std::uint64_t planted = FaultyCopy(path, faulty, fault, dice).planted;
    const std::optional<std::uint64_t> frame = first_changed_frame(faulty);
    if (!frame) return false;
    INFO(replay::change_name(fault.change) << " at call " << fault.site);
    replay::Player good(path, 1), bad(faulty, 1);
    const replay::Bisection found = replay::bisect(good, bad);
    REQUIRE((found.frame && found.draw && found.cause));
    CHECK(replay::number(found.frame->frame) == *frame);
    CHECK(replay::number(found.cause->call.second.call) == planted);
    CHECK(replay::number(found.draw->call.second.call) >= planted);
    CHECK(found.cause->call.change == fault.change);
    CHECK((found.cause->confirmed && found.cause->undone == 1));
    CHECK(found.cause->remaining_pixels == 0);
    return true;
  }

  std::string path;

 private:
  [[nodiscard]] std::optional<std::uint64_t> first_changed_frame(const std::string& other) const {
    replay::Player player(other, 1);
    for (std::uint64_t frame = 0; frame < hashes_.size(); ++frame) {
      if (hash_at_end_of(player, frame) != hashes_[frame]) return frame;
    }
    return std::nullopt;
  }

  ScratchFolder folder_;
  std::vector<std::uint64_t> hashes_;
};

TEST_CASE("bisect names the call of every visible fault that is planted in a sample trace") {
  constexpr int wanted_of_a_kind = 3, most_attempts = 6;
  std::map<std::string, int> visible;
  for (const auto& program : std::filesystem::directory_iterator(source_path("tests/apps"))) {
    if (program.path().extension() != ".cpp") continue;
    const std::string name = program.path().stem();
    std::seed_seq seed(name.begin(), name.end());
    Dice dice(seed);
    const Sample sample(source_path("traces/" + name + ".reel"));
    Faults faults = FaultFinder(sample.path, dice).faults;
    CHECK(faults.size() == 8);
    for (auto& [kind, candidates] : faults) {
      INFO(kind << " in " << name);
      std::ranges::shuffle(candidates, dice);
      candidates.resize(std::min<std::size_t>(candidates.size(), most_attempts));
      int seen = 0;
      for (const Fault& fault : candidates)
        seen += seen < wanted_of_a_kind && sample.check(fault, dice);
      visible[kind] += seen;
    }
  }
  int total = 0;
  for (const auto& [kind, count] : visible) {
    INFO(kind);
    CHECK(count >= 10);
    total += count;
  }
  CHECK(total >= 200);
}

}  // namespace
}  // namespace glreel::test
