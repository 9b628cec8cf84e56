// Importing files that are written here byte by byte from apitrace's description of its format, and
// exporting to them.
#include <brotli/encode.h>
#include <snappy.h>
#include <zlib.h>
#include <zstd.h>

#include <catch2/catch.hpp>
#include <map>

#include "format/apitrace/export.h"
#include "format/apitrace/import.h"
#include "format/call_text.h"
#include "format/gl_types.h"
#include "format/writer.h"
#include "tests/format/calls.h"
#include "tests/support/files.h"

namespace glreel::test {
namespace raw {
namespace {

using namespace std::string_literals;
using Catch::Contains;
using Lines = std::vector<std::string>;

std::string varint(std::uint64_t number) {
  return number < 0x80 ? std::string(1, static_cast<char>(number))
                       : static_cast<char>(number | 0x80) + varint(number >> 7);
}
std::string text(const std::string& bytes) { return varint(bytes.size()) + bytes; }
std::string number(std::int64_t n) { return n < 0 ? "\x03" + varint(-n) : "\x04" + varint(n); }
std::string real(float x) { return "\x05" + std::string(format::as_text(format::bytes_of(x))); }
std::string blob(const std::string& bytes) { return "\x08" + text(bytes); }
std::string pointer(std::uint64_t address) { return "\x0D" + varint(address); }
std::string null() { return "\0"s; }
std::string array(const Lines& values) {
  std::string bytes = "\x0B" + varint(values.size());
  for (const std::string& value : values) bytes += value;
  return bytes;
}
std::string numbers(std::initializer_list<std::int64_t> list) {
  Lines values;
  for (const std::int64_t each : list) values.push_back(number(each));
  return array(values);
}

std::string snappy_file(const std::string& stream, std::size_t chunk_size = 1 << 20) {
  std::string file = "at", packed;
  for (std::size_t at = 0; at < stream.size(); at += chunk_size) {
    snappy::Compress(&stream[at], std::min(chunk_size, stream.size() - at), &packed);
    file.append(format::as_text(format::bytes_of(static_cast<std::uint32_t>(packed.size()))));
    file += packed;
  }
  return file;
}

class Stream {
 public:
  explicit Stream(int version = 6) : bytes(varint(version)), version_(version) {
    if (version >= 6) bytes += varint(6) + text("process.name") + text("game") + text("");
  }

  int enter(const std::string& name, const Lines& values, const std::string& details = "") {
    bytes += "\0"s + (version_ >= 4 ? varint(thread) : "");
    const auto [id, is_new] = functions_.try_emplace(name, 3 * functions_.size());
    bytes += varint(id->second);
    if (is_new) bytes += text(name) + varint(values.size());
    for (std::size_t i = 0; is_new && i < values.size(); ++i)
      bytes += text("p" + std::to_string(i));
    if (version_ < 4 && thread != 0) bytes += "\x03" + varint(thread);
    for (std::size_t i = 0; i < values.size(); ++i) bytes += "\x01" + varint(i) + values[i];
    bytes += details + "\0"s;
    return calls_++;
  }
  void leave(int call, const std::string& result = "") {
    bytes += "\x01" + varint(call) + (result.empty() ? "" : "\x02" + result) + "\0"s;
  }
  void operator()(const std::string& name, const Lines& values, const std::string& result = "") {
    leave(enter(name, values), result);
  }
  void fake(const std::string& name, const Lines& values) {
    leave(enter(name, values, "\x05\x01"));
  }
  void viewport(int width, int height, bool is_fake = false) {
    const Lines values = {number(0), number(0), number(width), number(height)};
    is_fake ? fake("glViewport", values) : (*this)("glViewport", values);
  }
  void start_glx() { (*this)("glXMakeCurrent", {pointer(1), number(7), pointer(2)}, number(1)); }

  std::string bytes;
  int thread = 0;

 private:
  int version_, calls_ = 0;
  std::map<std::string, std::size_t> functions_;
};

class Imported {
 protected:
  // Each call with its events, on one line.
  Lines imported(const std::string& file) {
    write_file(folder / "x.trace", file);
    ending = format::apitrace::import_trace(folder / "x.trace", folder / "x.reel");
    Lines lines;
    data.clear();
    for (format::Reader reader(folder / "x.reel"); const Call* call = reader.next();) {
      format::append_call_text(lines.emplace_back(), *call);
      if (call->ends_frame) lines.back() += " FRAME";
      for (const format::Event& event : call->events) {
        format::append_event_text(lines.back() += " ", event);
        if (const auto* memory = std::get_if<format::ClientMemory>(&event))
          data.emplace_back(format::as_text(memory->bytes));
        if (const auto* write = std::get_if<format::BufferWrite>(&event))
          data.emplace_back(format::as_text(write->bytes));
      }
    }
    return lines;
  }
  Lines imported(const Stream& stream) { return imported(snappy_file(stream.bytes)); }

  std::string compressed(const std::string& stream, const std::string& method) {
    std::string file(2 * stream.size() + 100, '\0');
    std::size_t size = file.size();
    if (method == "snappy") return snappy_file(stream, 700);
    if (method == "zstd") size = ZSTD_compress(file.data(), size, stream.data(), stream.size(), 1);
    if (method == "brotli") {
      BrotliEncoderCompress(2, 22, BROTLI_MODE_GENERIC, stream.size(),
                            reinterpret_cast<const std::uint8_t*>(stream.data()), &size,
                            reinterpret_cast<std::uint8_t*>(file.data()));
    }
    if (method != "gzip") return file.substr(0, size);
    gzFile gzip = gzopen((folder / "x.gz").c_str(), "wb");
    gzwrite(gzip, stream.data(), stream.size());
    gzclose(gzip);
    return read_file(folder / "x.gz");
  }

  ScratchFolder folder;
  format::apitrace::Ending ending;
  Lines data;
};

TEST_CASE_METHOD(Imported, "Every version of apitrace's format imports") {
  const int version = GENERATE(range(0, 7));
  const std::string linear = text("GL_LINEAR") + number(GL_LINEAR);
  const std::string again = version < 3 ? "\x09\x05" : "\x09\x05" + number(GL_LINEAR);
  const std::string first =
      version < 3 ? again + linear : "\x09\x05\x01" + linear + number(GL_LINEAR);
  const std::string backtrace = "\x04\x02\x09\x01" + text("a.so") + "\x04\x07\0\x09"s;
  Stream gl(version);
  gl("glTexParameterf", {number(GL_TEXTURE_2D), number(GL_TEXTURE_MIN_FILTER), first});
  gl.thread = 2;
  gl.leave(gl.enter("glEnable", {again}, version >= 5 ? backtrace : ""));
  gl("glClear", {"\x0A\x01\x01" + text("COLOR") + varint(0x4000) + varint(0x4100)});
  gl("glVertex3fv", {array({real(0.1F), number(-2), "\x0E\x07" + text("half") + real(0.5F)})});
  gl("glNewThing", {"\x0C\x01" + text("S") + "\x01" + text("m") + "\x0F\x02hi", "\x02"}, null());
  CHECK(imported(gl) ==
        Lines{("0 glTexParameterf(target = GL_TEXTURE_2D, pname = GL_TEXTURE_MIN_FILTER, "
               "param = GL_LINEAR)"),
              "1 @2 glEnable(cap = GL_LINEAR)",
              "2 @2 glClear(mask = GL_DEPTH_BUFFER_BIT | GL_COLOR_BUFFER_BIT)",
              "3 @2 glVertex3fv(v = {0.1, -2, 0.5})",
              "4 @2 glNewThing(p0 = {m = \"hi\"}, p1 = true) = NULL"});
  CHECK_THAT(ending.cut_off + ending.damage, Catch::Equals(""));
}

TEST_CASE_METHOD(Imported, "Each compression imports, whole and cut off") {
  const std::string method = GENERATE("snappy", "gzip", "brotli", "zstd");
  Stream gl;
  std::mt19937 random(1);
  for (int i = 0; i < 300; ++i) {
    std::string noise(1000, '\0');  // Enough for several of zstd's blocks.
    for (char& byte : noise) byte = static_cast<char>(random());
    gl("glCallLists", {number(1000), number(GL_UNSIGNED_BYTE), blob(noise)});
  }
  const std::string file = compressed(gl.bytes, method);
  const Lines whole = imported(file);
  REQUIRE(whole.size() == 300);
  CHECK_THAT(ending.cut_off + ending.damage, Catch::Equals(""));

  const Lines part = imported(file.substr(0, file.size() * 2 / 3));
  REQUIRE(part.size() > 120);
  CHECK(std::equal(part.begin(), part.end() - 1, whole.begin()));
  CHECK_THAT(ending.cut_off, Contains("x.trace is cut off at call"));
}

TEST_CASE_METHOD(Imported, "Calls of several threads come out by number") {
  Stream gl;
  const int slow = gl.enter("glGetError", {});
  gl.thread = 1;
  gl("glFlush", {});
  gl.leave(slow, number(GL_INVALID_ENUM));
  gl.enter("glFinish", {});
  CHECK(imported(gl) == Lines{"0 glGetError() = GL_INVALID_ENUM", "1 @1 glFlush()",
                              "2 @1 glFinish() // unfinished"});
}

TEST_CASE_METHOD(Imported, "GLX calls become events, with the sizes and depths that they reveal") {
  const auto visual = [](bool is_first) {
    return array({"\x0C\x01" + (is_first ? text("XVisualInfo") + "\x01" + text("visualid") : "") +
                  number(33)});
  };
  Stream gl;
  gl("glXChooseVisual", {pointer(1), number(0), numbers({4, 11, 1, 0})}, visual(true));
  gl("glXCreateContext", {pointer(1), visual(false), null(), number(1)}, pointer(2));
  gl.start_glx();
  gl.viewport(20, 10, true);
  gl.viewport(5, 5);
  gl.viewport(8, 30);
  gl("glGetIntegerv", {number(GL_STENCIL_BITS), numbers({0})});
  gl("glFlush", {});
  gl("glClear", {number(GL_COLOR_BUFFER_BIT)});
  gl("glFlush", {});
  const Lines lines = imported(gl);
  CHECK_THAT(lines[1], Contains("CreateContext(context = 1, shares_with = 0)"));
  CHECK_THAT(lines[2], Contains("MakeCurrent(context = 1, draw = 1, read = 1)"));
  CHECK_THAT(lines[3], Contains("width = 20, height = 10, red_bits = 8") &&
                           Contains("alpha_bits = 8, depth_bits = 24, stencil_bits = 8") &&
                           Contains("double_buffered = 0"));
  CHECK_THAT(lines[4], !Contains("Describe"));
  CHECK_THAT(lines[5], Contains("drawable = 1, width = 20, height = 30"));
  CHECK_THAT(lines[6], Contains("stencil_bits = 0"));
  CHECK_THAT(lines[7], !Contains("FRAME"));
  CHECK_THAT(lines[9], Contains("FRAME"));
}

TEST_CASE_METHOD(Imported, "EGL calls become events") {
  Stream gl;
  gl("eglGetConfigAttrib", {pointer(1), pointer(5), number(0x3025), numbers({16})}, number(1));
  gl("eglCreatePbufferSurface", {pointer(1), pointer(5), numbers({0x3057, 9, 0x3056, 4, 0x3038})},
     pointer(6));
  gl("eglCreateContext", {pointer(1), pointer(5), null(), null()}, pointer(7));
  gl("eglCreateContext", {pointer(1), pointer(5), pointer(7), null()}, pointer(8));
  gl("eglMakeCurrent", {pointer(1), pointer(6), pointer(6), pointer(7)}, number(0));
  gl("eglMakeCurrent", {pointer(1), pointer(6), pointer(6), pointer(8)}, number(1));
  gl.viewport(100, 100);
  const Lines lines = imported(gl);
  CHECK_THAT(lines[3], Contains("CreateContext(context = 2, shares_with = 1)"));
  CHECK_THAT(lines[4], !Contains("MakeCurrent(context"));
  CHECK_THAT(lines[5], Contains("width = 9, height = 4") && Contains("depth_bits = 16") &&
                           Contains("off_screen = 1") && Contains("MakeCurrent(context = 2"));
  CHECK_THAT(lines[6], !Contains("Describe"));
}

TEST_CASE_METHOD(Imported, "WGL calls become events") {
  const std::string descriptor = array({"\x0C\x01" + text("PFD") + "\x02" + text("dwFlags") +
                                        text("cAlphaBits") + number(0x25) + number(8)});
  Stream gl;
  gl("wglSetPixelFormat", {pointer(1), number(3), descriptor}, number(1));
  gl("wglCreateContext", {pointer(1)}, pointer(0x10000));
  gl("wglCreateContext", {pointer(1)}, pointer(0x10001));
  gl("wglShareLists", {pointer(0x10000), pointer(0x10001)}, number(1));
  gl("wglMakeCurrent", {pointer(1), pointer(0x10001)}, number(1));
  gl("wglSwapBuffers", {pointer(9)}, number(1));
  const Lines lines = imported(gl);
  CHECK_THAT(lines[3], Contains("CreateContext(context = 3, shares_with = 1)"));
  CHECK_THAT(lines[4], Contains("alpha_bits = 8") && Contains("double_buffered = 1") &&
                           Contains("MakeCurrent(context = 3, draw = 1, read = 1)"));
  CHECK(lines[5] == "5 wglSwapBuffers(p0 = 0x9) = 1 FRAME Swap(drawable = 1)");
  const format::Reader reader(folder / "x.reel");
  for (const format::FunctionUse& use : reader.summary().functions)
    CHECK(use.function->is_supported);
}

TEST_CASE_METHOD(Imported, "Client arrays go with the draws that read them") {
  Stream gl;
  const auto point = [&](const char* function, const char* content) {
    gl.fake(function, {number(3), number(GL_BYTE), number(0), blob(content)});
  };
  gl.start_glx();
  gl("glEnableClientState", {number(GL_VERTEX_ARRAY)});
  gl("glEnableClientState", {number(GL_COLOR_ARRAY)});
  point("glVertexPointer", "xyz");
  point("glColorPointer", "rgb");
  gl("glDrawArrays", {number(GL_POINTS), number(0), number(1)});
  gl("glDisableClientState", {number(GL_COLOR_ARRAY)});
  point("glVertexPointer", "XYZ");
  gl("glMultiDrawElements",
     {number(GL_POINTS), numbers({1}), number(GL_UNSIGNED_BYTE), array({blob("i")}), number(1)});
  imported(gl);
  CHECK(data == Lines{"xyz", "rgb", "i", "XYZ"});
}

TEST_CASE_METHOD(Imported, "A memcpy into a mapping writes to its buffer") {
  Stream gl;
  gl.start_glx();
  for (const int name : {4, 5}) {
    gl("glBindBuffer", {number(GL_ARRAY_BUFFER), number(name)});
    gl("glMapBufferRange", {number(GL_ARRAY_BUFFER), number(100), number(50), number(2)},
       pointer(std::uint64_t{0x1000} * name));
  }
  gl.fake("memcpy", {pointer(0x4008), blob("abc"), number(3)});
  CHECK_THAT(imported(gl).back(), Contains("BufferWrite(buffer = 4, offset = 108"));
  CHECK(data == Lines{"abc"});
}

TEST_CASE_METHOD(Imported, "What cannot be right in a file of apitrace's is named") {
  const auto damage_of = [&](const std::string& value) {
    Stream gl;
    gl("glFlush", {});
    gl("glEnable", {value});
    CHECK(imported(gl) == Lines{"0 glFlush()"});
    return ending.damage;
  };
  CHECK_THAT(damage_of("\x08" + varint(3UL << 30)), Contains("at call 1") && Contains("limit"));
  CHECK_THAT(damage_of("\x0B" + varint(1UL << 40)), Contains("elements in an array"));
  CHECK_THAT(damage_of(std::string(99, '\x0E')), Contains("nested"));
  CHECK_THAT(damage_of("\x55"), Contains("unknown type"));
  CHECK_THROWS_WITH(imported(Stream(7)), Contains("version 7"));
  CHECK_THROWS_WITH(imported("at\xFF\xFF\xFF\x7F"), Contains("64 MiB"));
  CHECK_THROWS_WITH(imported(""), Contains("empty"));
}

TEST_CASE_METHOD(Imported, "Random calls export, and any mutation of that imports or is refused") {
  const unsigned seed = GENERATE(range(1U, 5U));
  format::Writer writer(folder / "random.reel");
  RandomCalls random(seed);
  const format::Event current = format::MakeCurrent{format::ContextId{1}};
  Lines written;
  for (int i = 0; i < 300; ++i) {
    Call call = random.next();
    if (function_info(call).is_window_system) continue;
    for (Value& value : call.arguments) value.bits %= value.data != nullptr ? 9 : 9999;
    call.result.bits %= 9;
    call.thread = 0;
    call.unfinished = false;
    call.events = {&current, 1};
    writer.write(call);
    if (function_info(call).name.starts_with("glUniform"))
      written.emplace_back(function_info(call).name);
  }
  writer.finish();
  format::Reader reader(folder / "random.reel");
  format::apitrace::export_trace(reader, folder / "random.trace");

  Lines read;
  const std::string file = read_file(folder / "random.trace");
  for (const std::string& line : imported(file)) {
    const std::size_t start = line.find(" glUniform") + 1;
    if (start != 0) read.push_back(line.substr(start, line.find('(') - start));
  }
  CHECK(read == written);

  std::string stream;
  REQUIRE(snappy::Uncompress(&file[6], file.size() - 6, &stream));
  std::mt19937 dice(seed);
  for (int round = 0; round < 40; ++round) {
    std::string mutant = stream;
    const std::size_t place = mutant.size() / 2 + dice() % (mutant.size() / 2);
    mutant[place] = static_cast<char>(dice() % 2 == 0 ? dice() : dice() % 16);
    CHECK(imported(snappy_file(mutant)).size() > 100);
  }
}

}  // namespace
}  // namespace raw
}  // namespace glreel::test
