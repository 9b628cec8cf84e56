// The API table, sizes of arguments, the encoding of calls, their text, and call sets.
#include <catch2/catch.hpp>

#include "format/argument_size.h"
#include "format/call_set.h"
#include "format/call_text.h"
#include "tests/format/calls.h"
#include "tests/support/files.h"

namespace glreel::test {
namespace {

using namespace format;
using Catch::Contains;

std::uint64_t last_argument_count(const Call& call) {
  return element_count(call, function_info(call).parameters().back()).value();
}

std::string text_of(const Call& call) {
  std::string text;
  append_call_expression(text, call);
  return text;
}

std::vector<int> members(std::string_view text, int limit = 12) {
  const CallSet set = CallSet::parse(text, limit - 1);
  std::vector<int> found;
  for (int i = 0; i < limit; ++i) {
    // Every third call draws, and every fifth ends a frame.
    const Call call = {.function = i % 3 == 0 ? Function::glDrawArrays : Function::glEnable,
                       .number = CallNumber(i),
                       .ends_frame = i % 5 == 0};
    if (set.contains(call)) found.push_back(i);
  }
  return found;
}

TEST_CASE("Every function is found by its name, and an alias is stored like its canonical") {
  for (std::size_t code = 0; code + 1 < function_count; ++code) {
    const FunctionInfo& info = function_info(static_cast<Function>(code));
    const FunctionInfo& target = function_info(info.canonical);
    CAPTURE(info.name);
    REQUIRE((find_function(info.name) == static_cast<Function>(code) &&
             info.parameter_count <= max_arguments && target.canonical == info.canonical &&
             target.parameter_count == info.parameter_count &&
             target.is_supported == info.is_supported));
  }
  CHECK_FALSE(find_function("glNoSuchThing"));
  CHECK(canonical(Function::glActiveTextureARB) == Function::glActiveTexture);
  CHECK(canonical(Function::glBindFramebufferEXT) == Function::glBindFramebuffer);
  CHECK(canonical(Function::glVertexPointerEXT) == Function::glVertexPointerEXT);
}

TEST_CASE("OpenGL 1.5 and the listed extensions are supported, and shaders are not") {
  for (const Function each :
       {Function::glBeginQuery, Function::glLockArraysEXT, Function::glGenerateMipmap,
        Function::glUseProgram, Function::eglSwapBuffers}) {
    CHECK(is_supported(each));
  }
  for (const Function each :
       {Function::glCreateShader, Function::glBindVertexArray, Function::unknown})
    CHECK_FALSE(is_supported(each));
}

TEST_CASE("Every input of a supported function has a known size") {
  for (std::size_t code = 0; code < function_count; ++code) {
    const FunctionInfo& info = function_info(static_cast<Function>(code));
    if (!info.is_supported || info.is_window_system) continue;
    for (const Parameter& parameter : info.parameters()) {
      if (parameter.kind != Kind::address || parameter.is_output) continue;
      CAPTURE(info.name);
      CHECK(parameter.buffer == BufferBinding::array);
    }
  }
}

TEST_CASE("A pointer's length follows from the other arguments") {
  CHECK(last_argument_count(make_call(Function::glLightfv, GL_LIGHT0, GL_SPOT_DIRECTION)) == 3);
  CHECK(last_argument_count(make_call(Function::glLightfv, GL_LIGHT0, GL_SPOT_CUTOFF)) == 1);
  CHECK(last_argument_count(make_call(Function::glGetDoublev, GL_PROJECTION_MATRIX)) == 16);
  CHECK(last_argument_count(make_call(Function::glCallLists, 5, GL_3_BYTES)) == 15);
  CHECK(last_argument_count(make_call(Function::glCallLists, -1, GL_INT)) == 0);
  CHECK(last_argument_count(make_call(Function::glUniformMatrix3fv, 0, 2, 0)) == 18);
  // The last control point is at (3 - 1) * 5 + (4 - 1) * 20, and has 3 values.
  CHECK(last_argument_count(
            make_call(Function::glMap2f, GL_MAP2_VERTEX_3, 0.F, 1.F, 5, 3, 0.F, 1.F, 20, 4)) == 73);
  CHECK(last_argument_count(make_call(Function::glMap1f, GL_MAP2_VERTEX_3, 0.F, 1.F, 5, 3)) == 0);
}

TEST_CASE("Pixels lie where section 3.6.4 puts them") {
  const PixelStore store = {.row_length = 7,
                            .image_height = 5,
                            .skip_pixels = 2,
                            .skip_rows = 1,
                            .skip_images = 3,
                            .alignment = 8};
  const PixelLayout flat = pixel_layout(store, GL_RGB, GL_UNSIGNED_BYTE, 2, 4, 3, 1).value();
  CHECK(flat.row_stride == 24);
  CHECK(flat.start == 24 + 6);
  CHECK(flat.size == 2 * 24 + 12);
  const PixelLayout volume =
      pixel_layout(store, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, 3, 4, 3, 2).value();
  CHECK(volume.start == 3 * 80 + 16 + 4);
  CHECK(volume.size == 80 + 2 * 16 + 8);
  const PixelLayout bitmap =
      pixel_layout({.skip_pixels = 13, .alignment = 1}, GL_COLOR_INDEX, GL_BITMAP, 2, 12, 2, 1)
          .value();
  CHECK((bitmap.start == 1 && bitmap.first_bit == 5 && bitmap.row_stride == 2 && bitmap.size == 5));

  CHECK(pixel_layout(store, GL_RGBA, GL_FLOAT, 2, 0, 9, 1).value().size == 0);
  CHECK_FALSE(pixel_layout(store, GL_RGBA, GL_UNSIGNED_SHORT_5_6_5, 2, 1, 1, 1));
  CHECK_FALSE(pixel_layout(store, GL_RGBA, GL_BITMAP, 2, 1, 1, 1));
  CHECK_FALSE(pixel_layout({}, GL_RGBA, GL_FLOAT, 3, INT32_MAX, INT32_MAX, INT32_MAX));
}

TEST_CASE("A record is its function's number and its scalars") {
  std::vector<std::byte> records;
  append_call(make_call(Function::glVertex3f, 1.F, 2.F, -0.5F), records);
  REQUIRE(records.size() == 14);
  CHECK(load<float>(&records[10]) == -0.5F);
}

TEST_CASE("The quick way to encode a plain call gives the same record") {
  const std::vector<std::byte> data(64, std::byte{7});
  for (std::size_t code = 0; code + 1 < function_count; ++code) {
    Call call = {.function = static_cast<Function>(code), .result = {3}};
    const FunctionInfo& info = function_info(call);
    const PlainShape shape = plain_shape(info);
    if (shape.record_size == 0) continue;
    std::array<std::uint64_t, max_arguments> bits{};
    for (std::size_t i = 0; i < info.parameter_count; ++i) {
      const bool is_scalar = info.parameters()[i].kind == Kind::scalar;
      bits[i] =
          is_scalar ? 0x0102030405060708 * (i + 1) : reinterpret_cast<std::uintptr_t>(data.data());
      call.arguments[i] = is_scalar ? Value{bits[i]} : Value{0, data.data(), shape.array_size};
    }
    std::vector<std::byte> usual, quick(max_plain_record_size);
    append_call(call, usual);
    quick.resize(encode_plain(call.function, shape, bits.data(), 3, quick.data()) - quick.data());
    CAPTURE(info.name);
    REQUIRE((quick == usual && usual.size() == shape.record_size && shape.matches(usual)));
  }
  CHECK(plain_shape(function_info(Function::glVertex3fv)).array_size == 12);
}

TEST_CASE("Any call comes back from its record, and no part of one decodes") {
  RandomCalls random(11);
  CallDecoder decoder;
  for (int i = 0; i < 3000; ++i) {
    const Call call = random.next();
    std::vector<std::byte> record;
    append_call(call, record);
    Call decoded = {.number = call.number, .thread = call.thread};
    ByteReader whole(record), part(Bytes(record).first(i % record.size()));
    REQUIRE((decoder.decode(whole, decoded) && whole.at_end() &&
             spell_out(decoded) == spell_out(call)));
    REQUIRE_FALSE(decoder.decode(part, decoded));
  }
}

TEST_CASE("Calls read as they do in apitrace's dumps") {
  CHECK(text_of(make_call(Function::glBegin, GL_POINTS)) == "glBegin(mode = GL_POINTS)");
  CHECK(text_of(make_call(Function::glBlendFunc, GL_ONE, GL_ZERO)) ==
        "glBlendFunc(sfactor = GL_ONE, dfactor = GL_ZERO)");
  CHECK(text_of(make_call(Function::glClear, GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | 2)) ==
        "glClear(mask = GL_DEPTH_BUFFER_BIT | GL_COLOR_BUFFER_BIT | 0x2)");
  CHECK(text_of(make_call(Function::glEnable, 0xFFFF1)) == "glEnable(cap = 0xffff1)");
  CHECK(
      text_of(make_call(Function::glTexParameterf, GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER,
                        float{GL_LINEAR})) ==
      "glTexParameterf(target = GL_TEXTURE_2D, pname = GL_TEXTURE_MIN_FILTER, param = GL_LINEAR)");
  CHECK(text_of(make_call(Function::glVertex3sv, std::array<GLshort, 3>{-1, 2, 3})) ==
        "glVertex3sv(v = {-1, 2, 3})");
  CHECK(text_of(make_call(Function::glVertex2f, 0.1F, 16777216.F)) ==
        "glVertex2f(x = 0.1, y = 16777216)");
  CHECK(text_of(make_call(Function::glGenTextures, 1, std::array{7U})) ==
        "glGenTextures(n = 1, textures = &7)");
  CHECK_THAT(text_of(make_call(Function::glTexImage1D, GL_TEXTURE_1D, 0, GL_RGB8, 1, 0, GL_RGBA,
                               GL_BYTE, std::array{7U})),
             Contains("internalformat = GL_RGB8,") && Contains("pixels = blob(4)"));
}

TEST_CASE("Text from a trace cannot command a terminal") {
  CHECK(text_of(make_call(Function::glBindAttribLocation, 1, 2,
                          std::string_view("a\x1b[2J\n\"\\\xc2\x9b"))) ==
        R"(glBindAttribLocation(program = 1, index = 2, name = "a\x1b[2J\n\"\\\xc2\x9b"))");
}

TEST_CASE("Sets follow apitrace's syntax") {
  CHECK(members("7") == std::vector{7});
  CHECK(members("10-,2-3") == std::vector{2, 3, 10, 11});
  CHECK(members("*", 3) == std::vector{0, 1, 2});
  CHECK(members("1-9/4") == std::vector{1, 5, 9});
  CHECK(members("*/draw") == std::vector{0, 3, 6, 9});
  CHECK(members("1-/frame") == std::vector{5, 10});
  CHECK(members("0-11/11,3,last") == std::vector{0, 3, 11});
  CHECK(members("9-last") == std::vector{9, 10, 11});
  CHECK(CallSet::parse("30,4-9", {}).first() == 4);
  CHECK(CallSet::parse("4-40,9", {}).last() == 40);
}

TEST_CASE("A set file may be as people save it, and an error gives its place") {
  const ScratchFolder folder;
  write_file(folder / "set", "\xEF\xBB\xBF# the start\r\n1-2\r\n\r\n5 # and 6\r\n");
  CHECK(members("@" + folder / "set" + ",8") == std::vector{1, 2, 5, 8});
  write_file(folder / "set", "1\n2-x\n");
  CHECK_THROWS_WITH(members("@" + folder / "set"), Contains("set, line 2, column 3"));
  CHECK_THROWS_WITH(members("@" + folder / "absent"), Contains("No such file"));
  CHECK_THROWS_WITH(members("5-3"), Contains("ends before it starts"));
  CHECK_THROWS_WITH(members("*/0"), Contains("step"));
  CHECK_THROWS_WITH(members("99999999999999999999"), Contains("too large"));
  CHECK_THROWS_WITH(members(""), Contains("empty"));
  CHECK_THROWS_WITH(CallSet::parse("last", {}), Contains("not known"));
}

TEST_CASE("Any text is refused as a set, or gives one that its own text gives again") {
  constexpr std::array pieces = {"0", "1", "3",    "9",    "-",     "-", "/", ",",
                                 ",", "*", "last", "draw", "frame", " ", "#", "\xff"};
  std::mt19937 random(12);
  int accepted = 0;
  for (int round = 0; round < 5000; ++round) {
    std::string text, error;
    for (unsigned left = 1 + random() % 7; left > 0; --left)
      text += pieces[random() % pieces.size()];
    const auto set = CallSet::try_parse(text, 11, error);
    CAPTURE(text);
    REQUIRE((set ? members(set->text()) == members(text) : !error.empty()));
    accepted += set ? 1 : 0;
  }
  CHECK(accepted > 500);
}

}  // namespace
}  // namespace glreel::test
