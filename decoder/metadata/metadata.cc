#include "decoder/metadata/metadata.h"

#include "codec/base/sample_type.h"
#include "stipple/error.h"

namespace stipple {

bool metadata_part_fits(const Code& code) { return code[kMetadataPart].size() == 1; }

void decode_metadata_part(Decoding& decoding) {
  const Header& header = decoding.header();
  decoding.metadata = read_metadata(decoding.code[kMetadataPart][0], header.size);
  const bool may_be_indices =
      header.channels == 1 && !header.is_float && (!header.mapped || is_plain(header.mapped->type));
  if (!decoding.metadata.palette.empty() && !may_be_indices)
    throw Error(ErrorCode::damaged_file, "the file is damaged: its samples cannot have a palette");
}

}  // namespace stipple
