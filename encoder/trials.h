#pragma once

#include "encoder/moves.h"

namespace stipple {

/// Solves the window `trials` times, each time with a fresh set of moves, and keeps every move that
/// lowers error + lambda * bits in its cell.
void try_moves(Window& window, float lambda, MoveMix mix, int trials, float slack, Random& random);

}  // namespace stipple
