#include "replay/check/suite.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "format/call_set.h"
#include "replay/check/document.h"

namespace glreel::replay::checking {
namespace {

namespace fs = std::filesystem;
using Keys = std::vector<std::string_view>;

constexpr std::uint64_t max_whole_number = std::uint64_t{1} << 40, max_timeout = 7 * 24 * 3600;
constexpr std::size_t max_name_size = 200;

// The suite gives these to all its entries, and an entry may have its own.
Keys with_settings(Keys keys) {
  keys.insert(keys.end(), {"frames", "tolerance", "pixels", "forgiving", "allow_unsupported",
                           "folder", "environment", "timeout", "deterministic", "limit_gl"});
  return keys;
}

std::string path_in(const fs::path& folder, const Node& node) {
  if (node.string().empty()) node.fail("the path is empty");
  return folder / node.string();
}

std::vector<std::string> words_of(const Node& node) {
  if (node.kind == Node::Kind::string) {
    node.fail(R"(a command is a list of words, as in ["./game", "--demo"]; )"
              R"(for a shell, write ["sh", "-c", "..."])");
  }
  std::vector<std::string> words;
  for (const Node& word : node.elements()) words.push_back(word.string());
  if (words.empty() || words[0].empty()) node.fail("the command names no program");
  return words;
}

std::string frames_of(const Node& node) {
  if (node.kind == Node::Kind::number) return std::to_string(node.whole(0, max_whole_number));
  std::string text;
  if (node.kind == Node::Kind::array) {
    for (const Node& part : node.children) text += (text.empty() ? "" : ",") + frames_of(part);
  } else {
    text = node.string();
  }
  if (text.find('@') != std::string::npos) node.fail("a suite's frames cannot come from a file");
  std::string problem;
  if (!format::CallSet::try_parse(text, max_whole_number, problem)) node.fail(problem);
  return text;
}

void read_environment(const Node& node, Launch& launch) {
  for (const Node& variable : node.members()) {
    if (variable.key.empty() || variable.key.find_first_of({"=\0", 2}) != std::string::npos)
      variable.fail(json_string(variable.key) + " cannot name an environment variable");
    launch.environment[variable.key] = variable.string();
  }
}

// An entry with what the settings say so far.
struct Settings {
  Entry entry;
  bool has_tolerance = false;

  void read(const Node& object, const fs::path& folder) {
    for (const Node& node : object.members()) read_one(node, folder);
    if (!has_tolerance)
      entry.tolerance.error = entry.tolerance.forgiving ? Tolerance::usual_when_forgiving : 0;
  }

  void read_one(const Node& node, const fs::path& folder) {
    const std::string& key = node.key;
    has_tolerance |= key == "tolerance";
    if (key == "frames") entry.frames = frames_of(node);
    if (key == "tolerance") entry.tolerance.error = static_cast<int>(node.whole(0, UINT8_MAX));
    if (key == "pixels") entry.tolerance.pixels = node.whole(0, max_whole_number);
    if (key == "forgiving") entry.tolerance.forgiving = node.boolean();
    if (key == "allow_unsupported") entry.allow_unsupported = node.boolean();
    if (key == "folder") entry.command.folder = path_in(folder, node);
    if (key == "environment") read_environment(node, entry.command);
    if (key == "timeout") entry.command.timeout = std::chrono::seconds(node.whole(1, max_timeout));
    if (key == "deterministic") entry.deterministic = node.boolean();
    if (key == "limit_gl") entry.limit_gl = node.boolean();
  }
};

bool can_name_folder(std::string_view name) {
  return !name.empty() && name.size() <= max_name_size && name[0] != '.' &&
         std::ranges::none_of(name, [](unsigned char byte) {
           return byte < ' ' || byte == '\x7F' || byte == '/' || byte == '\\';
         });
}

Entry entry_of(const Node& node, Settings settings, const fs::path& folder) {
  node.allow_only(with_settings({"name", "trace", "command"}));
  settings.read(node, folder);
  Entry& entry = settings.entry;
  const Node *trace = node.find("trace"), *command = node.find("command");
  if ((trace == nullptr) == (command == nullptr))
    node.fail(R"(an entry needs either "trace" or "command")");
  if (trace) {
    entry.trace = path_in(folder, *trace);
    entry.name = fs::path(entry.trace).stem();
  } else {
    entry.command.words = words_of(*command);
    entry.name = fs::path(entry.command.words[0]).filename();
  }
  const Node* name = node.find("name");
  if (name) entry.name = name->string();
  if (!can_name_folder(entry.name)) {
    (name ? *name : node)
        .fail(fmt::format("{} cannot name a folder; give a \"name\" of at most {} bytes, with no "
                          "slash in it and no dot first",
                          json_string(entry.name), max_name_size));
  }
  return entry;
}

Suite suite_of(const Node& root, const std::string& path) {
  check_version(root);
  root.allow_only(with_settings({"version", "golden", "build", "entries"}));
  const fs::path folder = fs::path(path).parent_path();
  Settings settings;
  settings.entry.command.folder = folder.empty() ? "." : folder;
  settings.read(root, folder);

  Suite suite{path, folder / "golden", settings.entry.command};
  if (const Node* golden = root.find("golden")) suite.golden_folder = path_in(folder, *golden);
  if (const Node* build = root.find("build")) suite.build.words = words_of(*build);
  std::set<std::string> names;
  for (const Node& node : root.at("entries").elements()) {
    const Entry& entry = suite.entries.emplace_back(entry_of(node, settings, folder));
    if (!names.insert(entry.name).second) {
      node.fail(fmt::format("an earlier entry is called {} too; give this one another \"name\"",
                            json_string(entry.name)));
    }
  }
  if (suite.entries.empty()) root.at("entries").fail("the suite has no entry");
  return suite;
}

}  // namespace

void check_version(const Node& root) {
  const Node* version = root.find("version");
  if (!version || version->kind != Node::Kind::number)
    (version ? *version : root)
        .fail(fmt::format("this object needs \"version\": {}", suite_version));
  if (version->whole(1, max_whole_number) > suite_version) {
    version->fail(fmt::format("this glreel reads versions up to {}; upgrade it", suite_version));
  }
}

Suite parse_suite(std::string_view bytes, const std::string& path) {
  return suite_of(parse_document(bytes, path), path);
}

Suite read_suite(const std::string& path) { return suite_of(read_document(path), path); }

}  // namespace glreel::replay::checking
