// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The filters on NEON, which every 64-bit ARM has. */
#include "vec_neon.h"

#include "anchor_scan.h"
#include "buckets_scan.h"
#include "leaps.h"
#include "probe_scan.h"
#include "qgram_scan.h"

const struct trawl_isa_ops trawl_isa_neon = {
	.filter = {
		[TRAWL_FILTER_PROBE] = scan_probe,
		[TRAWL_FILTER_LANES] = scan_lanes,
		[TRAWL_FILTER_BUCKETS] = scan_buckets,
		[TRAWL_FILTER_QGRAM] = scan_qgram,
		[TRAWL_FILTER_ANCHORS] = scan_anchors,
		[TRAWL_FILTER_LEAPS] = trawl_leaps_scan,
	},
	.narrower = &trawl_isa_scalar,
	.width = VEC_BYTES,
	.name = "neon",
};
