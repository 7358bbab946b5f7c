// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Tells the protocols apart. The PROXY protocol is HAProxy's; field_host.c reads its text form. */
#include "../base/bytes.h"
#include "field.h"

#define TLS_CHANGE_CIPHER_SPEC 20
#define TLS_HANDSHAKE 22

enum {
	START,
	SIGNATURE,
	LENGTH,
	ADDRESSES
};

/* The signature is these eight bytes, and then "UIT\n". */
#define PROXY_HEAD 0x0d0a0d0a000d0a51ULL
#define PROXY_TAIL 0x5549540a

static enum trawl_parsed parse_proxy(struct trawl_field_parser *p, struct trawl_unread *in)
{
	bool fits = true;

	while (fits && trawl_await(p, in)) {
		p->left = U32_MAX;
		if (p->step == START)
			fits = trawl_expect(p, SIGNATURE, 0, 0, 8);
		else if (p->step == SIGNATURE)
			fits = p->value == PROXY_HEAD && trawl_expect(p, LENGTH, 0, 0, 8);
		else if (p->step == LENGTH)
			fits = p->value >> 32 == PROXY_TAIL &&
			       trawl_expect(p, ADDRESSES, p->value & 0xffff, 0, 0);
		else
			return TRAWL_PARSED_END;
	}
	return fits ? TRAWL_PARSED_ALL : TRAWL_PARSED_LOST;
}

/* DNS starts with a length, which can be any byte, so it comes last except at its own port. */
enum trawl_protocol trawl_guess_protocol(u8 byte, bool to_dns_port, u32 tried)
{
	bool may_be_dns = !(tried & BIT(TRAWL_DNS_STREAM));

	if (to_dns_port && may_be_dns)
		return TRAWL_DNS_STREAM;
	if ((byte == TLS_HANDSHAKE || byte == TLS_CHANGE_CIPHER_SPEC) && !(tried & BIT(TRAWL_TLS)))
		return TRAWL_TLS;
	if ((trawl_is_letter(byte) || byte == '\r' || byte == '\n') && !(tried & BIT(TRAWL_HTTP)))
		return TRAWL_HTTP;
	if (byte == '\r' && !(tried & BIT(TRAWL_PROXY)))
		return TRAWL_PROXY;
	return may_be_dns ? TRAWL_DNS_STREAM : TRAWL_NO_PROTOCOL;
}

enum trawl_parsed trawl_parse_message(struct trawl_field_parser *p, struct trawl_unread *in)
{
	if (p->protocol <= TRAWL_DNS_STREAM)
		return trawl_parse_dns(p, in);
	if (p->protocol == TRAWL_TLS)
		return trawl_parse_tls(p, in);
	return p->protocol == TRAWL_HTTP ? trawl_parse_http(p, in) : parse_proxy(p, in);
}
