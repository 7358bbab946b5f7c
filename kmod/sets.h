/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The named sets of each network namespace. Failures set @cause to a static text. */
#ifndef TRAWL_SETS_H
#define TRAWL_SETS_H

#include <net/net_namespace.h>

#include "contents.h"

struct trawl_flow_counters {
	u64 event[TRAWL_FLOW_EVENTS];
};

struct trawl_named_set {
	struct trawl_contents __rcu *contents;
	struct trawl_flow_counters __percpu *counters;
	u64 id; /* never used again; it rises along the list */
	char name[TRAWL_NAME_SIZE];

	/* Under the lock in sets.c. Rules can outlive their namespace's list. */
	struct list_head node;
	u32 rules, caseless_rules;
};

#define TRAWL_NO_SUCH_SET "there is no set of that name"

/* Whether the @len bytes of @name are a set's name. */
bool trawl_is_set_name(const char *name, size_t len);

/* For a rule. While it holds the set, the set cannot be dropped. */
struct trawl_named_set *trawl_named_set_get(struct net *net, const char *name, bool caseless,
					    const char **cause);
void trawl_named_set_put(struct trawl_named_set *set, bool caseless);

/*
 * Gives the set @contents, whose reference it takes over, on failure too. With @expected, it
 * returns -ESTALE unless that is what the set has. Without, it creates the set if need be.
 */
int trawl_named_set_swap(struct net *net, const char *name, const struct trawl_contents *expected,
			 struct trawl_contents *contents, const char **cause);
int trawl_named_set_drop(struct net *net, const char *name, const char **cause);

/* Returns a new reference, or NULL. */
struct trawl_contents *trawl_named_set_contents(struct net *net, const char *name);

typedef int (*trawl_named_set_fn)(const struct trawl_named_set *set,
				  const struct trawl_contents *contents, void *context);

/* Visits the sets with ids above *@last, and moves that along, until @fn fails. */
int trawl_visit_named_sets(struct net *net, u64 *last, trawl_named_set_fn fn, void *context);

int trawl_sets_init(void);
void trawl_sets_exit(void);

#endif
