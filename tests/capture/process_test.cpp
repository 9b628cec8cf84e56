// The recorder stays out of the program's way, and loses nothing however the program ends.
#include <sys/resource.h>
#include <unistd.h>

#include <catch2/catch.hpp>
#include <csignal>
#include <filesystem>
#include <map>
#include <random>
#include <set>
#include <sstream>

#include "format/bytes.h"
#include "format/packer.h"
#include "tests/capture/recorded.h"

namespace glreel::test {
namespace {

using Catch::Contains;

std::vector<int> index_arguments(const Trace& trace) {
  std::vector<int> found;
  for (const format::Call& call : trace.calls_of(Function::glIndexi))
    found.push_back(call.arguments[0].as<int>());
  return found;
}

Setting preloaded(const std::string& trace) {
  return {.environment = {{"LD_PRELOAD", capture_library()}, {"GLREEL_TRACE", trace}}};
}

// The packer whose command line names `trace`, which is in this test's own folder. 0 if none.
pid_t packer_of(const std::string& trace) {
  for (const auto& entry : std::filesystem::directory_iterator("/proc")) {
    try {
      const pid_t id = std::stoi(entry.path().filename());
      if (read_file(entry.path() / "cmdline")
              .ends_with(std::string("glreel-pack") + '\0' + trace + '\0'))
        return id;
    } catch (const std::exception&) {
      continue;  // It is no process, or has ended.
    }
  }
  return 0;
}

void kill_packer(const std::string& trace) {
  const pid_t packer = packer_of(trace);
  REQUIRE(packer > 0);
  kill(packer, SIGKILL);
}

// Checks that glIndexi(1), glIndexi(2) and so on are all there and in order, at least `returned`.
void check_count(const std::string& trace, int returned) {
  format::Reader reader(trace);
  int count = 0;
  while (const format::Call* call = reader.next()) {
    if (call->function != Function::glIndexi) continue;
    if (call->arguments[0].as<int>() != ++count) FAIL("call " << count << " is out of order");
  }
  CHECK(count >= returned);
  CHECK(reader.summary().complete);
  CHECK_FALSE(file_exists(trace + ".journal"));
}

// As far as the "counting" scene has reported its calls.
void check_count(const std::string& trace, const std::string& output) {
  std::istringstream lines(output.substr(output.find('\n')));
  int reported = 0;
  for (int number = 0; lines >> number;) reported = std::max(reported, number);
  check_count(trace, reported);
}

struct MockReport {
  pid_t process;
  int returned;
};

MockReport read_mock_report(const std::string& path) {
  return format::load<MockReport>(reinterpret_cast<const std::byte*>(read_file(path).data()));
}

template <typename Condition>
void await(Condition is_met) {
  for (int tries = 0; !is_met(); ++tries) {
    if (tries == 100'000) FAIL("the wait is in vain");
    usleep(300);
  }
}

TEST_CASE("The library exports only GL's functions and dlsym, and needs only the C library") {
  std::istringstream symbols(
      run({"nm", "-D", "--defined-only", "--just-symbols", capture_library()}).out);
  std::size_t count = 0;
  for (std::string name; symbols >> name; ++count) {
    if (name != "dlsym" && !format::find_function(name)) FAIL_CHECK("it exports " << name);
  }
  CHECK(count == format::function_count);  // dlsym takes the place of `unknown`.
  const std::string needed = run({"readelf", "--dynamic", capture_library()}).out;
  CHECK_THAT(needed, Contains("libc.so") && !Contains("libstdc++") && !Contains("libGL") &&
                         !Contains("libX") && !Contains("boost"));
}

TEST_CASE("100 frames and then SIGKILL leave a trace of 100 frames") {
  const ScratchFolder folder;
  CHECK(record_into(folder, {capture_program("scenes"), "killed"}).status == 128 + SIGKILL);
  const Trace trace(folder / "t.reel");
  CHECK(trace.summary.frames == 100);
  CHECK(trace.summary.complete);
}

TEST_CASE("200 kills of the program, glreel record and the packer lose no call that returned") {
  std::mt19937 random(21);
  for (int round = 0; round < 200; ++round) {
    CAPTURE(round);
    const ScratchFolder folder;
    const std::string trace = folder / "t.reel", report = folder / "report";
    write_file(report, std::string(sizeof(MockReport), '\0'));
    Process recorder(
        {glreel_path(), "record", "-o", trace, "--", capture_program("mock_client64"), report},
        {.environment = {{"TMPDIR", folder.path()}}});
    const int calls = 1 + static_cast<int>(random() % (1U << random() % 19));
    await([&] { return read_mock_report(report).returned >= calls; });

    if (round % 2 == 1) kill(recorder.id(), SIGKILL);
    if (const pid_t packer = round % 4 >= 2 ? packer_of(trace) : 0) kill(packer, SIGKILL);
    usleep(random() % 500);
    kill(read_mock_report(report).process, SIGKILL);
    CHECK(recorder.wait().status == 128 + SIGKILL);
    await([&] { return format::settle_journal(trace); });
    check_count(trace, read_mock_report(report).returned);
  }
}

TEST_CASE("A packer that is killed is replaced, and a journal that is left is recovered") {
  const ScratchFolder folder;
  const std::string trace = folder / "t.reel";
  Process program({capture_program("scenes"), "counting"}, preloaded(trace));
  program.wait_for_output("\n100000\n");
  kill_packer(trace);
  program.wait_for_output("\n12000000\n");  // This many calls overfill the ring.
  await([&] { return packer_of(trace) != 0; });
  kill(program.id(), SIGSTOP);
  kill_packer(trace);
  kill(program.id(), SIGKILL);
  const std::string output = program.wait().out;
  CHECK(file_exists(trace + ".journal"));
  check_count(trace, output);
}

TEST_CASE("The packer gives way to the program, from a session of its own too") {
  bool session_gives_way = false;
  // Linux refuses to renice a session within 100 ms of any other.
  for (int attempt = 0; attempt < 10 && !session_gives_way; ++attempt) {
    const ScratchFolder folder;
    const std::string trace = folder / "t.reel";
    Process program({capture_program("scenes"), "counting"}, preloaded(trace));
    program.wait_for_output("\n12000000\n");  // So the packer has been at work.
    const pid_t packer = packer_of(trace);
    REQUIRE(packer > 0);
    CHECK(getpriority(PRIO_PROCESS, packer) == std::min(getpriority(PRIO_PROCESS, 0) + 10, 19));
    const std::string group = "/proc/" + std::to_string(packer) + "/autogroup";
    session_gives_way = !file_exists(group) || read_file(group).ends_with(" nice 10\n");
    kill(program.id(), SIGKILL);
    check_count(trace, program.wait().out);
  }
  CHECK(session_gives_way);
}

TEST_CASE("Ctrl-C ends the program, and the trace is whole") {
  const ScratchFolder folder;
  Process recorder({glreel_path(), "record", "-o", folder / "t.reel", "--",
                    capture_program("scenes"), "counting"});
  recorder.wait_for_output("\n5000\n");
  kill(-recorder.id(), SIGINT);
  const Outcome outcome = recorder.wait();
  CHECK(outcome.status == 128 + SIGINT);
  CHECK_THAT(outcome.err, Contains("recorded"));
  check_count(folder / "t.reel", outcome.out);
}

TEST_CASE("A signal to glreel record reaches the program, and its death does not") {
  const ScratchFolder folder;
  const int signal = GENERATE(SIGTERM, SIGKILL);
  Process recorder({glreel_path(), "record", "-o", folder / "t.reel", "--",
                    capture_program("scenes"), "counting"},
                   {.environment = {{"TMPDIR", folder.path()}}});
  const std::string output = recorder.wait_for_output("\n5000\n");
  kill(recorder.id(), signal);
  if (signal == SIGKILL) {
    CHECK_THAT(format::Reader(folder / "t.reel").summary().problem,
               Contains("still being recorded"));
    kill(std::stoi(output), SIGKILL);
    while (!format::Reader(folder / "t.reel").summary().complete) usleep(1000);
  }
  const Outcome outcome = recorder.wait();
  CHECK(outcome.status == 128 + signal);
  check_count(folder / "t.reel", outcome.out);
}

TEST_CASE("A leftover journal does not touch another trace of the same name") {
  const ScratchFolder folder;
  Process program({capture_program("scenes"), "counting"}, preloaded(folder / "t.reel"));
  program.wait_for_output("\n300000\n");
  kill_packer(folder / "t.reel");
  kill(program.id(), SIGKILL);
  program.wait();
  run({capture_program("scenes"), "ranges"}, preloaded(folder / "other.reel"));
  const std::string other = read_file(folder / "other.reel");
  write_file(folder / "t.reel", other);
  CHECK(format::Reader(folder / "t.reel").summary().complete);
  CHECK((read_file(folder / "t.reel") == other));
}

TEST_CASE("A crash inside the driver is the last call, marked unfinished") {
  const ScratchFolder folder;
  CHECK(record_into(folder, {capture_program("scenes"), "fault"}).status == 128 + SIGSEGV);
  const Trace trace(folder / "t.reel");
  CHECK(trace.calls.back().function == Function::glColor3fv);
  CHECK(trace.calls.back().unfinished);
  require_replay(folder / "t.reel");
}

TEST_CASE("A program may recover from its own faults") {
  CHECK(record_scene("recovering").summary.frames == 3);
}

TEST_CASE("Each thread's calls stay in order, and sharing is recorded") {
  const Trace trace = record_scene("threads");
  std::map<std::uint32_t, int> counts;
  for (const format::Call& call : trace.calls) {
    if (call.function == Function::glIndexi && call.arguments[0].as<int>() != counts[call.thread]++)
      FAIL("a call is out of order");
  }
  CHECK(counts == std::map<std::uint32_t, int>{{0, 50'000}, {1, 50'000}, {2, 50'000}});
  std::multiset<format::ContextId> partners;
  for (const auto& created : trace.events<format::CreateContext>())
    partners.insert(created.shares_with);
  CHECK(partners ==
        std::multiset{format::ContextId::none, format::ContextId::none, format::ContextId{1}});
}

TEST_CASE("Each process that uses GL gets a trace, through a script, forks and an exec") {
  const ScratchFolder folder;
  REQUIRE(record_into(folder, {"sh", "-c", "true; \"$0\" fork; true", capture_program("scenes")})
              .status == 0);
  CHECK(index_arguments(Trace(folder / "t.reel")) == std::vector{1, 3});
  const Trace child(folder / "t.1.reel");
  CHECK(index_arguments(child) == std::vector{2});
  CHECK(child.events<format::MakeCurrent>().at(0).context ==
        child.events<format::CreateContext>().at(0).context);
  CHECK(Trace(folder / "t.2.reel").calls_of(Function::glShaderSource).size() == 1);
  CHECK(std::distance(std::filesystem::directory_iterator(folder.path()), {}) == 3);
  for (const char* name : {"t.reel", "t.1.reel", "t.2.reel"}) require_replay(folder / name);
}

TEST_CASE("The program keeps its errno, output and status, and may close all descriptors") {
  const ScratchFolder folder;
  const Outcome outcome = record_into(folder, {capture_program("scenes"), "discreet"});
  CHECK(outcome.status == 42);
  CHECK(outcome.out == "output\n");
  CHECK(index_arguments(Trace(folder / "t.reel")) == std::vector{1});
  require_replay(folder / "t.reel");
}

TEST_CASE("Plain LD_PRELOAD has a whole trace at exit, and overwrites nothing") {
  const ScratchFolder folder;
  write_file(folder / "t.reel", "precious");
  Setting setting = preloaded("t.reel");
  setting.folder = folder.path();
  CHECK_THAT(run({capture_program("scenes"), "at-exit"}, setting).err, Contains("recording to"));
  CHECK_FALSE(file_exists(folder / "t.1.reel.journal"));
  CHECK(index_arguments(Trace(folder / "t.1.reel")) == std::vector{9});
  CHECK(read_file(folder / "t.reel") == "precious");
  require_replay(folder / "t.1.reel");
}

TEST_CASE("When the trace cannot grow, the program runs on and what was written opens") {
  const ScratchFolder folder;
  const Outcome outcome =
      record_into(folder, {"prlimit", "--fsize=1000000", capture_program("scenes"), "million"}, {},
                  {.environment = {{"MESA_SHADER_CACHE_DISABLE", "true"}}});
  CHECK(outcome.status == 0);
  CHECK_THAT(outcome.err, Contains("File too large") && Contains("the program runs on"));
  const format::Reader reader(folder / "t.reel");
  CHECK_FALSE(reader.summary().complete);
  CHECK(reader.summary().calls > 10'000);
}

TEST_CASE("On a disk that fills up, the program runs on and what was written replays") {
  const ScratchFolder disk, folder;
  const auto on_small_disk = [&](const std::string& script) {
    return run({"unshare", "--map-root-user", "--mount", "sh", "-c",
                "mount -t tmpfs -o size=1m none \"$1\" && " + script, "sh", disk.path(),
                glreel_path(), capture_program("scenes"), folder.path()});
  };
  if (on_small_disk("true").status != 0) {
    WARN("a full disk is not tested: no tmpfs can be mounted here");
    return;
  }
  const Outcome outcome =
      on_small_disk(R"("$2" record -o "$1/t.reel" -- "$3" million && cp "$1"/* "$4")");
  CHECK(outcome.status == 0);
  CHECK_THAT(outcome.err, Contains("No space left") && Contains("the program runs on"));
  CHECK(format::Reader(folder / "t.reel").summary().calls > 10'000);
  require_replay(folder / "t.reel");
}

}  // namespace
}  // namespace glreel::test
