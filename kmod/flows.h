/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The table of TCP flows that all --flow rules share. */
#ifndef TRAWL_FLOWS_H
#define TRAWL_FLOWS_H

#include "../lib/core/net/flow.h"

/* Searches @segment as part of the flow that @owner keeps for it. */
void trawl_flows_inspect(struct trawl_inspection *inspection, u64 owner, u32 generation,
			 struct trawl_packet *packet, const struct trawl_segment *segment);

int trawl_flows_init(void);
void trawl_flows_exit(void);

#endif
