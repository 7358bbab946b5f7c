/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* One of netfilter's queues, whose packets all go on with a new mark. */
#ifndef TRAWL_NFQUEUE_H
#define TRAWL_NFQUEUE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct queued_packet {
	const void *bytes; /* from the IP header */
	size_t len;
	uint32_t mark;
	bool is_offloaded; /* it may stand for several on the wire */
};

/* Returns the packet's new mark. */
typedef uint32_t (*queued_fn)(const struct queued_packet *packet, void *context);

struct nfqueue {
	/* The caller fills these in. */
	uint16_t number;
	bool fails_closed;
	queued_fn fn;
	void *context;

	struct mnl_socket *socket;
	char *buffer;
};

/* Both return 0, or STATUS_ERROR once they have said why. */
int open_nfqueue(struct nfqueue *queue);
/* Deals with the packets that are waiting, but with no more than @most. */
int serve_nfqueue(struct nfqueue *queue, size_t most);

/* It is readable when packets are waiting. */
int nfqueue_fd(const struct nfqueue *queue);
void close_nfqueue(struct nfqueue *queue);

#endif
