// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The hosts of HTTP/1 requests, without their ports: the Host header, and the
 * authority of a CONNECT or of an absolute URL. RFC 9112, sections 2, 3 and 5 to 7,
 * and RFC 9110, section 7.2. As servers do, this lets a bare LF end a line.
 * p->left is the length of the body, or of its next chunk.
 */
#include "../base/bytes.h"
#include "field.h"

enum {
	/* The request line */
	METHOD,
	SCHEME,
	AUTHORITY,
	PORT,
	VERSION,
	/* The headers */
	LINE_START,
	HEADER_NAME,
	HOST,
	LENGTH,
	CODING,
	REST_OF_LINE,
	/* The body */
	CHUNK_SIZE,
	CHUNK_LINE,
	CHUNK_END,
	PROXY_LINE,
	BODY
};

static const struct {
	char name[20];
	u8 step;
} headers[] = {
	{ "host:", HOST },
	{ "content-length:", LENGTH },
	{ "transfer-encoding:", CODING },
};

#define MAX_METHOD 24
#define MAX_LENGTH (U32_MAX / 16)

/* Words, as p->value holds them when they are the last bytes read. */
#define WORD_HTTP_1 0x485454502f312eULL /* "HTTP/1." */
#define WORD_CONNECT 0x434f4e4e454354ULL
#define WORD_PROXY 0x50524f5859ULL
#define WORD_CHUNKED 0x6368756e6b6564ULL
#define WORD_SLASHES 0x3a2f2fULL /* "://" */

static bool is_blank(u8 byte)
{
	return byte == ' ' || byte == '\t' || byte == '\r';
}

/* Returns @end if there is none. The kernel's memchr() takes a byte at a time. */
static __always_inline const u8 *find_newline(const u8 *at, const u8 *end)
{
	if (TRAWL_ENV_QUICK_MEMCHR) {
		const u8 *found = memchr(at, '\n', end - at);

		return found ? found : end;
	}
	for (; end - at >= 16; at += 16) {
		const u64 newlines = trawl_repeat('\n'), ones = trawl_repeat(1);
		u64 first = trawl_load64(at) ^ newlines, second = trawl_load64(at + 8) ^ newlines;

		first = (first - ones) & ~first & trawl_repeat(0x80);
		second = (second - ones) & ~second & trawl_repeat(0x80);
		if (first | second)
			return at + (first ? __ffs64(first) : 64 + __ffs64(second)) / 8;
	}
	while (at < end && *at != '\n')
		at++;
	return at;
}

/* Returns whether the line has ended. */
static __always_inline bool skip_line(struct trawl_unread *in)
{
	in->at = find_newline(in->at, in->end);
	if (in->at == in->end)
		return false;
	in->at++;
	return true;
}

/* The same, keeping in p->value the line's last eight bytes that are not blank. */
static __always_inline bool read_line_end(struct trawl_field_parser *p, struct trawl_unread *in,
					  u8 fold)
{
	const u8 *end = find_newline(in->at, in->end);
	u32 bits = 0;
	u64 last = 0;

	for (const u8 *at = end; at > in->at && bits < 64; at--) {
		if (is_blank(at[-1]))
			continue;
		last |= (u64)(at[-1] | fold) << bits;
		bits += 8;
	}
	p->value = bits < 64 ? p->value << bits | last : last;
	in->at = end + (end < in->end);
	return end < in->end;
}

static bool read_method(struct trawl_field_parser *p, u8 byte)
{
	if ((byte == '\r' || byte == '\n') && !p->http.matched)
		return true;
	if (byte != ' ' || !p->http.matched) {
		p->value = p->value << 8 | byte;
		return (trawl_is_letter(byte) || byte == '-' || byte == '_') &&
		       ++p->http.matched <= MAX_METHOD;
	}
	if (p->value == WORD_PROXY)
		p->step = PROXY_LINE;
	else
		p->step = p->value == WORD_CONNECT ? AUTHORITY : SCHEME;
	p->value = 0;
	return true;
}

/* Like the next, it leaves a byte that ends its part of the target for the VERSION step. */
static void read_scheme(struct trawl_field_parser *p, struct trawl_unread *in)
{
	u8 byte = *in->at, before = p->value;

	if (byte == '\n' || (byte == '/' && before != ':' && before != '/') ||
	    (is_blank(byte) && before)) {
		p->step = VERSION;
		return;
	}
	in->at++;
	if (!is_blank(byte))
		p->value = p->value << 8 | byte;
	if ((p->value & 0xffffff) == WORD_SLASHES)
		p->step = AUTHORITY;
}

static void read_authority(struct trawl_field_parser *p, struct trawl_unread *in)
{
	u8 byte = *in->at;

	if (byte == '\n' || byte == '/' || byte == '?' || byte == '#' ||
	    (is_blank(byte) && p->name_len)) {
		p->step = VERSION;
		return;
	}
	in->at++;
	if (byte == '@') {
		/* All that was a user's name and password. */
		p->step = AUTHORITY;
		p->name_len = 0;
		p->http.in_brackets = false;
		p->http.is_too_long = false;
	} else if (byte == ':' && !p->http.in_brackets) {
		p->step = PORT;
	} else if (p->step == AUTHORITY && p->name_len == TRAWL_MAX_NAME) {
		p->http.is_too_long = true;
	} else if (p->step == AUTHORITY && !is_blank(byte)) {
		p->http.in_brackets = byte == '[' || (p->http.in_brackets && byte != ']');
		p->name[p->name_len++] = byte;
	}
}

/* Only the version shows that this was a request, so the target's host waits for it. */
static enum trawl_parsed read_version(struct trawl_field_parser *p, struct trawl_unread *in)
{
	if (!read_line_end(p, in, 0))
		return TRAWL_PARSED_ALL;
	if (p->value >> 8 != WORD_HTTP_1)
		return TRAWL_PARSED_LOST;
	p->step = LINE_START;
	p->field = TRAWL_FIELD_HOST;
	p->http.target_len = p->http.is_too_long ? 0 : p->name_len;
	return p->http.target_len ? TRAWL_PARSED_NAME : TRAWL_PARSED_ALL;
}

static void end_headers(struct trawl_field_parser *p)
{
	bool has_chunks = p->http.is_chunked && !p->http.in_trailers;

	p->skip = p->http.is_chunked ? 0 : p->left;
	p->left = 0;
	p->step = has_chunks ? CHUNK_SIZE : BODY;
}

static __always_inline bool may_be_header(const struct trawl_unread *in, u32 header)
{
	const u8 *name = (const u8 *)headers[header].name;

	return in->end - in->at < 4 ||
	       (trawl_load32(in->at) | (u32)trawl_repeat(TRAWL_CASE_BIT)) == trawl_load32(name);
}

/* Most lines are passed over on their first letters, without leaving this loop. */
static void read_line_starts(struct trawl_field_parser *p, struct trawl_unread *in)
{
	while (in->at < in->end) {
		u8 byte = *in->at, letter = byte | TRAWL_CASE_BIT, header;

		if (byte == '\r' || byte == '\n') {
			in->at++;
			if (byte == '\r')
				continue;
			end_headers(p);
			return;
		}
		header = (letter == 'c') + 2 * (letter == 't');
		if (may_be_header(in, header) && !p->http.in_trailers) {
			p->http.header = header;
			p->http.matched = 0;
			p->step = HEADER_NAME;
			return;
		}
		if (!skip_line(in))
			p->step = REST_OF_LINE;
	}
}

static void read_header_name(struct trawl_field_parser *p, struct trawl_unread *in)
{
	const char *name = headers[p->http.header].name, *wanted = name + p->http.matched;
	const u8 *at = in->at;

	for (; *wanted && at < in->end && trawl_lower(*at) == (u8)*wanted; at++)
		wanted++;
	in->at = at;
	p->http.matched = wanted - name;
	if (*wanted) {
		p->step = at < in->end ? REST_OF_LINE : HEADER_NAME;
		return;
	}
	p->step = headers[p->http.header].step;
	p->value = 0;
	p->name_len = 0;
	p->http.in_brackets = false;
	if (p->step == LENGTH)
		p->left = 0;
}

/* How many of the first bytes of @word are no white space, control, colon or bracket. */
static __always_inline u32 plain_bytes(u64 word)
{
	u64 special = ((word - trawl_repeat(' ' + 1)) & ~word & trawl_repeat(0x80)) |
		      trawl_bytes_equal(word, ':') | trawl_bytes_equal(word, '[') |
		      trawl_bytes_equal(word, ']');

	return special ? __ffs64(special) / 8 : 8;
}

/* The target's host is still in name[], so a Host that only repeats it is not given twice. */
static enum trawl_parsed read_host(struct trawl_field_parser *p, struct trawl_unread *in)
{
	u32 len = p->name_len, repeated = p->http.target_len;
	const u8 *at = in->at, *end = in->end;

	while (!len && at < end && *at == ' ')
		at++;
	for (u32 plain = 8; plain == 8 && !repeated && end - at >= 8 && len + 8 <= TRAWL_MAX_NAME;
	     at += plain, len += plain) {
		trawl_store64(p->name + len, trawl_load64(at));
		plain = plain_bytes(trawl_load64(at));
	}
	for (; at < end; at++) {
		u8 byte = *at;

		if (unlikely(byte <= ' ' || byte == ':' || byte == '[' || byte == ']')) {
			if (is_blank(byte) && !len)
				continue;
			if (is_blank(byte) || byte == '\n' || (byte == ':' && !p->http.in_brackets))
				break;
			p->http.in_brackets = byte == '[' || (p->http.in_brackets && byte != ']');
		}
		if (len == TRAWL_MAX_NAME)
			return TRAWL_PARSED_LOST;
		if (repeated && (len >= repeated || p->name[len] != byte))
			repeated = 0;
		p->name[len++] = byte;
	}
	in->at = at;
	p->name_len = len;
	p->http.target_len = at < end ? 0 : repeated;
	if (at == end)
		return TRAWL_PARSED_ALL;
	p->step = REST_OF_LINE;
	return len && len != repeated ? TRAWL_PARSED_NAME : TRAWL_PARSED_ALL;
}

static void read_length(struct trawl_field_parser *p, u8 byte)
{
	if (byte == '\n')
		p->step = LINE_START;
	else if (byte >= '0' && byte <= '9')
		p->left = 10 * min_t(u32, p->left, MAX_LENGTH) + byte - '0';
}

static bool read_chunk_size(struct trawl_field_parser *p, struct trawl_unread *in)
{
	int digit = trawl_hex_value(*in->at);

	if (digit < 0) {
		p->step = CHUNK_LINE;
		return is_blank(*in->at) || *in->at == ';' || *in->at == '\n';
	}
	p->left = 16 * min_t(u32, p->left, MAX_LENGTH) + digit;
	in->at++;
	return true;
}

/* A line has ended that nothing more was wanted from. */
static void end_line(struct trawl_field_parser *p)
{
	if (p->step == CHUNK_LINE) {
		p->skip = p->left;
		p->left = 0;
		p->http.in_trailers = !p->skip;
		p->step = p->skip ? CHUNK_END : LINE_START;
	} else if (p->step == CHUNK_END) {
		p->step = CHUNK_SIZE;
	} else {
		p->step = p->step == PROXY_LINE ? BODY : LINE_START;
	}
}

static enum trawl_parsed next_step(struct trawl_field_parser *p, struct trawl_unread *in)
{
	switch (p->step) {
	case METHOD:
		while (p->step == METHOD && in->at < in->end)
			if (!read_method(p, *in->at++))
				return TRAWL_PARSED_LOST;
		break;
	case SCHEME:
		read_scheme(p, in);
		break;
	case AUTHORITY:
	case PORT:
		read_authority(p, in);
		break;
	case VERSION:
		return read_version(p, in);
	case LINE_START:
		read_line_starts(p, in);
		break;
	case HEADER_NAME:
		read_header_name(p, in);
		break;
	case HOST:
		return read_host(p, in);
	case LENGTH:
		read_length(p, *in->at++);
		break;
	case CODING:
		if (read_line_end(p, in, TRAWL_CASE_BIT)) {
			p->http.is_chunked = (p->value & (U64_MAX >> 8)) == WORD_CHUNKED;
			p->step = LINE_START;
		}
		break;
	case CHUNK_SIZE:
		return read_chunk_size(p, in) ? TRAWL_PARSED_ALL : TRAWL_PARSED_LOST;
	default:
		if (skip_line(in))
			end_line(p);
		break;
	}
	return TRAWL_PARSED_ALL;
}

void trawl_resume_body(struct trawl_field_parser *p, u32 left)
{
	trawl_parser_start(p, TRAWL_HTTP);
	p->step = BODY;
	p->skip = left;
}

enum trawl_parsed trawl_parse_http(struct trawl_field_parser *p, struct trawl_unread *in)
{
	enum trawl_parsed parsed = TRAWL_PARSED_ALL;
	/* A copy that no store to name[] can alias stays in registers. */
	struct trawl_unread rest = *in;

	while (parsed == TRAWL_PARSED_ALL && (!p->skip || trawl_await(p, &rest))) {
		if (p->step == BODY)
			parsed = TRAWL_PARSED_END;
		else if (rest.at < rest.end)
			parsed = next_step(p, &rest);
		else
			break;
	}
	in->at = rest.at;
	return parsed;
}
