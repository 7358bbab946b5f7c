/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Loads in progress. Each belongs to a netlink socket, and ends when that closes. */
#ifndef TRAWL_LOAD_H
#define TRAWL_LOAD_H

#include "contents.h"

struct trawl_sender {
	struct net *net;
	u32 portid;
};

/* A failure fills in @failure, and ends the sender's load. */
int trawl_load_begin(struct trawl_sender sender, const char *name, struct trawl_failure *failure);
int trawl_load_add(struct trawl_sender sender, u32 index, const struct nlattr *attributes, int len,
		   struct trawl_failure *failure);
int trawl_load_commit(struct trawl_sender sender, u32 count, struct trawl_failure *failure);
/* Ends the load as a change to its set, and returns as trawl_change_set() does. */
int trawl_load_change(struct trawl_sender sender, u32 count, bool deletes,
		      struct trawl_failure *failure);
void trawl_load_abort(struct trawl_sender sender);

int trawl_loads_init(void);
void trawl_loads_exit(void);

#endif
