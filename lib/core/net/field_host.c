// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The Host header of HTTP/1 requests, without its port: RFC 9112, sections 2,
 * 3, 5 and 6, and RFC 9110, section 7.2. As servers do, this lets a bare LF end
 * a line. p->left is the Content-Length.
 */
#include "../base/bytes.h"
#include "field.h"

enum {
	START,
	METHOD,
	REQUEST_LINE,
	HEADER_NAME,
	HOST,
	HOST_LITERAL,
	LENGTH,
	REST_OF_LINE
};

#define MAX_METHOD 24
#define MAX_LENGTH (1U << 28)
/* "HTTP/1." */
#define VERSION 0x485454502f312eULL

static bool is_blank(u8 byte)
{
	return byte == ' ' || byte == '\t' || byte == '\r';
}

static void go(struct trawl_field_parser *p, u8 step)
{
	p->step = step;
	p->name_len = 0;
}

static bool read_method(struct trawl_field_parser *p, u8 byte)
{
	if (p->step == START) {
		if (byte == '\r' || byte == '\n')
			return true;
		go(p, METHOD);
		p->left = 0;
		p->value = 0;
	}
	if (byte == ' ' && p->name_len) {
		p->step = REQUEST_LINE;
		return true;
	}
	return (trawl_is_letter(byte) || byte == '-' || byte == '_') && ++p->name_len <= MAX_METHOD;
}

/* p->value holds the line's last eight bytes. */
static bool read_request_line(struct trawl_field_parser *p, struct trawl_cursor *cursor)
{
	const u8 *at = cursor->at;
	u64 last = p->value;

	for (; at < cursor->end && *at != '\n'; at++)
		if (!is_blank(*at))
			last = last << 8 | *at;
	p->value = last;
	cursor->at = at;
	if (at == cursor->end)
		return true;
	cursor->at++;
	go(p, HEADER_NAME);
	return last >> 8 == VERSION;
}

static bool is_header(const struct trawl_field_parser *p, const char *name)
{
	return p->name_len == strlen(name) && !memcmp(p->name, name, p->name_len);
}

static void read_header_name(struct trawl_field_parser *p, u8 byte)
{
	if (byte == '\n' && !p->name_len) {
		p->skip = p->left;
		go(p, START);
	} else if (byte == '\n') {
		go(p, HEADER_NAME);
	} else if (byte == ':' && is_header(p, "host")) {
		go(p, HOST);
	} else if (byte == ':' && is_header(p, "content-length")) {
		p->left = 0;
		go(p, LENGTH);
	} else if (byte == ':' || p->name_len == strlen("content-length")) {
		go(p, REST_OF_LINE);
	} else if (byte != '\r') {
		p->name[p->name_len++] = trawl_lower(byte);
	}
}

/* Leaves the byte that ends the host for the next step. */
static enum trawl_parsed read_host(struct trawl_field_parser *p, struct trawl_cursor *cursor)
{
	for (; cursor->at < cursor->end; cursor->at++) {
		u8 byte = *cursor->at;

		if (is_blank(byte) && !p->name_len)
			continue;
		if (is_blank(byte) || byte == '\n' || (byte == ':' && p->step == HOST)) {
			p->step = REST_OF_LINE;
			return p->name_len ? TRAWL_PARSED_NAME : TRAWL_PARSED_ALL;
		}
		if (p->name_len == TRAWL_MAX_NAME)
			return TRAWL_PARSED_LOST;
		if (byte == '[' || byte == ']')
			p->step = byte == '[' ? HOST_LITERAL : HOST;
		p->name[p->name_len++] = byte;
	}
	return TRAWL_PARSED_ALL;
}

static void read_length(struct trawl_field_parser *p, u8 byte)
{
	if (byte == '\n')
		go(p, HEADER_NAME);
	else if (byte >= '0' && byte <= '9')
		p->left = min_t(u32, 10 * p->left + byte - '0', MAX_LENGTH);
}

static void skip_line(struct trawl_field_parser *p, struct trawl_cursor *cursor)
{
	const u8 *newline = memchr(cursor->at, '\n', cursor->end - cursor->at);

	cursor->at = newline ? newline + 1 : cursor->end;
	if (newline)
		go(p, HEADER_NAME);
}

static enum trawl_parsed next_step(struct trawl_field_parser *p, struct trawl_cursor *cursor)
{
	switch (p->step) {
	case START:
	case METHOD:
		return read_method(p, *cursor->at++) ? TRAWL_PARSED_ALL : TRAWL_PARSED_LOST;
	case REQUEST_LINE:
		return read_request_line(p, cursor) ? TRAWL_PARSED_ALL : TRAWL_PARSED_LOST;
	case HOST:
	case HOST_LITERAL:
		return read_host(p, cursor);
	case HEADER_NAME:
		read_header_name(p, *cursor->at++);
		break;
	case LENGTH:
		read_length(p, *cursor->at++);
		break;
	default:
		skip_line(p, cursor);
		break;
	}
	return TRAWL_PARSED_ALL;
}

enum trawl_parsed trawl_parse_host(struct trawl_field_parser *p, struct trawl_cursor *cursor)
{
	enum trawl_parsed parsed = TRAWL_PARSED_ALL;

	while (parsed == TRAWL_PARSED_ALL && (!p->skip || trawl_take(p, cursor)) &&
	       cursor->at < cursor->end)
		parsed = next_step(p, cursor);
	return parsed;
}
