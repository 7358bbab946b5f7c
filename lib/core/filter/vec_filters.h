/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* All the filters, for the vector layer that was included before this. */
#ifndef TRAWL_VEC_FILTERS_H
#define TRAWL_VEC_FILTERS_H

#include "anchor_scan.h"
#include "buckets_scan.h"
#include "classify_scan.h"
#include "leaps_scan.h"
#include "probe_scan.h"
#include "qgram_scan.h"

#define VEC_FILTERS                                                                       \
	{                                                                                 \
		[TRAWL_FILTER_PROBE] = scan_probe, [TRAWL_FILTER_LANES] = scan_lanes,     \
		[TRAWL_FILTER_BUCKETS] = scan_buckets, [TRAWL_FILTER_QGRAM] = scan_qgram, \
		[TRAWL_FILTER_ANCHORS] = scan_anchors, [TRAWL_FILTER_LEAPS] = scan_leaps, \
	}

#endif
