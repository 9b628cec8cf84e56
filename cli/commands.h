// The subcommands. Each function lives in the file of its name.
#pragma once

#include <vector>

#include "cli/command.h"

namespace glreel::cli {

Command record_command();
Command info_command();
Command dump_command();
Command replay_command();
Command state_command();
Command textures_command();
Command residency_command();
Command lint_command();
Command pixel_command();
Command diff_command();
Command bisect_command();
Command trim_command();
Command check_command();
Command import_command();
Command export_command();
Command assemble_command();
Command run_command();
Command view_command();

// In the order that `glreel --help` lists them.
inline std::vector<Command> all_commands() {
  std::vector<Command> commands;
  commands.push_back(record_command());
  commands.push_back(info_command());
  commands.push_back(dump_command());
  commands.push_back(replay_command());
  commands.push_back(state_command());
  commands.push_back(textures_command());
  commands.push_back(residency_command());
  commands.push_back(lint_command());
  commands.push_back(pixel_command());
  commands.push_back(diff_command());
  commands.push_back(bisect_command());
  commands.push_back(trim_command());
  commands.push_back(check_command());
  commands.push_back(import_command());
  commands.push_back(export_command());
  commands.push_back(assemble_command());
  commands.push_back(run_command());
  commands.push_back(view_command());
  return commands;
}

}  // namespace glreel::cli
