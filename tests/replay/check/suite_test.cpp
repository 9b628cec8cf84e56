#include "replay/check/suite.h"

#include <catch2/catch.hpp>
#include <random>

#include "replay/check/document.h"

namespace glreel::replay::checking {
namespace {

using Words = std::vector<std::string>;

const std::string typed_suite = R"(// Settings here hold for every entry.
{
  "version": 1,
  "golden": "pictures", /* Beside the suite. */
  "build": ["make", "-C", "a // b"],
  "forgiving": true,
  "environment": {"HOME": "/nowhere", "LANG": "C"},
  "entries": [
    {"trace": "traces/gears.reel", "frames": [0, "10-20/5"],},  # Commas may trail.
    {"name": "café", "command": ["./game", "$HOME; ls"], "frames": 9, "folder": "/opt",
     "environment": {"LANG": "de"}, "timeout": 5, "tolerance": 2, "limit_gl": false},
  ],
}
)";

void check_typed_suite(const std::string& bytes) {
  const Suite suite = parse_suite(bytes, "ci/suite.json");
  CHECK(suite.golden_folder == "ci/pictures");
  CHECK(suite.build.words == Words{"make", "-C", "a // b"});
  CHECK(suite.build.folder == "ci");
  REQUIRE(suite.entries.size() == 2);
  const Entry &gears = suite.entries[0], &game = suite.entries[1];
  CHECK(gears.name == "gears");
  CHECK(gears.trace == "ci/traces/gears.reel");
  CHECK(gears.frames == "0,10-20/5");
  CHECK(gears.tolerance.error == Tolerance::usual_when_forgiving);
  CHECK(game.name == "café");
  CHECK(game.command.words == Words{"./game", "$HOME; ls"});
  CHECK(game.command.folder == "/opt");
  CHECK(game.command.environment ==
        decltype(Launch::environment){{"HOME", "/nowhere"}, {"LANG", "de"}});
  CHECK(game.command.timeout.count() == 5);
  CHECK((game.frames == "9" && game.tolerance.error == 2 && game.tolerance.forgiving));
  CHECK((game.deterministic && !game.limit_gl));
}

// The suite's only letter outside ASCII is U+00E9.
std::string as_utf16(std::string text, bool big_endian) {
  text.replace(text.find("é"), 2, "\xE9");
  std::string bytes;
  for (const char letter : text)
    bytes += big_endian ? std::string{'\0', letter} : std::string{letter, '\0'};
  return bytes;
}

std::string complaint_about(const std::string& text) {
  try {
    parse_suite(text, "s.json");
    return "none";
  } catch (const DocumentError& error) {
    return error.what();
  }
}

TEST_CASE("A suite reads the same however it was saved") {
  std::string from_windows;
  for (const char letter : typed_suite)
    from_windows += letter == '\n' ? "\r\n" : std::string(1, letter);
  for (const std::string& bytes :
       {typed_suite, "\xEF\xBB\xBF" + typed_suite, from_windows,
        "\xFF\xFE" + as_utf16(from_windows, false), "\xFE\xFF" + as_utf16(typed_suite, true),
        as_utf16(typed_suite, false)}) {
    check_typed_suite(bytes);
  }
}

TEST_CASE("A fault in a suite is named with its line and column") {
  const std::string start = "{\"version\": 1, \"entries\": [\n";
  const std::pair<std::string, std::string> cases[] = {
      {"", "1:1: unexpected end of input"},
      {"{}", R"(1:1: this object needs "version": 1)"},
      {R"({"version": 2, "new": 0})", "1:13: this glreel reads versions up to 1"},
      {R"({"version": 1})", R"(1:1: "entries" is missing)"},
      {start + "]}", "1:27: the suite has no entry"},
      {start + R"(/* é */ {"trace": "a", "frame": 1}]})", R"(2:24: there is no key "frame" here)"},
      {start + R"({"trace": "a", "trace": "b"}]})", R"(2:16: "trace" is there twice)"},
      {start + R"({"trace": "a" "frames": 1}]})", "2:15: unexpected string literal"},
      {start + R"({trace: "a"}]})", "2:2: this is no JSON value"},
      {start + R"({"trace": "a\q"}]})", "2:14: a backslash must be written"},
      {start + "{\"trace\": \"\xE9t\"}]}", "2:13: this is not UTF-8"},
      {start + R"({"command": "make run"}]})", "2:13: a command is a list of words"},
      {start + R"({"command": ["a", 1]}]})", R"(2:19: "command" takes a string)"},
      {start + R"({"name": "a"}]})", R"(2:1: an entry needs either)"},
      {start + R"({"trace": "a", "name": "../b"}]})", R"(2:24: "../b" cannot name a folder)"},
      {start + R"({"trace": "a"}, {"trace": "b/a"}]})", R"(2:17: an earlier entry is called "a")"},
      {start + R"({"trace": "a", "tolerance": 256}]})", R"(2:29: "tolerance" takes a whole)"},
      {start + R"({"trace": "a", "frames": "1-x"}]})", "2:26: "},
      {start + R"({"trace": "a", "frames": "@f"}]})", "2:26: a suite's frames cannot come from"},
      {std::string(1000, '['), "1:33: this is nested too deeply"}};
  for (const auto& [text, expected] : cases)
    CHECK_THAT(complaint_about(text), Catch::StartsWith("s.json:" + expected));
}

TEST_CASE("Any damage to a suite gives a suite or a complaint with a place") {
  const Words pieces{"{",       "}",       "[",          "]",    ",",    ":",
                     "\"",      "\\",      "/*",         "*/",   "//",   "\n",
                     "-1",      "1e999",   "null",       "\xFF", "\xC2", std::string(1, '\0'),
                     "\\u0000", "\\ud800", "\"frames\":"};
  std::mt19937 random(1);
  int accepted = 0;
  for (int round = 0; round < 4000; ++round) {
    std::string text = round % 8 == 0 ? as_utf16(typed_suite, false) : typed_suite;
    for (unsigned edits = 1 + random() % 3; edits != 0; --edits) {
      const std::size_t at = random() % (text.size() + 1), length = random() % 4;
      text.replace(at, round % 50 == 0 ? text.size() : length, pieces[random() % pieces.size()]);
    }
    const std::string complaint = complaint_about(text);
    accepted += complaint == "none" ? 1 : 0;
    if (complaint != "none" && !complaint.starts_with("s.json:")) FAIL(text << complaint);
  }
  CHECK(accepted > 100);
  CHECK(accepted < 3000);
}

TEST_CASE("Comments, spaces and line breaks between any two tokens change nothing") {
  const Words tokens{"{", R"("a/*")", ":", "[", "1", ",", "true",
                     ",", R"("\"#")", ",", "]", ",", "}"};
  const Words blanks{"", " ", "\t", "\r\n", "/* \" ] */", "// \" ,\n", "#}\r", "\xC2\xA0", "/**/"};
  const std::string path = "d.json";
  std::mt19937 random(2);
  for (int round = 0; round < 500; ++round) {
    std::string text;
    for (const std::string& token : tokens) text += blanks[random() % blanks.size()] + token;
    INFO(text);
    const Node root = parse_document(text, path);
    const std::vector<Node>& list = root.at("a/*").elements();
    REQUIRE(
        (list.size() == 3 && list[0].number == 1 && list[1].boolean() && list[2].text == "\"#"));
  }
}

}  // namespace
}  // namespace glreel::replay::checking
