// The exact text form: what is dumped assembles to the same trace, however it was saved.
#include <unistd.h>

#include <catch2/catch.hpp>

#include "format/call_set.h"
#include "format/call_text.h"
#include "format/call_text_cache.h"
#include "format/text/assembler.h"
#include "format/text/exact_writer.h"
#include "format/text/scanner.h"
#include "tests/format/calls.h"
#include "tests/support/files.h"

namespace glreel::test {
namespace texts {
namespace {

using Catch::Contains;
using Lines = std::vector<std::string>;

std::string widened(std::string_view text, int unit_size, bool is_big_endian) {
  std::string wide;
  for (const char letter : text) {
    const std::string zeros(unit_size - 1, '\0');
    wide += is_big_endian ? zeros + letter : letter + zeros;
  }
  return wide;
}

class Assembled {
 protected:
  std::string dump(const std::string& trace, bool has_files = false) {
    format::text::ExactWriter writer(has_files ? std::optional(folder / "x.txt") : std::nullopt);
    std::string text;
    format::Reader reader(trace);
    format::text::ExactWriter::append_properties(text, reader.summary().properties);
    while (const Call* call = reader.next()) writer.append_call(text, *call);
    return text;
  }

  // Returns the dump of the result.
  std::string assemble(const std::string& text) {
    write_file(folder / "x.txt", text);
    format::text::assemble(folder / "x.txt", folder / "x.reel");
    return dump(folder / "x.reel");
  }

  ScratchFolder folder;
};

TEST_CASE_METHOD(Assembled, "Random calls assemble from their dump to the same bits") {
  const unsigned seed = GENERATE(range(1U, 7U));
  const Lines written = write_random_trace(folder / "random.reel", seed, 1000);
  assemble(dump(folder / "random.reel", seed % 2 == 0));
  format::Reader reader(folder / "x.reel");
  Lines read;
  read_all(reader, read);
  REQUIRE(read.size() == written.size());
  for (std::size_t i = 0; i < read.size(); ++i) REQUIRE(read[i] == written[i]);
  CHECK(reader.summary().properties == format::Properties{{"command", "random"}});
}

TEST_CASE("A call's text is the same when it comes from the cache") {
  RandomCalls random(1);
  format::CallTextCache cache;
  const auto check = [&](const Call& call) {
    std::string direct, cached;
    format::append_call_text(direct, call);
    cache.append(cached, call);
    REQUIRE(cached == direct);
  };
  for (int round = 0; round < 5000; ++round) {
    Call call = random.next();
    check(call);
    call.thread ^= 1;
    check(call);
    call.synthetic = !call.synthetic;
    check(call);
    call.unfinished = !call.unfinished;
    check(call);
    call.arguments[0].bits ^= 1;
    check(call);
  }
}

TEST_CASE_METHOD(Assembled, "A mutated text assembles, or the mistake has a place") {
  write_random_trace(folder / "random.reel", 1, 30);
  const std::string text = dump(folder / "random.reel");
  std::mt19937 dice(1);
  int refused = 0;
  for (int round = 0; round < 400; ++round) {
    std::string mutant = text;
    mutant.replace(dice() % text.size(), dice() % 4, text.substr(dice() % text.size(), dice() % 4));
    try {
      const std::string again = assemble(mutant);
      REQUIRE(assemble(again) == again);
    } catch (const format::text::TextError& error) {
      REQUIRE_THAT(error.what(), Contains("x.txt, line ") && Contains(", column "));
      ++refused;
    }
  }
  CHECK((refused > 50 && refused < 390));
}

TEST_CASE_METHOD(Assembled, "Floats, unknown functions and odd data keep every bit") {
  const std::string text = R"(0 glVertex4f(x = -0, y = 1e-45, z = nan(0xffc00001), w = -inf)
1 glDepthRange(n = 0.1, f = 1.7976931348623157e+308)
2 glColor3fv(v = bytes("0102", skip = 4))
declare "odd \"name\""("a b": literal none, "n": scalar int8): address none window_system
7 @3 "odd \"name\""("\x00\n", n = -128) = 0x10 // fake // end of frame
    Swap(drawable = 1)
)";
  CHECK(assemble(text) == text);
}

TEST_CASE_METHOD(Assembled, "Calls can be inserted and deleted, and are written as people would") {
  CHECK(assemble("# A note\n\n4 @1 glFlush() // fake, I think\n"
                 "\tglColor3f( 1, .5f, +2 ); # red\n"
                 "5\xC2\xA0glDrawBuffer(mode=0x405)\n9 glColor3ubv({1, 2, 3,})") ==
        "4 @1 glFlush()\n5 @1 glColor3f(red = 1, green = 0.5, blue = 2)\n"
        "6 glDrawBuffer(buf = GL_BACK)\n9 glColor3ubv(v = {1, 2, 3})\n");
}

TEST_CASE_METHOD(Assembled, "Texts and set files may have any encoding and line end") {
  const auto save = [](int form, const std::string& first, const std::string& second) {
    const std::string crlf = first + "\r\n\r\n" + second + "\r\n";
    const Lines forms = {"\xEF\xBB\xBF" + crlf,
                         first + "\r\r" + second,
                         "\xFF\xFE" + widened(crlf, 2, false),
                         "\xFE\xFF" + widened(crlf, 2, true),
                         widened(crlf, 2, false),
                         std::string("\xFF\xFE\0\0", 4) + widened(crlf, 4, false)};
    return forms[form];
  };
  const int form = GENERATE(range(0, 6));
  CHECK(assemble(save(form, "glFlush() // fake", "glEnd()")) == "0 glFlush() // fake\n1 glEnd()\n");
  CHECK_THROWS_WITH(assemble(save(form, "glFlush()", "glEnd(")), Contains("line 3, column 7"));
  write_file(folder / "set", save(form, "1-3 # some", "7"));
  CHECK(format::CallSet::parse("@" + folder / "set", 9).text() == "1-3,7");
}

TEST_CASE("UTF-16 decodes the same in pieces of any size") {
  const std::string wide("\xFF\xFE\xE9\0\r\0\n\0\x3D\xD8\0\xDE\x3D\xD8!\0", 16);
  for (std::size_t size = 1; size <= wide.size(); ++size) {
    format::TextDecoder decoder;
    std::string text;
    for (std::size_t at = 0; at < wide.size(); at += size)
      decoder.decode(wide.substr(at, size), text);
    decoder.decode({}, text);
    CHECK(text == "\u00E9\n\U0001F600\uFFFD!");
  }
}

TEST_CASE_METHOD(Assembled, "A mistake in a text is named with its place, and nothing is written") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"glEnabel(GL_BLEND)", "column 1: there is no function or event 'glEnabel'"},
      {"glEnable(GL_BLENT)", "column 10: there is no enumerant 'GL_BLENT'"},
      {"glColor3ub(1, 256, 3)", "column 15: '256' is not from 0 to 255"},
      {"glColor3f(0,5, 1, 1)", "column 17: there are too many values"},
      {"glColor3f(1, 1)", "column 15: the value of 'blue' is missing"},
      {"glColor3f(green = 1, red = 1, 1)", "column 11: expected 'red' here"},
      {"glVertex2i(1.5, 2)", "column 12: '1.5' is not a whole number"},
      {"glVertex3fv({1, 2})", "column 13: 'v' needs 3 values"},
      {"glPolygonStipple(blob(128))", "dump --exact"},
      {"glFlush() glFlush()", "column 11: expected the end of the line"},
      {"Swap(drawable = 1)", "column 1: an event belongs under a call"},
      {"// nothing", "no calls"},
  }));
  CHECK_THROWS_WITH(assemble(text), Contains(message));
  CHECK(!file_exists(folder / "x.reel"));
}

TEST_CASE_METHOD(Assembled, "A blob cannot lie outside the text's folder") {
  const ScratchFolder other;
  write_file(other / "private", "p");
  write_file(folder / "own", "o");
  REQUIRE(symlink(other.path().c_str(), (folder / "link").c_str()) == 0);
  const auto load = [&](const std::string& path) {
    return assemble("glPolygonStipple(blob(\"" + path + "\"))");
  };
  CHECK(load("./own") == "0 glPolygonStipple(mask = bytes(\"6f\"))\n");
  const std::string beside = ".." + other.path().substr(other.path().rfind('/'));
  for (const std::string& path : Lines{other / "private", beside + "/private", "link/private"})
    CHECK_THROWS_WITH(load(path), Contains("is not a path inside the text's folder"));
  CHECK_THROWS_WITH(load("gone"), Contains("column 23") && Contains("No such file"));
}

}  // namespace
}  // namespace texts
}  // namespace glreel::test
