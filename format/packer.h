// Turns a journal into its trace: beside a running program, or afterwards if that was cut short.
#pragma once

#include <string>

namespace glreel::format {

// Packs the journal of `trace` until its program ends, finishes the trace and removes the journal.
// If the trace cannot be written, it tells the program to stop recording, and throws.
void pack_journal(const std::string& trace);

// If the program that recorded `trace` has ended, waits for its packer, or does the work that a
// killed packer left. False if the program still runs. Throws if a journal cannot be used.
bool settle_journal(const std::string& trace);

}  // namespace glreel::format
