/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A hook searches packets at one point of netfilter, and says what it found in
 * their marks. Failures set @cause to a static text.
 */
#ifndef TRAWL_HOOKS_H
#define TRAWL_HOOKS_H

#include "../lib/include/trawl/netlink.h"
#include "verdict.h"

struct trawl_hook_settings {
	char name[TRAWL_NAME_SIZE], set[TRAWL_NAME_SIZE];
	u32 fields, flags, point;
	s32 priority;
	u32 ask, mark, done;
};

struct trawl_hook_counters {
	u64 searched, hits;
};

/* With @replace, a hook of the same name gives way, and no packet passes between the two. */
int trawl_hook_add(struct net *net, const struct trawl_hook_settings *settings, bool replace,
		   const char **cause);
int trawl_hook_drop(struct net *net, const char *name, const char **cause);

typedef int (*trawl_hook_fn)(const struct trawl_hook_settings *settings,
			     const struct trawl_hook_counters *counters, void *context);

/* Visits the hooks with ids above *@last, and moves that along, until @fn fails. */
void trawl_visit_hooks(struct net *net, u64 *last, trawl_hook_fn fn, void *context);

int trawl_hooks_init(void);
void trawl_hooks_exit(void);

#endif
