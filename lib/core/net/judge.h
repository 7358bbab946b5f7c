/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The way into this folder: one rule's verdict on one IP packet. */
#ifndef TRAWL_JUDGE_H
#define TRAWL_JUDGE_H

#include "flow.h"

/*
 * Fills in @segment and the inspection's results. Returns false, with no match,
 * if the packet's headers are not whole and well formed.
 */
bool trawl_judge(struct trawl_inspection *inspection, struct trawl_packet *packet,
		 struct trawl_segment *segment);

/* Returns NULL if a rule may have these, or else the reason. */
const char *trawl_rule_fault(const struct trawl_rule *rule);

#endif
