#pragma once

#include <array>
#include <vector>

#include "codec/base/unroll.h"
#include "codec/network/least_squares.h"
#include "decoder/code_grid.h"
#include "format/entropy/byte_budget.h"
#include "format/entropy/counter.h"
#include "format/entropy/either_coder.h"
#include "format/entropy/mixer.h"
#include "format/strong/strong_syntax.h"

namespace stipple::strong {

/// The values that may serve as a sample's first guess.
enum Guess { kPredicted, kRepeated, kLikeWest, kLikeNorth, kRemembered, kGuesses };

/// What has been learnt about one channel.
struct ChannelModel {
  /// For samples among smooth surroundings, with an edge further off, and beside one. They are made
  /// anew whenever the number of their inputs changes.
  std::vector<LeastSquares> fits;
  /// How often each guess was right of late, in 65536ths. For the first channel that is by the
  /// scale; for the others by the evenness of column and row, as colour is often subsampled.
  std::array<std::array<int, kGuesses>, 4> hits{};
  std::array<Counter, 34> holes;
  std::array<Counter, 4> flats;
  int last_kind = 0;
  unsigned samples = 0;
};

/// What a range of rows has learnt.
struct Model {
  /// For so many samples in a frame.
  explicit Model(std::size_t samples) : mixer(Mixer::bits_for(samples)) {}

  Mixer mixer;
  std::array<ChannelModel, 4> channels;
  std::array<Counter, 16> flat_pixels;
};

/// Codes these rows of every frame. Any bytes give codes below the grid's count. An encoder gives
/// up once a `budget` is spent.
void code_rows(EitherCoder& coder, const CodeGrid& grid, RowRange rows, StrongSettings settings,
               Model& model, ByteBudget* budget = nullptr);

}  // namespace stipple::strong
