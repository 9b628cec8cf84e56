// fuzz_seeds FOLDER TRACE...: makes small inputs for each target from traces, in FOLDER/TARGET.
#include <fcntl.h>
#include <sys/stat.h>

#include <algorithm>
#include <map>

#include "format/apitrace/export.h"
#include "format/text/exact_writer.h"
#include "format/writer.h"
#include "tests/fuzz/inputs.h"

namespace {

using namespace glreel;
using namespace glreel::format;

// A few calls of each function, with small data, on a small window. Returns them as text too.
std::string write_sample(const std::string& source, const std::string& output) {
  constexpr int calls_of_each = 8;
  constexpr std::size_t largest_data = 4096;
  Reader reader(source);
  Writer writer(output, reader.summary().properties);
  text::ExactWriter exact(std::nullopt);
  std::string text;
  std::map<Function, int> counts;
  while (const Call* read = reader.next()) {
    Call call = *read;
    if (++counts[call.function] > calls_of_each) continue;
    for (Value& value : call.arguments) {
      if (value.size > largest_data) value = {};
    }
    std::vector<Event> events(call.events.begin(), call.events.end());
    std::erase_if(events,
                  [](const Event& event) { return std::holds_alternative<Screenshot>(event); });
    for (Event& event : events) {
      if (auto* drawable = std::get_if<DescribeDrawable>(&event))
        drawable->width = drawable->height = 48;
      if (auto* memory = std::get_if<ClientMemory>(&event))
        memory->bytes = memory->bytes.first(std::min(memory->bytes.size(), largest_data));
    }
    call.events = events;
    writer.write(call);
    exact.append_call(text, call);
  }
  writer.finish();
  return text;
}

void write_seeds(const std::string& folder, const std::string& source) {
  const auto save = [&](const char* target, std::string_view content) {
    const std::string place = folder + "/" + target;
    mkdir(place.c_str(), 0777);
    File(place + "/" + source.substr(source.rfind('/') + 1), O_WRONLY | O_CREAT | O_TRUNC)
        .write(content);
  };
  const std::string& scratch = fuzz::scratch_path();
  save("text", write_sample(source, scratch));
  for (const char* target : {"reel", "player"}) save(target, fuzz::reel_input(scratch));
  Reader sample(scratch);
  apitrace::export_trace(sample, scratch);
  save("trace", fuzz::apitrace_input(scratch));
}

}  // namespace

int main(int argc, char** argv) {
  if (argc < 3) return 2;
  mkdir(argv[1], 0777);
  for (const char* source : std::span(argv, argc).subspan(2)) write_seeds(argv[1], source);
}
