/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Parsers that pick names out of a protocol's messages. They take bytes in any
 * pieces, and keep nothing but one struct, so a message can be cut anywhere.
 */
#ifndef TRAWL_FIELD_H
#define TRAWL_FIELD_H

#include "../base/bytes.h"

#define TRAWL_MAX_NAME 255

enum trawl_protocol {
	TRAWL_NO_PROTOCOL,
	TRAWL_DNS_DATAGRAM,
	TRAWL_DNS_STREAM,
	TRAWL_TLS,
	TRAWL_HTTP,
	TRAWL_PROXY, /* the binary header of the PROXY protocol, which holds no name */
};

/* Why a parser has returned. After a name or a pointer, call it again, even with no bytes. */
enum trawl_parsed {
	TRAWL_PARSED_ALL, /* the bytes ran out */
	TRAWL_PARSED_NAME, /* name[] is whole, and @field says what it is */
	TRAWL_PARSED_POINTER, /* the same, once trawl_dns_follow() has added its end */
	TRAWL_PARSED_END, /* the message is over, and another may follow */
	TRAWL_PARSED_LOST, /* no name can follow */
};

/* The bytes that a parser has yet to read. */
struct trawl_unread {
	const u8 *at, *end;
};

struct trawl_field_parser {
	u64 value;
	/* What the step waits for: bytes to pass over, then of the name, then of a number. */
	u32 skip;
	u8 copy, digits;
	u8 step, protocol;
	u32 left; /* of the message */
	union {
		struct {
			u16 size, answers;
			u16 type, after_data; /* of this answer; the bytes that follow it */
			u8 questions, label;
		} dns;
		struct {
			u16 left;
			u8 type, header_bytes;
		} record;
		struct {
			u8 header,
				matched; /* which header this may be, and how much of it agrees */
			u8 target_len; /* of the request line's host, while Host repeats it */
			bool is_chunked, in_trailers, in_brackets, is_too_long;
		} http;
	};
	bool skips_answers; /* of DNS responses, to save time */
	u8 field; /* an enum trawl_field; the payload until the message is recognised */
	u8 name_len;
	u8 name[TRAWL_MAX_NAME];
};

static inline void trawl_parser_start(struct trawl_field_parser *p, enum trawl_protocol protocol)
{
	memset(p, 0, offsetof(struct trawl_field_parser, name));
	p->protocol = protocol;
}

/*
 * The likeliest protocol for a TCP message that starts with @byte, leaving out
 * those that have a bit in @tried.
 */
enum trawl_protocol trawl_guess_protocol(u8 byte, bool to_dns_port, u32 tried);

/* Calls the parser of p->protocol. */
enum trawl_parsed trawl_parse_message(struct trawl_field_parser *p, struct trawl_unread *in);

enum trawl_parsed trawl_parse_dns(struct trawl_field_parser *p, struct trawl_unread *in);
enum trawl_parsed trawl_parse_tls(struct trawl_field_parser *p, struct trawl_unread *in);
enum trawl_parsed trawl_parse_http(struct trawl_field_parser *p, struct trawl_unread *in);
/* A ClientHello with no records around it, as QUIC carries it. */
enum trawl_parsed trawl_parse_hello(struct trawl_field_parser *p, struct trawl_unread *in);

/* Whether a TLS parser has seen enough to be sure of a ClientHello. */
bool trawl_is_in_hello(const struct trawl_field_parser *p);

/* How many bytes of its message a DNS parser has read. */
u32 trawl_dns_position(const struct trawl_field_parser *p);

/* Copies @len bytes from @distance before the parser's place. Returns false if they are gone. */
typedef bool (*trawl_recall_fn)(void *context, u32 distance, u8 *bytes, u32 len);

/* Completes a name after TRAWL_PARSED_POINTER. Returns false if that cannot be done. */
bool trawl_dns_follow(struct trawl_field_parser *p, trawl_recall_fn recall, void *context);

/* The bytes of an HTTP body that are known to come next. */
static inline u32 trawl_body_left(const struct trawl_field_parser *p)
{
	return p->protocol == TRAWL_HTTP ? p->skip : 0;
}

/* Starts an HTTP parser in a body that has @left bytes to go. */
void trawl_resume_body(struct trawl_field_parser *p, u32 left);

/* Sets what the next step waits for. Returns false if the message or the name has no room. */
static __always_inline bool trawl_expect(struct trawl_field_parser *p, u8 step, u32 skip, u32 copy,
					 u8 digits)
{
	if (skip + copy + digits > p->left || p->name_len + copy > TRAWL_MAX_NAME)
		return false;
	p->left -= skip + copy + digits;
	p->step = step;
	p->skip = skip;
	p->copy = copy;
	p->digits = digits;
	p->value = 0;
	return true;
}

/* Takes what the step waits for. Returns whether all of it has come. */
static __always_inline bool trawl_await(struct trawl_field_parser *p, struct trawl_unread *in)
{
	u32 len = min_t(size_t, p->skip, in->end - in->at), skip = p->skip - len;
	u32 copy = p->copy, digits = p->digits;
	const u8 *at = in->at + len;
	u64 value = p->value;

	if (copy) {
		len = min_t(size_t, copy, in->end - at);
		trawl_copy_short(p->name + p->name_len, at, len);
		p->name_len += len;
		copy -= len;
		at += len;
	}
	if (digits && in->end - at >= 8) {
		value = value << (8 * digits - 8) << 8 |
			swab64(trawl_load64(at)) >> (64 - 8 * digits);
		at += digits;
		digits = 0;
	}
	for (; digits && at < in->end; digits--)
		value = value << 8 | *at++;
	p->value = value;
	p->skip = skip;
	p->copy = copy;
	p->digits = digits;
	in->at = at;
	return !(skip | copy | digits);
}

#endif
