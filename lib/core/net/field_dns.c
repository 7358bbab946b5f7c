// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The question names of DNS messages, and the CNAME targets among the answers:
 * RFC 1035, sections 3.3.1, 4.1 and 4.2.
 */
#include "../pattern/domain.h"
#include "field.h"

enum {
	START,
	LENGTH,
	HEADER,
	LABEL, /* of a question or a target */
	POINTER,
	NAME_END,
	OWNER, /* the name that an answer is about, which is passed over */
	TYPE,
	DATA_LENGTH,
	MESSAGE_END
};

#define LAST_OPCODE 6
/* Multicast DNS asks several at once. More than this is some other protocol. */
#define MAX_QUESTIONS 64
#define POINTER_BITS 0xc0
#define POINTER_TARGET 0x3fff
/* A name has no more labels, so it has no use for more pointers. */
#define MAX_POINTERS 127
#define TYPE_AND_CLASS 4
#define CLASS_AND_TTL 6
#define CNAME 5
#define NOT_A_DOT 0xff

u32 trawl_dns_position(const struct trawl_field_parser *p)
{
	return p->step < HEADER ? 0 : p->dns.size - p->left - p->skip - p->copy - p->digits;
}

static bool start_name(struct trawl_field_parser *p, enum trawl_field field, u32 skip)
{
	p->field = field;
	p->name_len = 0;
	p->dns.label = 0;
	return trawl_expect(p, LABEL, skip, 0, 1);
}

/* Goes on to the next question or answer, which is @skip bytes away. */
static bool next_entry(struct trawl_field_parser *p, u32 skip)
{
	if (p->dns.questions) {
		p->dns.questions--;
		return start_name(p, TRAWL_FIELD_DNS, skip);
	}
	if (p->dns.answers) {
		p->dns.answers--;
		return trawl_expect(p, OWNER, skip, 0, 1);
	}
	return trawl_expect(p, MESSAGE_END, p->protocol == TRAWL_DNS_STREAM ? p->left : 0, 0, 0);
}

/* p->value has the flags, and the counts of questions, answers and authorities. */
static bool read_header(struct trawl_field_parser *p)
{
	u32 opcode = p->value >> 59 & 0xf, questions = p->value >> 32 & 0xffff;
	bool is_response = p->value >> 63;

	if (opcode > LAST_OPCODE || questions > MAX_QUESTIONS)
		return false;
	p->dns.questions = questions;
	if (is_response && !p->skips_answers)
		p->dns.answers = p->value >> 16;
	return next_entry(p, 2);
}

/* A dot within a label must not pass for the end of one. */
static void end_label(struct trawl_field_parser *p)
{
	for (u32 i = p->dns.label, len = p->name_len; i < len; i++)
		if (unlikely(p->name[i] == '.'))
			p->name[i] = NOT_A_DOT;
}

static bool start_label(struct trawl_field_parser *p, u32 len)
{
	if (len > TRAWL_MAX_LABEL || p->name_len + 1 + len > TRAWL_MAX_NAME)
		return false;
	if (p->name_len)
		p->name[p->name_len++] = '.';
	p->dns.label = p->name_len;
	return true;
}

/*
 * Takes labels a word at a time, for as long as there is room to read and write past their ends.
 * @len is that of the first. Returns the length byte that it stopped after.
 */
static __always_inline u32 copy_labels(struct trawl_field_parser *p, struct trawl_unread *in,
				       u32 len)
{
	u32 name_len = p->name_len, left = p->left;
	const u8 *at = in->at;

	while (len - 1 < TRAWL_MAX_LABEL && len < left && in->end - at >= (len | 7) + 1 &&
	       name_len + (len | 7) + 2 <= TRAWL_MAX_NAME) {
		p->name[name_len] = '.';
		name_len += name_len > 0;
		for (u32 i = 0; i < len; i += 8) {
			u64 word = trawl_load64(at + i);

			trawl_store64(p->name + name_len + i,
				      word | (trawl_bytes_equal(word, '.') >> 7) * NOT_A_DOT);
		}
		name_len += len;
		left -= len + 1;
		at += len + 1;
		len = at[-1];
	}
	in->at = at;
	p->left = left;
	p->name_len = name_len;
	p->dns.label = name_len;
	return len;
}

/* p->value is a length byte, and the label before it has been copied. */
static __always_inline bool read_label(struct trawl_field_parser *p, struct trawl_unread *in)
{
	u32 len;

	end_label(p);
	len = copy_labels(p, in, p->value);
	if (!len)
		return trawl_expect(p, NAME_END, 0, 0, 0);
	if (len < POINTER_BITS)
		return start_label(p, len) && trawl_expect(p, LABEL, 0, len, 1);
	if (!trawl_expect(p, POINTER, 0, 0, 1))
		return false;
	p->value = len;
	return true;
}

static bool read_owner(struct trawl_field_parser *p)
{
	u32 len = p->value;

	if (!len || len >= POINTER_BITS)
		return trawl_expect(p, TYPE, !!len, 0, 2);
	return len <= TRAWL_MAX_LABEL && trawl_expect(p, OWNER, len, 0, 1);
}

static bool read_data(struct trawl_field_parser *p)
{
	u32 len = p->value;

	if (len > p->left)
		return false;
	if (p->dns.type != CNAME || !len)
		return next_entry(p, len);
	p->dns.after_data = p->left - len;
	return start_name(p, TRAWL_FIELD_ANSWER, 0);
}

static __always_inline bool next_step(struct trawl_field_parser *p, struct trawl_unread *in)
{
	switch (p->step) {
	case START:
		p->left = U16_MAX;
		p->dns.size = U16_MAX;
		if (p->protocol == TRAWL_DNS_STREAM)
			return trawl_expect(p, LENGTH, 0, 0, 2);
		p->value = U16_MAX;
		fallthrough;
	case LENGTH:
		p->left = p->value;
		p->dns.size = p->value;
		if (!trawl_expect(p, HEADER, 2, 0, 8))
			return false;
		if (!trawl_await(p, in))
			return true;
		fallthrough;
	case HEADER:
		return read_header(p);
	case LABEL:
		return read_label(p, in);
	case NAME_END:
		if (p->field == TRAWL_FIELD_DNS)
			return next_entry(p, TYPE_AND_CLASS);
		return p->left >= p->dns.after_data && next_entry(p, p->left - p->dns.after_data);
	case OWNER:
		return read_owner(p);
	case TYPE:
		p->dns.type = p->value;
		return trawl_expect(p, DATA_LENGTH, CLASS_AND_TTL, 0, 2);
	default:
		return read_data(p);
	}
}

enum trawl_parsed trawl_parse_dns(struct trawl_field_parser *p, struct trawl_unread *in)
{
	while (trawl_await(p, in)) {
		if (p->step == MESSAGE_END)
			return TRAWL_PARSED_END;
		if (p->step == POINTER) {
			p->step = NAME_END;
			return TRAWL_PARSED_POINTER;
		}
		if (!next_step(p, in))
			return TRAWL_PARSED_LOST;
		if (p->step == NAME_END && p->name_len)
			return TRAWL_PARSED_NAME;
	}
	return TRAWL_PARSED_ALL;
}

bool trawl_dns_follow(struct trawl_field_parser *p, trawl_recall_fn recall, void *context)
{
	u32 position = trawl_dns_position(p), at = p->value & POINTER_TARGET, pointers = 1;
	u8 head[2];

	while (at < position && recall(context, position - at, head, 1)) {
		u32 len = head[0];

		if (!len)
			return p->name_len;
		if (len >= POINTER_BITS) {
			if (++pointers > MAX_POINTERS || !recall(context, position - at, head, 2))
				return false;
			at = (head[0] << 8 | head[1]) & POINTER_TARGET;
			continue;
		}
		if (!start_label(p, len) ||
		    !recall(context, position - at - 1, p->name + p->name_len, len))
			return false;
		p->name_len += len;
		end_label(p);
		at += 1 + len;
	}
	return false;
}
