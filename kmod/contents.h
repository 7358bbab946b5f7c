/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* One load of a set: the patterns as they were sent, what they compiled to, and their hits. */
#ifndef TRAWL_CONTENTS_H
#define TRAWL_CONTENTS_H

#include <linux/kref.h>
#include <linux/list.h>
#include <net/netlink.h>

#include "../lib/core/plan/compile.h"
#include "../lib/include/trawl/netlink.h"

/* The TRAWL_A_PATTERN attributes of one message. */
struct trawl_chunk {
	struct list_head node;
	int len;
	u8 attributes[] __aligned(NLA_ALIGNTO);
};

struct trawl_hit_cache;

struct trawl_contents {
	struct trawl_set *set; /* NULL until it is compiled */
	struct trawl_hit_cache __percpu *recent;
	atomic64_t *hits;
	u32 count, generation;
	size_t bytes;
	struct list_head chunks;
	struct kref ref;
};

struct trawl_contents *trawl_contents_new(void);
void trawl_contents_put(struct trawl_contents *contents);

/* Both return -errno and fill in @failure, after which @contents is only good for putting. */
int trawl_contents_add(struct trawl_contents *contents, const struct nlattr *attributes, int len,
		       struct trawl_failure *failure);
int trawl_contents_compile(struct trawl_contents *contents, struct trawl_failure *failure);

void trawl_count_hit(struct trawl_contents *contents, u32 pattern);
u64 trawl_hits(const struct trawl_contents *contents, u32 pattern);

#endif
