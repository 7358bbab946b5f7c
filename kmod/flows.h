/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Tables of flows. The hooks have one, and the xtables match another. */
#ifndef TRAWL_FLOWS_H
#define TRAWL_FLOWS_H

#include "../lib/core/net/flow.h"

#define TRAWL_MAX_FLOWS_HELP "The most flows to follow, at about 3 KiB each (default: 32768)"
#define TRAWL_FLOW_TIMEOUT_HELP "Seconds after which an idle flow is forgotten (default: 300)"

/*
 * Rounds *@max_flows to what the table holds. *@seconds is the timeout; it may
 * change, and must outlive the table. Returns NULL if there is no memory.
 */
struct trawl_flow_table *trawl_flows_new(unsigned int *max_flows, const unsigned int *seconds);
void trawl_flows_free(struct trawl_flow_table *table);

/* In jiffies. */
u64 trawl_flows_timeout(const struct trawl_flow_table *table);

int trawl_flows_init(void);
void trawl_flows_exit(void);

#endif
