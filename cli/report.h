// What the reports about a replay have in common.
#pragma once

#include <string>

#include "replay/json.h"
#include "replay/lint.h"

namespace glreel::cli {

// On one line of standard output, in ASCII.
void print_json(const replay::Json& report);

replay::Json place_json(const replay::Place& place);
// Such as "glEnd", or "glTexImage2D in list 3".
std::string function_text(const replay::Place& place);

std::string_view rule_name(replay::LintRule rule);

// What `textures` and `lint` print with --json.
replay::Json textures_json(const std::vector<replay::TextureHistory>& histories, bool with_events);
replay::Json findings_json(const std::vector<replay::Finding>& findings);

}  // namespace glreel::cli
