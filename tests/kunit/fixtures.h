/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef TRAWL_KUNIT_FIXTURES_H
#define TRAWL_KUNIT_FIXTURES_H

#include <kunit/test.h>
#include <linux/skbuff.h>

#include "../common/sample.h"

#define TEST_SET "kunit"

struct layout {
	u32 head; /* bytes in the linear area */
	u32 piece; /* bytes in each piece after it */
	u32 pages; /* the most pieces that are page fragments; the rest go on the frag_list */
};

struct sk_buff *make_skb(struct kunit *test, const void *bytes, u32 len, struct layout layout);

/* These act on TEST_SET, in the initial namespace. */
void load_set(struct kunit *test, const struct trawl_pattern *patterns, u32 count);
void drop_set(struct kunit *test);

#endif
