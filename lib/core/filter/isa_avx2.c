// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The filters on AVX2. Only this file is compiled with those instructions. */
#include "../simd/vec_avx2.h"

#include "vec_filters.h"

const struct trawl_isa_ops trawl_isa_avx2 = {
	.filter = VEC_FILTERS,
	.classify = classify,
	.narrower = &trawl_isa_scalar,
	.width = VEC_BYTES,
	.name = "avx2",
};
