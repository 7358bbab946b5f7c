/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Builds packets and the messages in them. Each function returns the length it wrote. */
#ifndef TRAWL_TEST_MESSAGES_H
#define TRAWL_TEST_MESSAGES_H

#include "../../lib/core/base/env.h"

#define MESSAGE_ROOM 4096

/* These three return the end of what they wrote instead. A number is big-endian. */
u8 *put_number(u8 *at, size_t number, u32 bytes);
u8 *put_bytes(u8 *at, const void *bytes, size_t len);
u8 *put_filler(u8 *at, u8 byte, size_t len);

size_t put_dns_query(u8 *out, const char *name, bool over_tcp);
/* A response that gives @target as the CNAME of @name. */
size_t put_dns_alias(u8 *out, const char *name, const char *target, bool over_tcp);
/* With padding of the given sizes around the name, cut into records of @record bytes. */
size_t put_client_hello(u8 *out, const char *name, u32 before, u32 after, u32 record);
size_t put_http_request(u8 *out, const char *host);
/* A short one of these, as TCP carries it. */
size_t put_message(u8 *out, enum trawl_field field, const char *name);

struct envelope {
	bool ipv6, tcp, syn;
	bool options; /* IPv4 and TCP options, or IPv6 extension headers */
	u16 port;
	u32 seq;
	u16 to_port; /* 0 stands for 9 */
	u8 closing; /* TCP's FIN or RST flag */
};

size_t put_packet(u8 *out, const struct envelope *envelope, const void *payload, size_t len);

#endif
