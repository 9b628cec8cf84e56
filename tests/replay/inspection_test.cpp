// The state report, the history of textures and the linter.
#include <xxhash.h>

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "replay/hash.h"
#include "replay/lint.h"
#include "replay/state_report.h"
#include "tests/replay/builder/trace_builder.h"
#include "tests/support/files.h"

namespace glreel::test {
namespace {

using Catch::Contains;
using replay::Json;
using replay::LintRule;
using Lines = std::vector<std::string>;

class Inspected {
 private:
  ScratchFolder folder_;
  bool finished_ = false;

 protected:
  TraceBuilder gl{folder_ / "t.reel"};

  replay::Player new_player() {
    if (!std::exchange(finished_, true)) gl.finish();
    return replay::Player(folder_ / "t.reel");
  }

  Json state_at(format::CallNumber call) {
    replay::Player player = new_player();
    REQUIRE(player.run_to({call}));
    return replay::state_report(player.device().state(), player.position());
  }

  std::vector<replay::TextureHistory> survey(std::optional<GLuint> name = std::nullopt) {
    replay::Player player = new_player();
    return replay::survey_textures(player, name);
  }

  std::vector<replay::Finding> findings(std::optional<LintRule> rule = std::nullopt) {
    replay::Player player = new_player();
    std::vector<replay::Finding> found = replay::lint(player);
    std::erase_if(found, [&](const replay::Finding& each) { return rule && each.rule != rule; });
    return found;
  }

  replay::Finding only_finding(LintRule rule) {
    const std::vector<replay::Finding> found = findings(rule);
    REQUIRE(found.size() == 1);
    CHECK(!found[0].cure.empty());
    return found[0];
  }

  void mipmaps(GLuint name, int size) {
    gl(glBindTexture, GL_TEXTURE_2D, name);
    for (int level = 0; size >> level != 0; ++level) gl.image(level, size >> level, name);
  }
};

Lines lines_of(const replay::TextureHistory& history) {
  Lines lines;
  for (const auto& [place, action, detail] : history.events) {
    lines.push_back(std::string(replay::action_text(action)) + (detail.empty() ? "" : " ") +
                    detail);
  }
  return lines;
}

TEST_CASE_METHOD(Inspected, "the state has every texture object, bound or not") {
  gl(glBindTexture, GL_TEXTURE_2D, 5);
  const auto upload = gl.image(0, 4, 0x11223344);
  gl.image(1, 1, 0);
  gl(glPrioritizeTextures, 1, Names{5}, std::array{0.2F});
  gl(glActiveTexture, GL_TEXTURE2);
  gl(glBindTexture, GL_TEXTURE_CUBE_MAP, 2);
  gl(glTexImage2D, GL_TEXTURE_CUBE_MAP_NEGATIVE_Y, 0, GL_LUMINANCE8, 4, 4, 1, GL_RGBA,
     GL_UNSIGNED_BYTE, 0);
  gl(glEnable, GL_TEXTURE_CUBE_MAP);
  gl(glActiveTexture, GL_TEXTURE0);
  gl(glGenTextures, 1, Names{9});
  const Json textures = state_at(gl.texture(0, 1, 0))["textures"];

  REQUIRE(textures.size() == 3);
  CHECK(textures[0]["name"] == 0);
  CHECK(textures[0]["complete"] == true);
  CHECK(textures[1]["target"] == "GL_TEXTURE_CUBE_MAP");
  CHECK(textures[1]["bound_to"].dump() == R"([{"context":1,"unit":2,"enabled":true}])");
  CHECK(textures[1]["levels"][0]["face"] == "-y");
  CHECK(textures[1]["levels"][0]["border"] == 1);
  CHECK(textures[1]["levels"][0]["bytes"] == 16);
  CHECK(textures[1]["levels"][0]["filled"] == false);

  const Json& unbound = textures[2];
  const Texels texels(16, 0x11223344);
  CHECK(unbound["bound_to"].empty());
  CHECK(unbound["priority"] == 0.2);
  CHECK(unbound["bytes"] == 68);
  CHECK(unbound["incomplete_because"] == "level 1 is 1x1, expected 2x2");
  CHECK(unbound["levels"][0]["last_write"] == upload);
  CHECK(unbound["levels"][0]["hash"] == replay::hash_text(XXH3_64bits(texels.data(), 64)));
}

TEST_CASE_METHOD(Inspected, "the state differs from the defaults by just what was set") {
  const auto start = gl(glFlush);
  gl(glBlendFunc, GL_ZERO, GL_ONE);
  gl(glLightf, GL_LIGHT3, GL_SPOT_CUTOFF, 30);
  gl(glActiveTexture, GL_TEXTURE1);
  gl(glTexEnvi, GL_TEXTURE_ENV, GL_SRC1_RGB, GL_PRIMARY_COLOR);
  gl(glTexGeni, GL_T, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP);
  gl(glMatrixMode, GL_TEXTURE);
  gl(glScalef, 2, 1, 1);
  gl(glFogf, GL_FOG_END, std::numeric_limits<float>::infinity());
  gl(glPopMatrix);
  gl(glBegin, GL_LINES);
  gl(glColor3f, 0.1, 0, 1);
  const auto end = gl(glVertex2f, 0, 0);

  Lines lines;
  replay::for_each_difference(state_at(start)["gl"], state_at(end)["gl"],
                              [&](const std::string& path, const Json&, const Json& value) {
                                lines.push_back(path + " " + replay::value_text(value));
                              });
  CHECK_THAT(
      lines,
      Catch::UnorderedEquals(Lines{
          "color.blend_src_rgb GL_ZERO", "color.blend_src_alpha GL_ZERO",
          "color.blend_dst_rgb GL_ONE", "color.blend_dst_alpha GL_ONE",
          "lighting.lights[3].spot_cutoff 30", "texture.active_texture GL_TEXTURE1",
          "units[1].environment.rgb.sources [GL_TEXTURE, GL_PRIMARY_COLOR, GL_CONSTANT]",
          "units[1].tex_gen.modes [GL_EYE_LINEAR, GL_SPHERE_MAP, GL_EYE_LINEAR, GL_EYE_LINEAR]",
          "transform.matrix_mode GL_TEXTURE",
          "units[1].matrix[0] [2, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]", "fog.end inf",
          "error GL_STACK_UNDERFLOW", "immediate.inside_begin true", "immediate.mode GL_LINES",
          "immediate.vertices 1", "current.vertex.color [0.1, 0, 1, 1]"}));
}

TEST_CASE_METHOD(Inspected, "a deleted texture is shown while another context has it bound") {
  gl.texture(4, 1, 0);
  gl.thread = 1;
  gl.add(format::CreateContext{format::ContextId{2}, TraceBuilder::context});
  gl.add(format::MakeCurrent{format::ContextId{2}});
  const Json state = state_at(gl(glDeleteTextures, 1, Names{4}));
  CHECK(state["context"] == 2);
  CHECK(state["other_contexts"]["1"]["units"][0]["bound_2d"] == 4);
  CHECK(state["textures"][0]["deleted"] == true);
}

TEST_CASE_METHOD(Inspected, "a history has all that touched an object, and a reused name is new") {
  gl.texture(7, 4, 1);
  gl(glTexParameteri, GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);  // No change.
  gl(glTexSubImage2D, GL_TEXTURE_2D, 0, 1, 2, 3, 1, GL_RGBA, GL_UNSIGNED_BYTE, Texels(3));
  gl(glTexSubImage2D, GL_TEXTURE_2D, 0, 9, 9, 3, 1, GL_RGBA, GL_UNSIGNED_BYTE,
     Texels(3));  // Error.
  gl(glPushAttrib, GL_TEXTURE_BIT);
  gl.texture(8, 2, 1);
  gl(glPopAttrib);
  gl(glEnable, GL_TEXTURE_2D);
  gl(glNewList, 3, GL_COMPILE);
  gl(glCopyTexImage2D, GL_TEXTURE_2D, 0, GL_RGB, 0, 0, 8, 8, 0);
  gl.quad();
  gl.quad();
  gl(glEndList);
  const auto list_call = gl(glCallList, 3);
  gl.swap();
  gl.quad();
  const auto deletion = gl(glDeleteTextures, 2, Names{7, 7});
  gl(glBindTexture, GL_TEXTURE_1D, 7);
  gl.add(format::DestroyContext{TraceBuilder::context});
  gl(glFlush);
  gl.add(format::MakeCurrent{});
  const auto release = gl.write({.function = glXMakeCurrent});

  const auto histories = survey(7);
  REQUIRE(histories.size() == 2);
  CHECK(lines_of(histories[0]) ==
        Lines{"created GL_TEXTURE_2D", "bound unit 0", "configured min_filter = GL_NEAREST",
              "defined level 0, 4x4 GL_RGBA8", "updated level 0, 3x1 at 1,2", "bound unit 0",
              "defined level 0, 8x8 GL_RGB, from the framebuffer", "drawn-with unit 0",
              "drawn-with unit 0", "deleted"});
  const replay::Place& copy = histories[0].events.at(6).place;
  CHECK(copy.call == list_call);
  CHECK(copy.function == "glCopyTexImage2D");
  CHECK(copy.list == 3);
  const replay::TextureLife& life = histories[0].life;
  CHECK(life.deleted == deletion);
  CHECK(life.extent.width == 8);
  CHECK(std::array{life.writes, life.binds, life.draws, life.frames_drawn} ==
        std::array<std::uint64_t, 4>{3, 2, 2, 2});
  CHECK(lines_of(histories[1]) == Lines{"created GL_TEXTURE_1D", "bound unit 0", "deleted"});
  CHECK(histories[1].life.deleted == release);
  CHECK(survey().size() == 3);
}

TEST_CASE_METHOD(Inspected, "a texture that is rendered to has that in its history") {
  gl(glBindTexture, GL_TEXTURE_2D, 1);
  gl(glTexParameteri, GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  gl(glTexImage2D, GL_TEXTURE_2D, 0, GL_RGBA8, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, 0);
  gl(glBindFramebuffer, GL_FRAMEBUFFER, 1);
  gl(glFramebufferTexture2D, GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0);
  gl.clear(1, 0, 0);
  gl(glBindFramebuffer, GL_FRAMEBUFFER, 0);
  gl(glEnable, GL_TEXTURE_2D);
  gl.quad();
  CHECK(lines_of(survey(1).at(0)).at(4) == "rendered-to");
  CHECK(findings().empty());
}

TEST_CASE_METHOD(Inspected, "lint finds every GL error, also behind an unread one") {
  const auto first = gl(glEnable, 0x1234);
  gl(glEnable, 0x1235);
  gl(glPopAttrib);
  const auto found = findings();
  REQUIRE(found.size() == 2);
  CHECK(found[0].place.call == first);
  CHECK(found[0].count == 2);
  CHECK_THAT(found[0].cause, Contains("GL_INVALID_ENUM"));
  CHECK_THAT(found[1].cause, Contains("GL_STACK_UNDERFLOW"));
}

TEST_CASE_METHOD(Inspected, "lint finds draws with an incomplete texture until it is mended") {
  gl(glBindTexture, GL_TEXTURE_2D, 1);
  gl.image(0, 2, 1);
  gl.quad();
  gl(glEnable, GL_TEXTURE_2D);
  gl.clear(0, 0, 0);
  const auto draw = gl.quad();
  gl.quad();
  gl.image(1, 1, 1);
  gl.quad();
  const replay::Finding found = only_finding(LintRule::incomplete_texture);
  CHECK(found.place.call == draw);
  CHECK(found.count == 2);
  CHECK(found.texture == 1U);
  CHECK_THAT(found.cause, Contains("level 1"));
}

TEST_CASE_METHOD(Inspected, "lint finds draws with a level that was never filled") {
  gl(glEnable, GL_TEXTURE_2D);
  mipmaps(1, 2);
  gl(glTexImage2D, GL_TEXTURE_2D, 1, GL_RGBA8, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, 0);
  const auto draw = gl.quad();
  gl(glTexParameteri, GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 0);
  gl.quad();
  const replay::Finding found = only_finding(LintRule::unfilled_texture);
  CHECK(found.place.call == draw);
  CHECK(found.count == 1);
}

TEST_CASE_METHOD(Inspected, "lint finds the binding of a deleted name, unless it was given anew") {
  gl.texture(1, 1, 0);
  gl.texture(2, 1, 0);
  gl(glDeleteTextures, 2, Names{1, 2});
  gl(glGenTextures, 1, Names{1});
  gl(glBindTexture, GL_TEXTURE_2D, 1);
  const auto stale = gl(glBindTexture, GL_TEXTURE_2D, 2);
  gl(glBindTexture, GL_TEXTURE_2D, 2);
  const replay::Finding found = only_finding(LintRule::deleted_name);
  CHECK(found.place.call == stale);
  CHECK(found.count == 1);
}

TEST_CASE_METHOD(Inspected, "lint tells identical uploads from needless redefinitions") {
  gl.texture(1, 16, 0xA);
  const auto same = gl.image(0, 16, 0xA);
  const auto other = gl.image(0, 16, 0xB);
  gl(glTexSubImage2D, GL_TEXTURE_2D, 0, 3, 3, 2, 2, GL_RGBA, GL_UNSIGNED_BYTE, Texels(4, 0xC));
  gl(glTexSubImage2D, GL_TEXTURE_2D, 0, 3, 4, 2, 1, GL_RGBA, GL_UNSIGNED_BYTE, Texels(2, 0xC));
  gl.image(0, 8, 0xB);
  const auto twin = gl.texture(2, 16, 0xA);

  const auto identical = findings(LintRule::identical_upload);
  REQUIRE(identical.size() == 2);
  CHECK(identical[0].place.call == same);
  CHECK(identical[0].count == 2);
  CHECK(identical[1].place.call == twin);
  const replay::Finding redefined = only_finding(LintRule::needless_redefinition);
  CHECK(redefined.place.call == other);
  CHECK(redefined.count == 1);
  CHECK_THAT(redefined.cure, Contains("glTexSubImage2D"));
}

TEST_CASE_METHOD(Inspected, "lint finds textures that are never drawn with") {
  gl.texture(1, 2, 1);
  gl.quad();  // Texturing is off.
  gl.texture(2, 2, 2);
  gl(glEnable, GL_TEXTURE_2D);
  gl.quad();
  CHECK(only_finding(LintRule::unused_texture).texture == 1U);
}

TEST_CASE_METHOD(Inspected, "lint finds the levels that no fragment samples") {
  gl(glEnable, GL_TEXTURE_2D);
  // 64 texels on 16 pixels is a level of detail of 2.
  mipmaps(1, 64);
  gl(glTexParameteri, GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
  gl.quad();
  mipmaps(2, 16);
  gl(glTexParameteri, GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
  gl.quad(1);
  gl.quad(2);
  const replay::Finding found = only_finding(LintRule::unsampled_levels);
  CHECK(found.texture == 1U);
  CHECK_THAT(found.cause, Contains("levels 0-1, 3-6"));
}

TEST_CASE_METHOD(Inspected, "lint counts the binds that sorting opaque draws would save") {
  gl(glEnable, GL_TEXTURE_2D);
  gl(glEnable, GL_DEPTH_TEST);
  gl.texture(1, 1, 1);
  gl.texture(2, 1, 2);
  const auto draw_with = [&](const Names& names) {
    for (const GLuint name : names) {
      gl(glBindTexture, GL_TEXTURE_2D, name);
      gl.quad();
    }
    gl.swap();
  };
  draw_with({1, 1, 2, 2});
  draw_with({1, 2, 1, 2, 1});
  gl(glEnable, GL_BLEND);
  draw_with({1, 2, 1});
  const replay::Finding found = only_finding(LintRule::unsorted_binds);
  CHECK(found.count == 3);
  CHECK(found.place.frame == format::FrameNumber{1});
}

}  // namespace
}  // namespace glreel::test
