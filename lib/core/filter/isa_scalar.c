// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The filters for any CPU. */
#include "../simd/vec_word.h"

#include "anchor_scan.h"
#include "buckets.h"
#include "leaps_scan.h"
#include "probe_scan.h"
#include "qgram_scan.h"

const struct trawl_isa_ops trawl_isa_scalar = {
	.filter = {
		[TRAWL_FILTER_PROBE] = scan_probe,
		[TRAWL_FILTER_LANES] = scan_lanes,
		[TRAWL_FILTER_BUCKETS] = trawl_buckets_scan_scalar,
		[TRAWL_FILTER_QGRAM] = scan_qgram,
		[TRAWL_FILTER_ANCHORS] = scan_anchors,
		[TRAWL_FILTER_LEAPS] = scan_leaps,
	},
	.width = VEC_BYTES,
	.name = "scalar",
};
