#pragma once

// Unrolls the loop that follows, except in a build for size.
#ifdef __OPTIMIZE_SIZE__
#define STIPPLE_UNROLL(count)
#else
#define STIPPLE_PRAGMA(words) _Pragma(#words)
#define STIPPLE_UNROLL(count) STIPPLE_PRAGMA(GCC unroll count)
#endif
