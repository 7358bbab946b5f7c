/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* One load of a set: the patterns as they were sent, what they compiled to, and their hits. */
#ifndef TRAWL_CONTENTS_H
#define TRAWL_CONTENTS_H

#include <linux/kref.h>
#include <linux/list.h>
#include <net/netlink.h>

#include "../lib/core/plan/amend.h"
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
	struct trawl_contents *base; /* whose set is the base of this one, or NULL */
	struct trawl_hit_cache __percpu *recent;
	atomic64_t *hits;
	u32 count, generation;
	size_t bytes;
	struct list_head chunks;
	struct kref ref;
};

struct trawl_contents *trawl_contents_new(void);
void trawl_contents_put(struct trawl_contents *contents);

/* These return -errno and fill in @failure, after which @contents is only good for putting. */
int trawl_contents_add(struct trawl_contents *contents, const struct nlattr *attributes, int len,
		       struct trawl_failure *failure);
int trawl_contents_compile(struct trawl_contents *contents, struct trawl_failure *failure);

/* Adds the patterns of @from that @fn says to keep. */
typedef bool (*trawl_keep_fn)(const struct nlattr *attribute, u32 index, void *context);
int trawl_contents_copy(struct trawl_contents *contents, const struct trawl_contents *from,
			trawl_keep_fn fn, void *context, struct trawl_failure *failure);
/* Compiles contents that begin with what is left of @old, if it can with the help of that. */
int trawl_contents_amend(struct trawl_contents *contents, struct trawl_contents *old,
			 const u32 *new_number, struct trawl_failure *failure);

/* Without its label. */
struct trawl_pattern trawl_pattern_in(const struct nlattr *attribute);
void trawl_list_patterns(const struct trawl_contents *contents, struct trawl_pattern *pattern);
const struct nlattr *trawl_pattern_attribute(const struct trawl_contents *contents, u32 index);

void trawl_count_hit(struct trawl_contents *contents, u32 pattern);
u64 trawl_hits(const struct trawl_contents *contents, u32 pattern);
/* Adds the hits of @old, which nothing may count any more, to those of @contents. */
void trawl_carry_hits(struct trawl_contents *contents, const struct trawl_contents *old,
		      const u32 *new_number);

#endif
