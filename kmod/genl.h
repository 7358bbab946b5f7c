/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The generic netlink family. */
#ifndef TRAWL_GENL_H
#define TRAWL_GENL_H

#include <net/genetlink.h>

#include "../lib/include/trawl/netlink.h"

struct trawl_dump {
	struct sk_buff *skb;
	struct netlink_callback *cb;
};

/* Starts one of a dump's messages. Returns its header, or NULL if there is no room. */
void *trawl_dump_message(const struct trawl_dump *dump, u8 command);

/* In genl_hooks.c */
extern const struct nla_policy trawl_hook_policy[TRAWL_A_REPLACE + 1];
int trawl_do_hook(struct sk_buff *skb, struct genl_info *info);
int trawl_dump_hooks(struct sk_buff *skb, struct netlink_callback *cb);

int trawl_genl_init(void);
void trawl_genl_exit(void);

#endif
