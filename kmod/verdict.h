/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The verdict of one rule on one skb, for the hooks and the xtables match. */
#ifndef TRAWL_VERDICT_H
#define TRAWL_VERDICT_H

#include <linux/netfilter.h>

#include "../lib/core/net/judge.h"
#include "sets.h"

enum trawl_verdict {
	TRAWL_MISS,
	TRAWL_HIT,
	TRAWL_LAST_MISS, /* and nothing later in the connection needs a look */
};

/* skb->data must be an IP header. It counts the hit, and what the flows ran into, in @set. */
enum trawl_verdict trawl_judge_skb(const struct trawl_named_set *set, const struct trawl_rule *rule,
				   const struct sk_buff *skb, const struct nf_hook_state *state);

#endif
