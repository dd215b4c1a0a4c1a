#include "decoder/edges/edges.h"

#include <atomic>

#include "decoder/edges/tile_decoder.h"

namespace stipple {
namespace {

// Calls read(tile, its holes, its coder) for each tile.
template <class Read>
void read_edge_tiles(const Header& header, const HoleMap& holes, const Streams& streams,
                     ThreadPool& pool, const Read& read) {
  const std::vector<edges::Tile> tiles = edges::tiles_of(header.size);
  if (streams.size() != tiles.size()) edges::throw_damaged_edges();
  pool.run(static_cast<int>(tiles.size()), [&](int i) {
    edges::Coder coder(streams[i]);
    read(tiles[i], edges::holes_of(header, holes, tiles[i]), coder);
  });
}

}  // namespace

Planes decode_edges(const Header& header, const HoleMap& holes, const Streams& streams,
                    ThreadPool& pool) {
  using namespace edges;
  Planes planes = make_planes(header.size, header.channels);
  const SampleSpace space(header);
  read_edge_tiles(header, holes, streams, pool,
                  [&](const Tile& tile, const Labels& tile_holes, Coder& coder) {
                    decode_tile(coder, space, tile_holes, Canvas(planes, tile));
                  });
  return planes;
}

EdgeSummary summarise_edges(const Header& header, const HoleMap& holes, const Streams& streams,
                            ThreadPool& pool) {
  using namespace edges;
  std::atomic<std::size_t> segments = 0;
  std::atomic<std::size_t> cracks = 0;
  std::vector<std::uint8_t> mask(header.size.area());
  read_edge_tiles(header, holes, streams, pool,
                  [&](const Tile& tile, const Labels& tile_holes, Coder& coder) {
                    code_smoothness(coder, false);
                    const Partition partition = code_partition(coder, tile.size, tile_holes, {});
                    segments += partition.segment_count();
                    cracks += partition.strokes.cracks.size();
                    for (const Crack& crack : partition.strokes.cracks) {
                      const std::size_t x = tile.left + std::min(crack.from.x, crack.to().x);
                      const std::size_t y = tile.top + std::min(crack.from.y, crack.to().y);
                      mask[y * header.size.width + x] = 1;
                    }
                  });
  return {segments, cracks, std::move(mask)};
}

void decode_edges_part(Decoding& decoding) {
  decoding.add_planes(
      decode_edges(decoding.header(), decoding.holes, decoding.code[kEdgesPart], decoding.pool));
}

void describe_edges_part(Decoding& decoding, FileInfo& info) {
  info.segments =
      summarise_edges(decoding.header(), decoding.holes, decoding.code[kEdgesPart], decoding.pool)
          .segments;
}

void mark_edges_part(Decoding& decoding, StoredMask& mask) {
  const EdgeSummary summary =
      summarise_edges(decoding.header(), decoding.holes, decoding.code[kEdgesPart], decoding.pool);
  std::transform(summary.mask.begin(), summary.mask.end(), mask.shades.begin(),
                 [](std::uint8_t is_edge) { return is_edge * StoredMask::kEdgeShade; });
}

}  // namespace stipple
