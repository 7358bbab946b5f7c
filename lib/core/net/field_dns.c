// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The question names of DNS messages: RFC 1035, sections 4.1 and 4.2. */
#include "../pattern/domain.h"
#include "field.h"

enum {
	START,
	LENGTH,
	HEADER,
	LABEL,
	QUESTION_END,
	MESSAGE_END
};

#define LAST_OPCODE 5
/* Multicast DNS asks several at once. More than this is some other protocol. */
#define MAX_QUESTIONS 64
#define POINTER 0xc0
#define TYPE_AND_CLASS 4

static bool read_header(struct trawl_field_parser *p)
{
	u32 opcode = p->value >> 27 & 0xf, questions = p->value & 0xffff;

	if (opcode > LAST_OPCODE || !questions || questions > MAX_QUESTIONS)
		return false;
	p->dns.questions = questions;
	p->name_len = 0;
	p->dns.label = 0;
	return trawl_expect(p, LABEL, 6, 0, 1);
}

/* p->value is a length byte, and the label before it has been copied. */
static bool read_label(struct trawl_field_parser *p)
{
	u32 len = p->value;

	/* A dot within a label must not pass for the end of one. */
	for (u32 i = p->dns.label; i < p->name_len; i++)
		if (p->name[i] == '.')
			p->name[i] = 0xff;
	if (!len)
		return trawl_expect(p, QUESTION_END, 0, 0, 0);
	/* The bytes that it points at have gone by, so this name is not known. */
	if (len >= POINTER) {
		p->name_len = 0;
		return trawl_expect(p, QUESTION_END, 1, 0, 0);
	}
	if (len > TRAWL_MAX_LABEL || p->name_len >= TRAWL_MAX_DOMAIN)
		return false;
	if (p->name_len)
		p->name[p->name_len++] = '.';
	p->dns.label = p->name_len;
	return trawl_expect(p, LABEL, 0, len, 1);
}

static bool next_step(struct trawl_field_parser *p)
{
	switch (p->step) {
	case START:
		p->left = U32_MAX;
		return p->is_datagram ? trawl_expect(p, HEADER, 2, 0, 4) :
					trawl_expect(p, LENGTH, 0, 0, 2);
	case LENGTH:
		p->left = p->value;
		return trawl_expect(p, HEADER, 2, 0, 4);
	case HEADER:
		return read_header(p);
	case LABEL:
		return read_label(p);
	case QUESTION_END:
		p->name_len = 0;
		p->dns.label = 0;
		if (--p->dns.questions)
			return trawl_expect(p, LABEL, TYPE_AND_CLASS, 0, 1);
		return !p->is_datagram && trawl_expect(p, MESSAGE_END, p->left, 0, 0);
	default:
		p->step = START;
		return true;
	}
}

enum trawl_parsed trawl_parse_dns(struct trawl_field_parser *p, struct trawl_cursor *cursor)
{
	while (trawl_take(p, cursor) && (p->step != START || cursor->at < cursor->end)) {
		if (!next_step(p))
			return TRAWL_PARSED_LOST;
		if (p->step == QUESTION_END && p->name_len)
			return TRAWL_PARSED_NAME;
	}
	return TRAWL_PARSED_ALL;
}
