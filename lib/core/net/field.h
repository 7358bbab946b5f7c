/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Parsers that pick a name out of a protocol. They take bytes in any pieces,
 * and keep nothing but this struct, which is all zero at a message's start.
 */
#ifndef TRAWL_FIELD_H
#define TRAWL_FIELD_H

#include "../base/env.h"

#define TRAWL_MAX_NAME 255

enum trawl_parsed {
	TRAWL_PARSED_ALL, /* the bytes ran out */
	TRAWL_PARSED_NAME, /* name[] is whole; call again for more */
	TRAWL_PARSED_LOST, /* no name can follow */
};

struct trawl_cursor {
	const u8 *at, *end;
};

struct trawl_field_parser {
	u64 value;
	/* What the step waits for: bytes to pass over, then of the name, then of a number. */
	u32 skip;
	u8 copy, digits;
	u8 step;
	bool is_datagram;
	u32 left; /* of the message */
	union {
		struct {
			u8 questions, label;
		} dns;
		struct {
			u16 left;
			u8 type, header_bytes;
		} record;
	};
	u8 name_len;
	u8 name[TRAWL_MAX_NAME];
};

enum trawl_parsed trawl_parse_dns(struct trawl_field_parser *p, struct trawl_cursor *cursor);
enum trawl_parsed trawl_parse_sni(struct trawl_field_parser *p, struct trawl_cursor *cursor);
enum trawl_parsed trawl_parse_host(struct trawl_field_parser *p, struct trawl_cursor *cursor);

static inline void trawl_parser_reset(struct trawl_field_parser *p)
{
	memset(p, 0, offsetof(struct trawl_field_parser, name));
}

/* Sets what the next step waits for. Returns false if the message or the name has no room. */
static inline bool trawl_expect(struct trawl_field_parser *p, u8 step, u32 skip, u32 copy,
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

/* Returns whether all that was expected has come. */
static inline bool trawl_take(struct trawl_field_parser *p, struct trawl_cursor *cursor)
{
	u32 len = min_t(size_t, p->skip, cursor->end - cursor->at);

	p->skip -= len;
	cursor->at += len;
	if (p->copy) {
		len = min_t(size_t, p->copy, cursor->end - cursor->at);
		memcpy(p->name + p->name_len, cursor->at, len);
		p->name_len += len;
		p->copy -= len;
		cursor->at += len;
	}
	for (; p->digits && cursor->at < cursor->end; p->digits--)
		p->value = p->value << 8 | *cursor->at++;
	return !p->skip && !p->copy && !p->digits;
}

#endif
