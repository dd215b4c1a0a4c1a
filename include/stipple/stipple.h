#ifndef STIPPLE_STIPPLE_H_
#define STIPPLE_STIPPLE_H_

// The C interface, for C99 and later. It is binary-stable: later versions only add functions,
// constants, and members at the end of the structs that begin with `struct_size`.
//
// A call returns STIPPLE_OK, or another status and leaves its outputs as they were. Any number of
// threads may call at once, each with its own context. Nothing prints or ends the process.

// NOLINTBEGIN(modernize-*): this is C.

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/// Such as "1.2.3": of the library that is running.
const char* stipple_version(void);

/// Frees what a call returned. Does nothing for NULL.
void stipple_free(void* memory);

// Statuses

typedef int32_t stipple_status;
enum {
  STIPPLE_OK = 0,
  STIPPLE_INVALID_ARGUMENT = 1,   ///< An option or an image that makes no sense.
  STIPPLE_FOREIGN_FILE = 2,       ///< Not a .stip file.
  STIPPLE_DAMAGED_FILE = 3,       ///< Truncated or corrupt.
  STIPPLE_UNSUPPORTED = 4,        ///< A file or an option that needs a newer library.
  STIPPLE_LIMIT_EXCEEDED = 5,     ///< Larger than the context or the format allows.
  STIPPLE_IMPOSSIBLE_TARGET = 6,  ///< No file meets the size or the quality asked for.
  STIPPLE_IO_FAILURE = 7,         ///< For callers' own use: the library opens no files.
  STIPPLE_CANCELLED = 8,
  STIPPLE_OUT_OF_MEMORY = 9,
  STIPPLE_INTERNAL_ERROR = 10
};

/// A few words for any status. stipple_context_message() says more.
const char* stipple_status_text(stipple_status status);

// Contexts

/// How calls may use the machine, and why the last one failed. No setting changes a result. Every
/// function takes NULL for a context with the defaults and no message.
typedef struct stipple_context stipple_context;

/// Gets the share of the work done, 0..1, on the calling thread. Returns 0 to cancel the call.
typedef int (*stipple_progress)(void* user, double done);

/// NULL if there is no memory.
stipple_context* stipple_context_new(void);
void stipple_context_free(stipple_context* context);
/// The default, 0, uses every core.
void stipple_context_set_threads(stipple_context* context, int32_t threads);
/// Larger images are refused before memory is taken for them. The default is 2^28.
void stipple_context_set_max_pixels(stipple_context* context, uint64_t max_pixels);
void stipple_context_set_progress(stipple_context* context, stipple_progress progress, void* user);
/// One line with the cause of the last call's failure, or "". It lasts until the next call.
const char* stipple_context_message(const stipple_context* context);

// Images

enum {
  STIPPLE_UINT8 = 0,
  STIPPLE_UINT16 = 1,
  STIPPLE_FLOAT32 = 2,
  STIPPLE_INT8 = 3,
  STIPPLE_INT16 = 4,
  STIPPLE_INT32 = 5,
  STIPPLE_UINT32 = 6,
  STIPPLE_FLOAT16 = 7,  ///< IEEE 754 binary16.
  STIPPLE_FLOAT64 = 8
};

/// The bits of stipple_metadata.present.
enum {
  STIPPLE_HAS_CICP = 1,
  STIPPLE_HAS_SRGB = 2,
  STIPPLE_HAS_GAMMA = 4,
  STIPPLE_HAS_CHROMATICITIES = 8,
  STIPPLE_HAS_RESOLUTION = 16,
  STIPPLE_HAS_NO_DATA = 32,
  STIPPLE_HAS_DATA_BANDS = 64  ///< No channel is alpha.
};

typedef struct stipple_tag {
  const char* name;
  const uint8_t* value;
  size_t size;
} stipple_tag;

/// What the samples stand for. It is carried along. stipple/metadata.h explains each member.
typedef struct stipple_metadata {
  size_t struct_size;  ///< sizeof(stipple_metadata).
  const uint8_t* icc_profile;
  size_t icc_profile_size;  ///< 0 for none.
  uint32_t present;
  uint8_t cicp[4];             ///< ITU-T H.273: primaries, transfer, matrix, full range.
  uint32_t srgb_intent;        ///< 0 perceptual, 1 relative, 2 saturation, 3 absolute.
  uint32_t gamma;              ///< Times 100,000.
  uint32_t chromaticities[8];  ///< x and y of white, red, green and blue, times 100,000.
  double no_data;
  float resolution[2];       ///< Pixels in a unit, across and down.
  uint32_t resolution_unit;  ///< 0 none, 1 inch, 2 centimetre, 3 metre.
  uint32_t palette_size;     ///< In colours; 0 for none.
  const uint16_t* palette;   ///< Red, green, blue and alpha of each, from 0 to 65535.
  const uint8_t* mask;       ///< A byte for each pixel, 0 where it is unknown.
  size_t mask_size;          ///< 0 for none.
  const stipple_tag* tags;
  size_t tag_count;
} stipple_metadata;

/// Rows from the top, channels interleaved, samples in the machine's byte order at any alignment.
typedef struct stipple_image {
  int32_t width;
  int32_t height;
  int32_t channels;  ///< 1 grey, 2 grey and alpha, 3 RGB, 4 RGB and alpha; not premultiplied.
  int32_t type;      ///< STIPPLE_UINT8, or another of its list.
  /// The value of white, such as 4095 for 12 bits. 0 stands for 255, 65535 or, in floats, 1.
  /// Signed and 32-bit integers have no white, and keep 0.
  int32_t max_value;
  size_t stride;  ///< Bytes from one row to the next. 0 stands for rows without padding.
  void* pixels;
  size_t size;                 ///< The bytes at `pixels`.
  stipple_metadata* metadata;  ///< NULL for none.
} stipple_image;

/// Frees the pixels and metadata of an image that a call returned, and zeroes it.
void stipple_image_free(stipple_image* image);

// Decoding

/// So many bytes from the start of a file are always enough for stipple_probe().
enum { STIPPLE_PROBE_BYTES = 4096 };

/// Describes the image from a file's first bytes, without checking the rest. `stride` and `size`
/// become those of rows without padding; `pixels` and `metadata` become NULL.
stipple_status stipple_probe(stipple_context* context, const void* file, size_t file_size,
                             stipple_image* image);

/// The image as it was encoded: its size, channels and type. Free it with stipple_image_free().
stipple_status stipple_decode(stipple_context* context, const void* file, size_t file_size,
                              stipple_image* image);

/// Decodes into the pixels of `target`, which has the file's width and height. Samples are scaled
/// to its type and max_value. Alpha is added or dropped, and grey becomes RGB, but not the reverse.
/// With three or four channels, a palette's indices become its colours. To or from a type without a
/// white, samples keep their values, and a type that cannot hold them all is refused.
/// Unless `metadata` is NULL, it gets NULL or the file's metadata, for stipple_free(). If memory
/// runs out for that, the call fails with the pixels already written.
stipple_status stipple_decode_into(stipple_context* context, const void* file, size_t file_size,
                                   const stipple_image* target, stipple_metadata** metadata);

/// What the file stores, in 8-bit grey: 255 and 128 at points, 192 along edges, and 0 elsewhere.
stipple_status stipple_stored_mask(stipple_context* context, const void* file, size_t file_size,
                                   stipple_image* mask);

// Decoding stacks. libstipple_decoder ends after this section.
//
// A stack is frames of one size and type: a recording, or the slices of a volume. Its file is a row
// of packets, which the functions above refuse. A decoder, reader or encoder serves one thread at a
// time. It keeps the settings of the context that made it; a later context only gets the message.

/// Non-zero if these bytes begin as a stack does.
int stipple_is_stack(const void* start, size_t size);

/// So many bytes are always enough for stipple_packet_size().
enum { STIPPLE_PACKET_HEAD_BYTES = 32 };

/// The length of the packet that these bytes begin, or 0 if more are needed to tell.
stipple_status stipple_packet_size(stipple_context* context, const void* start, size_t size,
                                   uint64_t* packet_size);

typedef struct stipple_frame {
  uint64_t index;       ///< From 0. A gap between two frames tells how many were lost.
  stipple_image image;  ///< Free it with stipple_image_free(). All zero if no frame is left.
} stipple_frame;

/// Turns packets into frames as they arrive.
typedef struct stipple_decoder stipple_decoder;

/// The limit of pixels is for all frames of a packet together.
stipple_status stipple_decoder_new(stipple_context* context, stipple_decoder** decoder);
void stipple_decoder_free(stipple_decoder* decoder);

/// Decodes one whole packet, and drops the frames of the last that were not taken. Refuses as
/// damaged a packet that is so, that it has passed already, or that follows a lost one. It then
/// goes on with the packet that was due, or with the next key frame.
stipple_status stipple_decoder_push(stipple_context* context, stipple_decoder* decoder,
                                    const void* packet, size_t size);

/// Takes the next frame of the last packet. That of a live encoder has a single one.
stipple_status stipple_decoder_next(stipple_context* context, stipple_decoder* decoder,
                                    stipple_frame* frame);

/// How many frames it has had to skip since its first.
uint64_t stipple_decoder_lost_frames(const stipple_decoder* decoder);

/// Reads a stack's file frame by frame. Its memory does not grow.
typedef struct stipple_reader stipple_reader;

/// Zeros select every frame of a sound file.
typedef struct stipple_selection {
  size_t struct_size;  ///< sizeof(stipple_selection).
  uint64_t first;
  uint64_t end;     ///< Left out. 0 for all the rest.
  int64_t partial;  ///< Non-zero gives the whole frames of a file that is cut off or damaged.
} stipple_selection;

/// Set its `struct_size` before the call.
typedef struct stipple_stack_info {
  size_t struct_size;
  stipple_image frame;  ///< Each frame, as stipple_probe() would describe it.
  uint64_t frames;      ///< How many the reader will give,
  uint64_t all_frames;  ///< and how many the stack has or should have.
  uint64_t packets;
  uint64_t key_frames;
  const char* damage;  ///< With `partial`: what is wrong, or NULL. It lasts as long as the reader.
} stipple_stack_info;

/// Checks the packets that the selection needs; it may be NULL. The file must outlive the reader.
stipple_status stipple_reader_new(stipple_context* context, const void* file, size_t file_size,
                                  const stipple_selection* selection, stipple_reader** reader);
void stipple_reader_free(stipple_reader* reader);
stipple_status stipple_reader_info(stipple_context* context, const stipple_reader* reader,
                                   stipple_stack_info* info);
stipple_status stipple_reader_next(stipple_context* context, stipple_reader* reader,
                                   stipple_frame* frame);

// Encoding. Start every options struct with its init function and its sizeof:
//
//   stipple_encode_options options;
//   stipple_encode_options_init(&options, sizeof options);

/// Leaves a choice to the library.
enum { STIPPLE_AUTO = -1 };

/// How unknown pixels are filled in. TV is for stipple_inpaint() alone.
enum {
  STIPPLE_MODE_HOMOGENEOUS = 0,
  STIPPLE_MODE_BIHARMONIC = 1,
  STIPPLE_MODE_EED = 2,
  STIPPLE_MODE_WAVELET = 3,
  STIPPLE_MODE_SPLINE = 4,
  STIPPLE_MODE_TV = 5
};

enum {
  STIPPLE_TARGET_QUALITY = 0,           ///< 0 to 100.
  STIPPLE_TARGET_BYTES = 1,             ///< A bound on the whole file.
  STIPPLE_TARGET_BPP = 2,               ///< The same, in bits per pixel.
  STIPPLE_TARGET_PSNR = 3,              ///< A floor, in decibels.
  STIPPLE_TARGET_MAX_ERROR = 4,         ///< A bound for every sample. 0 is lossless.
  STIPPLE_TARGET_MAX_ERROR_PERCENT = 5  ///< The same, in percent of each sample's magnitude.
};

enum { STIPPLE_SAMPLES_POINTS = 0, STIPPLE_SAMPLES_MEANS = 1 };

enum { STIPPLE_CONTENT_PICTURE = 0, STIPPLE_CONTENT_MEASUREMENT = 1, STIPPLE_CONTENT_LABELS = 2 };

/// What the encoder found and did. Set its `struct_size` before the call.
typedef struct stipple_encode_report {
  size_t struct_size;
  double rms_error;  ///< Over the valid samples and in the image's units, like the next.
  double largest_error;
  uint64_t unknown_samples;
  int32_t content;           ///< STIPPLE_CONTENT_*.
  int32_t exact_by_default;  ///< Non-zero if the target STIPPLE_AUTO kept it exactly.
  size_t no_data_count;      ///< The values that were taken to mean "unknown",
  double no_data[8];         ///< and the first of them.
  char warnings[1024];       ///< Each ends in a newline; "" if there is none.
} stipple_encode_report;

typedef struct stipple_encode_options {
  size_t struct_size;
  /// Or NULL. Where it is white, an error counts 16 times as much as where it is black.
  const stipple_image* importance;
  /// Sample values that mean "unknown". They come back exactly. Without any, they are taken from
  /// the metadata, or else from what the samples show.
  const double* no_data;
  size_t no_data_count;
  /// What `value` is: STIPPLE_TARGET_*. STIPPLE_AUTO is a quality too, but while `value` is 50 it
  /// keeps measurements and labels exactly.
  int32_t target;
  int32_t effort;   ///< 1 to 9.
  int32_t mode;     ///< STIPPLE_MODE_* or STIPPLE_AUTO.
  int32_t samples;  ///< STIPPLE_SAMPLES_* or STIPPLE_AUTO.
  int32_t edges;    ///< Whether to store edges: 0, 1 or STIPPLE_AUTO.
  int32_t strip;    ///< Non-zero leaves out the metadata that the samples do not depend on.
  double value;
  uint64_t seed;
  stipple_encode_report* report;  ///< Or NULL.
  int32_t no_data_none;           ///< Non-zero looks for no no-data values.
  int32_t keep_hidden;            ///< Non-zero keeps the colour of fully transparent pixels.
} stipple_encode_options;

typedef struct stipple_encoded {
  uint8_t* file;  ///< Free it with stipple_free().
  size_t size;
  double psnr;  ///< Measured by decoding. Infinite if the image comes back exactly.
} stipple_encoded;

/// Effort 5, and the target and every other choice left to the encoder.
void stipple_encode_options_init(stipple_encode_options* options, size_t struct_size);

/// `options` may be NULL, here and below. The same image and options give the same file everywhere.
stipple_status stipple_encode(stipple_context* context, const stipple_image* image,
                              const stipple_encode_options* options, stipple_encoded* encoded);

// Encoding stacks

/// Turns frames into packets, which one after the other are a file. Its memory does not grow.
typedef struct stipple_encoder stipple_encoder;

/// Zeros make a live encoder.
typedef struct stipple_stack_options {
  size_t struct_size;  ///< sizeof(stipple_stack_options).
  /// How many frames will come. The encoder may then hold some back, to code them together. With 0
  /// it is live: each frame gives its packet at once, and a number of bytes is for each packet.
  uint64_t frames;
  /// A decoder can start at every Nth frame; 1 codes each alone. 0 lets the encoder choose.
  int64_t key_interval;
} stipple_stack_options;

/// `stack` may be NULL too. The options' `report` is not used: see stipple_encoder_report().
stipple_status stipple_encoder_new(stipple_context* context, const stipple_encode_options* options,
                                   const stipple_stack_options* stack, stipple_encoder** encoder);
void stipple_encoder_free(stipple_encoder* encoder);

/// Gives the packets that this frame completes, which last until the next push. A frame that is
/// refused for its layout or its metadata changes nothing. After any other failure a live encoder
/// goes on too; any other refuses to.
stipple_status stipple_encoder_push(stipple_context* context, stipple_encoder* encoder,
                                    const stipple_image* frame, const uint8_t** packets,
                                    size_t* size);

/// The next packet will be one at which a decoder can start, as after a loss.
void stipple_encoder_request_key_frame(stipple_encoder* encoder);

/// Of all frames so far. `psnr` may be NULL. It refuses while promised frames are missing.
stipple_status stipple_encoder_report(stipple_context* context, const stipple_encoder* encoder,
                                      stipple_encode_report* report, double* psnr);

// Inpainting. stipple/inpaint.h explains each parameter.

enum { STIPPLE_SOLVER_MULTIGRID = 1, STIPPLE_SOLVER_FED = 2 };

typedef struct stipple_inpaint_options {
  size_t struct_size;
  int32_t mode;         ///< STIPPLE_MODE_*.
  int32_t invert_mask;  ///< Non-zero makes the mask's zeros the known pixels.
  int32_t noisy;        ///< Non-zero denoises the known pixels too.
  int32_t solver;       ///< STIPPLE_SOLVER_* or STIPPLE_AUTO.
  int32_t spline_order;
  int32_t wavelet_variant;  ///< 0 to 4 for A to E.
  int32_t wavelet_levels;
  int32_t max_iterations;
  double eed_lambda;
  double eed_sigma;
  double wavelet_threshold;
  double wavelet_diagonal_threshold;
  double wavelet_sigma;
  double wavelet_tau;
  double wavelet_alpha;
  double epsilon;
  double tolerance;
} stipple_inpaint_options;

void stipple_inpaint_options_init(stipple_inpaint_options* options, size_t struct_size);

/// Keeps the pixels where `mask` is not zero, and fills in the rest. The result has floats with 1
/// for white, not clamped, and no metadata. Free it with stipple_image_free().
stipple_status stipple_inpaint(stipple_context* context, const stipple_image* image,
                               const stipple_image* mask, const stipple_inpaint_options* options,
                               stipple_image* result);

// Optimising a mask and its values. stipple/optimise.h explains each parameter.

enum {
  STIPPLE_SELECT_GRID = 0,
  STIPPLE_SELECT_RANDOM = 1,
  STIPPLE_SELECT_ANALYTIC = 2,
  STIPPLE_SELECT_SPARSIFY = 3,
  STIPPLE_SELECT_DENSIFY = 4
};

enum {
  STIPPLE_TONAL_NONE = 0,
  STIPPLE_TONAL_DESCENT = 1,
  STIPPLE_TONAL_FED = 2,
  STIPPLE_TONAL_CG = 3
};

typedef struct stipple_optimise_options {
  size_t struct_size;
  const stipple_image* mask;  ///< Or NULL. A start, in place of a selection and a density.
  int32_t mode;               ///< Homogeneous, biharmonic or EED.
  int32_t selection;          ///< STIPPLE_SELECT_* or STIPPLE_AUTO.
  int32_t tonal;              ///< STIPPLE_TONAL_*.
  int32_t candidates;         ///< Or STIPPLE_AUTO.
  int64_t exchanges;          ///< Or STIPPLE_AUTO.
  double density;             ///< The share of the pixels to keep.
  double eed_lambda;
  double eed_sigma;
  double tonal_tolerance;
  uint64_t seed;
} stipple_optimise_options;

/// Free each image with stipple_image_free().
typedef struct stipple_optimised {
  stipple_image mask;            ///< 8-bit grey: 255 at the points.
  stipple_image values;          ///< Floats: the points' values, and 0 elsewhere.
  stipple_image reconstruction;  ///< stipple_inpaint() of the two.
  int64_t points;
  double mse;  ///< Of the reconstruction, on a scale of 0..255.
} stipple_optimised;

void stipple_optimise_options_init(stipple_optimise_options* options, size_t struct_size);

stipple_status stipple_optimise(stipple_context* context, const stipple_image* image,
                                const stipple_optimise_options* options, stipple_optimised* result);

#ifdef __cplusplus
}
#endif

// NOLINTEND(modernize-*)

#endif
