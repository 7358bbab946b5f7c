// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The filters on NEON, which every 64-bit ARM has. */
#include "../simd/vec_neon.h"

#include "vec_filters.h"

const struct trawl_isa_ops trawl_isa_neon = {
	.filter = VEC_FILTERS,
	.classify = classify,
	.narrower = &trawl_isa_scalar,
	.width = VEC_BYTES,
	.name = "neon",
};
