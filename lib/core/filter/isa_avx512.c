// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The filters on AVX-512. Only this file is compiled with those instructions. */
#include "../simd/vec_avx512.h"

#include "vec_filters.h"

const struct trawl_isa_ops trawl_isa_avx512 = {
	.filter = VEC_FILTERS,
	.classify = classify,
	.narrower = &trawl_isa_avx2,
	.width = VEC_BYTES,
	.name = "avx512",
};
