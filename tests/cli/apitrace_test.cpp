// import, export, dump and assemble as users run them, with apitrace itself on the other side.
#include <catch2/catch.hpp>
#include <filesystem>

#include "format/apitrace/compression.h"
#include "format/chunk.h"
#include "replay/diff/pictures.h"
#include "replay/png.h"
#include "tests/replay/builder/trace_builder.h"
#include "tests/support/files.h"
#include "tests/support/process.h"

namespace glreel::test {
namespace conversions {
namespace {

using Catch::Contains;
using Picture = raster::Image;

class BesideApitrace {
 protected:
  Outcome attempt(const Words& command) {
    return run(command, {{{"XDG_CACHE_HOME", folder.path()}}, folder.path()});
  }
  std::string succeed(const Words& command) {
    const Outcome outcome = attempt(command);
    INFO(command[0] << " " << command[1] << ": " << outcome.err);
    REQUIRE(outcome.status == 0);
    return outcome.out;
  }
  std::string glreel(Words arguments) {
    arguments.insert(arguments.begin(), glreel_path());
    return succeed(arguments);
  }

  // The last picture in a folder, which is then removed.
  Picture take_picture(const char* name) {
    std::string last;
    for (const auto& entry : std::filesystem::directory_iterator(folder / name))
      last = std::max<std::string>(last, entry.path());
    Picture picture = replay::read_png(last);
    std::filesystem::remove_all(folder / name);
    return picture;
  }
  Picture retraced(const char* trace) {
    need_display();
    succeed({"glretrace", "-s", "theirs/", trace});
    return take_picture("theirs");
  }
  Picture replayed(const char* trace) {
    glreel({"replay", trace, "--frames", "last", "-o", "ours"});
    return take_picture("ours");
  }

  static void check_alike(const Picture& reference, const Picture& picture) {
    const std::size_t drawn =
        reference.texels.size() - std::ranges::count(reference.texels, reference.texels.back());
    CHECK(drawn > reference.texels.size() / 20);
    CHECK(replay::compare_pictures(reference, picture, {.error = 8, .forgiving = true}).pixels <=
          drawn / 100);
  }

  ScratchFolder folder;
};

TEST_CASE_METHOD(BesideApitrace, "sample programs look the same through apitrace, both ways") {
  const std::string name = GENERATE("courtyard", "cube_map", "multitexture", "shadow_map",
                                    "sprites", "sub_image", "texture_3d");
  INFO(name);
  need_display();
  succeed({"apitrace", "trace", "-o", "theirs.trace", app_path(name), "2"});
  glreel({"import", "theirs.trace"});
  check_alike(retraced("theirs.trace"), replayed("theirs.reel"));

  glreel({"record", "-o", "ours.reel", "--screenshots", "1", "--", app_path(name), "2"});
  glreel({"export", "ours.reel"});
  glreel({"replay", "ours.reel", "--recorded", "--frames", "1", "-o", "driver"});
  check_alike(take_picture("driver"), retraced("ours.trace"));
}

TEST_CASE_METHOD(BesideApitrace, "commands take apitrace's files directly, with their numbers") {
  need_display();
  succeed({"apitrace", "trace", "-o", "a.trace", app_path("checkerboard")});
  const std::string theirs = succeed({"apitrace", "dump", "--grep=glBindTexture", "a.trace"});
  const std::string ours = glreel({"dump", "a.trace", "--grep", "glBindTexture"});
  CHECK_THAT(ours, Contains("glBindTexture("));
  CHECK_THAT(theirs, Contains(ours));

  const std::string hashes = glreel({"replay", "a.trace", "--hash"});
  for (const char* method : {"--brotli=2", "--zlib"}) {
    succeed({"apitrace", "repack", method, "a.trace", "packed"});
    CHECK(glreel({"replay", "packed", "--hash"}) == hashes);
  }
  const std::string whole = read_file(folder / "a.trace");
  write_file(folder / "a.trace", whole.substr(0, whole.size() - 40));
  const Outcome cut = attempt({glreel_path(), "dump", "a.trace"});
  CHECK(cut.status == 0);
  CHECK_THAT(cut.err, Contains("a.trace is cut off"));
}

// No window-system call, and each way in which a trace carries memory. Every quarter gets a color.
TEST_CASE_METHOD(BesideApitrace, "a made-up trace exports with its arrays and mapped buffers") {
  using Floats = std::vector<float>;
  TraceBuilder gl(folder / "t.reel", 64, 48);
  const Floats corners = {-1, -1, 0, -1, 0, 0, -1, 0};
  const auto carry_corners = [&](std::uint64_t address) {
    gl.add(format::ClientMemory{address, std::as_bytes(std::span(corners))});
  };
  gl.add(format::DescribeDrawable{TraceBuilder::window, 80, 60});
  gl.clear(0, 0, 0);
  gl.swap();
  gl.add(format::DescribeDrawable{TraceBuilder::window, 64, 48});
  gl.clear(0, 0, 0);
  gl(glEnableClientState, GL_VERTEX_ARRAY);
  gl(glVertexPointer, 2, GL_FLOAT, 0, 0x1000);
  gl(glColor3f, 1, 0, 0);
  carry_corners(0x1000 + 100 * 8);
  gl(glDrawArrays, GL_QUADS, 100, 4);

  gl(glTranslatef, 1, 0, 0);
  gl(glColor3f, 0, 1, 0);
  gl(glBegin, GL_QUADS);
  for (int i = 0; i < 4; ++i) {
    carry_corners(0x1000);
    gl(glArrayElement, i);
  }
  gl(glEnd);

  gl(glTranslatef, 0, 1, 0);
  gl(glColor3f, 0, 0, 1);
  gl(glBindBuffer, GL_ARRAY_BUFFER, 1);
  gl(glBufferData, GL_ARRAY_BUFFER, 64, 0, GL_STATIC_DRAW);
  format::Call map = TraceBuilder::make(glMapBuffer, {GL_ARRAY_BUFFER, GL_WRITE_ONLY});
  map.result = {0x7000};
  gl.write(map);
  gl.add(format::BufferWrite{1, 16, std::as_bytes(std::span(corners))});
  gl(glUnmapBuffer, GL_ARRAY_BUFFER);
  gl(glVertexPointer, 2, GL_FLOAT, 0, 16);
  gl(glDrawArrays, GL_QUADS, 0, 4);
  gl.swap();
  gl.finish();

  glreel({"export", "t.reel"});
  for (const Picture& picture : {retraced("t.trace"), replayed("t.trace")}) {
    REQUIRE(std::pair(picture.width, picture.height) == std::pair(64, 48));
    CHECK(picture.row(10)[10] == 0xFF0000FF);
    CHECK(picture.row(10)[50] == 0xFF00FF00);
    CHECK(picture.row(40)[50] == 0xFFFF0000);
    CHECK(picture.row(40)[10] == 0xFF000000);
  }
}

TEST_CASE_METHOD(BesideApitrace, "an edit to a dump shows in the replay") {
  TraceBuilder gl(folder / "t.reel");
  gl.texture(1, 8, 0xFF808080);
  gl.clear(1, 0, 0);
  gl.swap();
  gl.finish();
  glreel({"dump", "t.reel", "--exact", "-o", "edit.txt"});
  CHECK(!std::filesystem::is_empty(folder / "edit.blobs"));
  glreel({"assemble", "edit.txt"});
  CHECK(read_file(folder / "edit.reel") == read_file(folder / "t.reel"));

  std::string text = read_file(folder / "edit.txt");
  text.insert(text.rfind('\n', text.find(" glClear(")), "\nglClearColor(0, 1, 0, 1)");
  write_file(folder / "edit.txt", text);
  CHECK_THAT(attempt({glreel_path(), "assemble", "edit.txt"}).err, Contains("edit.reel exists"));
  glreel({"assemble", "edit.txt", "-o", "edit.reel"});
  CHECK(replayed("edit.reel").texels[0] == 0xFF00FF00);
}

TEST_CASE_METHOD(BesideApitrace, "a file that claims too much is refused within 1 GB of memory") {
  const auto refusal = [&](const char* file) {
    const Outcome outcome =
        attempt({"sh", "-c", R"(ulimit -v 1000000 && exec "$0" dump "$1")", glreel_path(), file});
    CHECK(outcome.status == 2);
    return outcome.err;
  };
  const auto with_argument = [&](std::string_view value) {
    format::OutputFile file(folder / "x.trace");
    format::apitrace::Compressor compressor(file.file());
    const std::string stream = std::string("\4\0\0\0\1f\1\1a\1\0", 11).append(value);
    compressor.write(std::as_bytes(std::span(stream)));
    compressor.flush();
    file.commit();
    return "x.trace";
  };
  CHECK_THAT(refusal(with_argument("\x08\x81\x80\x80\x80\x04")), Contains("limit is 1073741824"));
  CHECK_THAT(refusal(with_argument("\x0B\xFF\xFF\xFF\xFF\x0F")), Contains("limit is 4194304"));
  write_file(folder / "x.trace", std::string("at\5\0\0\0\xFF\xFF\xFF\xFF\x0F", 11));
  CHECK_THAT(refusal("x.trace"), Contains("claims over 64 MiB"));

  format::ChunkHeader huge = {.kind = format::ChunkKind::calls, .raw_size = 3U << 30, .calls = 1};
  huge.header_checksum = huge.expected_header_checksum();
  write_file(folder / "x.reel", std::string(format::as_text(format::bytes_of(format::FileHeader())))
                                    .append(format::as_text(format::bytes_of(huge))));
  CHECK_THAT(refusal("x.reel"), Contains("damaged at byte 16"));
}

}  // namespace
}  // namespace conversions
}  // namespace glreel::test
