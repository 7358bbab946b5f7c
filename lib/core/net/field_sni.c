// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The server name of a TLS ClientHello: RFC 8446, sections 4.1.2 and 5.1, and
 * RFC 6066, section 3. The hello may be cut into records anywhere.
 */
#include "field.h"

enum {
	START,
	HELLO,
	SESSION,
	CIPHERS,
	COMPRESSION,
	EXTENSIONS,
	EXTENSION,
	ENTRY,
	NAME,
	DONE
};

#define CHANGE_CIPHER_SPEC 20
#define HANDSHAKE 22
#define RECORD_HEADER 5
#define CLIENT_HELLO 1
#define VERSION_AND_RANDOM 34
#define SERVER_NAME 0
#define HOST_NAME 0

struct hello {
	struct trawl_field_parser *p;
	struct trawl_unread in;
	bool fits;
};

/* Returns whether all that @step waits for has come. If it never can, h->fits is false. */
static __always_inline bool reach(struct hello *h, bool is_valid, u8 step, u32 skip, u8 digits)
{
	h->fits = is_valid && trawl_expect(h->p, step, skip, 0, digits);
	return h->fits && trawl_await(h->p, &h->in);
}

/* Goes through the steps in a straight line, since a hello mostly comes in one piece. */
static __always_inline bool read_to_name(struct hello *h)
{
	struct trawl_field_parser *p = h->p;

	switch (p->step) {
	case START:
		p->left = U32_MAX;
		if (!reach(h, true, HELLO, 0, 4))
			return false;
		fallthrough;
	case HELLO:
		p->left = p->value & 0xffffff;
		if (!reach(h, p->value >> 24 == CLIENT_HELLO, SESSION, VERSION_AND_RANDOM, 1))
			return false;
		fallthrough;
	case SESSION:
		if (!reach(h, p->value <= 32, CIPHERS, p->value, 2))
			return false;
		fallthrough;
	case CIPHERS:
		if (!reach(h, true, COMPRESSION, p->value, 1))
			return false;
		fallthrough;
	case COMPRESSION:
		if (!reach(h, true, EXTENSIONS, p->value, 2))
			return false;
		fallthrough;
	case EXTENSIONS:
		if (!reach(h, true, EXTENSION, 0, 4))
			return false;
		fallthrough;
	case EXTENSION:
		while (p->value >> 16 != SERVER_NAME)
			if (!reach(h, true, EXTENSION, p->value & 0xffff, 4))
				return false;
		if (!reach(h, true, ENTRY, 2, 3))
			return false;
		fallthrough;
	case ENTRY:
		h->fits = p->value >> 16 == HOST_NAME && p->value &&
			  trawl_expect(p, NAME, 0, p->value, 0);
		return h->fits && trawl_await(p, &h->in);
	default:
		h->fits = p->step == NAME;
		return h->fits;
	}
}

bool trawl_is_in_hello(const struct trawl_field_parser *p)
{
	return p->step >= EXTENSIONS;
}

enum trawl_parsed trawl_parse_hello(struct trawl_field_parser *p, struct trawl_unread *in)
{
	struct hello h = { p, *in, .fits = true };
	bool has_name = trawl_await(p, &h.in) && read_to_name(&h);

	in->at = h.in.at;
	if (!has_name)
		return h.fits ? TRAWL_PARSED_ALL : TRAWL_PARSED_LOST;
	p->step = DONE;
	p->field = TRAWL_FIELD_SNI;
	return TRAWL_PARSED_NAME;
}

/* A second hello, after the server asked for one, comes behind a ChangeCipherSpec. */
static bool read_header(struct trawl_field_parser *p, struct trawl_unread *in)
{
	const u8 *at = in->at;
	u32 have = p->record.header_bytes;
	bool fits = true;

	if (!have && in->end - at >= RECORD_HEADER) {
		p->record.type = at[0];
		fits = at[1] == 3;
		p->record.left = at[3] << 8 | at[4];
		in->at += RECORD_HEADER - 1;
		have = RECORD_HEADER - 1;
	} else if (!have) {
		p->record.type = *at;
	} else if (have == 1) {
		fits = *at == 3;
	} else if (have > 2) {
		p->record.left = p->record.left << 8 | *at;
	}
	in->at++;
	p->record.header_bytes = have + 1;
	return fits && (p->record.type == HANDSHAKE || p->record.type == CHANGE_CIPHER_SPEC);
}

enum trawl_parsed trawl_parse_tls(struct trawl_field_parser *p, struct trawl_unread *in)
{
	enum trawl_parsed parsed = p->step == DONE ? TRAWL_PARSED_LOST : TRAWL_PARSED_ALL;

	while (parsed == TRAWL_PARSED_ALL && in->at < in->end) {
		struct trawl_unread record = *in;

		if (p->record.header_bytes < RECORD_HEADER) {
			if (!read_header(p, in))
				return TRAWL_PARSED_LOST;
			continue;
		}
		record.end = record.at + min_t(size_t, p->record.left, in->end - in->at);
		if (p->record.type == HANDSHAKE)
			parsed = trawl_parse_hello(p, &record);
		else
			record.at = record.end;
		p->record.left -= record.at - in->at;
		in->at = record.at;
		if (!p->record.left)
			p->record.header_bytes = 0;
	}
	return parsed;
}
