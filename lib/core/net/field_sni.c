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

static bool next_step(struct trawl_field_parser *p)
{
	u32 value = p->value;

	switch (p->step) {
	case START:
		p->left = U32_MAX;
		return trawl_expect(p, HELLO, 0, 0, 4);
	case HELLO:
		p->left = value & 0xffffff;
		return value >> 24 == CLIENT_HELLO &&
		       trawl_expect(p, SESSION, VERSION_AND_RANDOM, 0, 1);
	case SESSION:
		return value <= 32 && trawl_expect(p, CIPHERS, value, 0, 2);
	case CIPHERS:
		return trawl_expect(p, COMPRESSION, value, 0, 1);
	case COMPRESSION:
		return trawl_expect(p, EXTENSIONS, value, 0, 2);
	case EXTENSIONS:
		return trawl_expect(p, EXTENSION, 0, 0, 4);
	case EXTENSION:
		if (value >> 16 == SERVER_NAME)
			return trawl_expect(p, ENTRY, 2, 0, 3);
		return trawl_expect(p, EXTENSION, value & 0xffff, 0, 4);
	case ENTRY:
		return value >> 16 == HOST_NAME && value && trawl_expect(p, NAME, 0, value, 0);
	case NAME:
		p->step = DONE;
		p->field = TRAWL_FIELD_SNI;
		return true;
	default:
		return false;
	}
}

bool trawl_is_in_hello(const struct trawl_field_parser *p)
{
	return p->step >= EXTENSIONS;
}

enum trawl_parsed trawl_parse_hello(struct trawl_field_parser *p, struct trawl_unread *in)
{
	while (trawl_await(p, in)) {
		if (!next_step(p))
			return TRAWL_PARSED_LOST;
		if (p->step == DONE)
			return TRAWL_PARSED_NAME;
	}
	return TRAWL_PARSED_ALL;
}

/* A second hello, after the server asked for one, comes behind a ChangeCipherSpec. */
static bool read_header_byte(struct trawl_field_parser *p, u8 byte)
{
	switch (p->record.header_bytes++) {
	case 0:
		p->record.type = byte;
		return byte == HANDSHAKE || byte == CHANGE_CIPHER_SPEC;
	case 1:
		return byte == 3;
	case 2:
		return true;
	default:
		p->record.left = p->record.left << 8 | byte;
		return true;
	}
}

enum trawl_parsed trawl_parse_tls(struct trawl_field_parser *p, struct trawl_unread *in)
{
	enum trawl_parsed parsed = p->step == DONE ? TRAWL_PARSED_LOST : TRAWL_PARSED_ALL;

	while (parsed == TRAWL_PARSED_ALL && in->at < in->end) {
		struct trawl_unread record = *in;

		if (p->record.header_bytes < RECORD_HEADER) {
			if (!read_header_byte(p, *in->at++))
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
