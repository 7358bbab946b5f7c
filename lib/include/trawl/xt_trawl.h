/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What 'iptables -m trawl' hands to xt_trawl.ko. A rule of revision 0 is the same in revision 1. */
#ifndef TRAWL_XT_TRAWL_H
#define TRAWL_XT_TRAWL_H

#include "netlink.h"

#define XT_TRAWL_INVERT 0x1u
#define XT_TRAWL_FLOW 0x2u
#define XT_TRAWL_FIELDS 0x4u /* from revision 1: @field has a bit for each of several */

struct trawl_named_set;

struct xt_trawl_info {
	char name[TRAWL_NAME_SIZE];
	__u32 field; /* an enum trawl_field; in revision 0, up to the host */
	__u32 flags;

	/* The kernel's own. */
	struct trawl_named_set *set __attribute__((aligned(8)));
};

#endif
