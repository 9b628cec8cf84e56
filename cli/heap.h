// How the glreel program sets up its memory allocator.
#pragma once

namespace glreel::cli {

// Asks for huge pages under the start of the heap, where the system grants them on request. Page
// faults would otherwise be most of the time that loading a checkpoint takes. Call it first.
void prefer_huge_pages();

}  // namespace glreel::cli
