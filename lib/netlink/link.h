/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* One conversation with trawl.ko, with the kernel's refusals turned into a struct trawl_error. */
#ifndef TRAWL_LINK_H
#define TRAWL_LINK_H

#include <netlink/genl/genl.h>
#include <trawl/netlink.h>

#include "../support/error.h"

/* Fits the default send buffer. */
#define TRAWL_MESSAGE_SIZE 65536

struct trawl_link {
	struct nl_sock *socket;
	struct trawl_error *error;
	int family;
	/* Gets each reply's attributes. What it returns, if not 0, is the request's result. */
	int (*on_reply)(struct trawl_link *link, struct nlattr *attributes, int len);
	void *context;
	struct trawl_failure failure; /* the details that came before an error */
	int result;
	bool answered;
};

int trawl_link_open(struct trawl_link *link, struct trawl_error *error);
void trawl_link_close(struct trawl_link *link);

/* @name may be NULL. Returns NULL, with link->result set, on failure. */
struct nl_msg *trawl_link_message(struct trawl_link *link, enum trawl_command command, int flags,
				  const char *name);

/* Sends and frees @message, which may be NULL after a failure, and waits for all the replies. */
int trawl_link_request(struct trawl_link *link, struct nl_msg *message);

#endif
