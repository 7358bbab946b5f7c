// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A gap is a place with no word on either side. There, -w takes an empty match. */
#include "../common/escape.h"
#include "matcher.h"

#define WIDEST_CHARACTER 4

struct search {
	struct matcher *matcher;
	const struct line *line;
	struct piece piece;
};

/* Beyond the line there are spaces. */
static char byte_at(struct search *s, uint64_t at)
{
	static char room[PIECE_SIZE];

	if (at >= s->line->len || s->matcher->failed)
		return ' ';
	s->matcher->failed = !read_piece(s->line, at, &s->piece, room);
	return (char)(s->matcher->failed ? ' ' : s->piece.text[at - s->piece.from]);
}

static int stop_in_middle(const struct trawl_match *match, void *context)
{
	return match->start == WIDEST_CHARACTER;
}

/* The library knows the letters. It is asked whether a dash put in at @place is a whole word. */
static bool is_gap_among_characters(struct search *s, uint64_t place)
{
	static const struct trawl_pattern dash = { "-", 1, TRAWL_LITERAL | TRAWL_UTF8 };
	static const struct trawl_options words = { .flags = TRAWL_LEFTMOST | TRAWL_WHOLE_WORDS };
	char text[2 * WIDEST_CHARACTER + 1];
	struct matcher *m = s->matcher;

	if ((byte_at(s, place) & 0xc0) == 0x80)
		return false;
	text[WIDEST_CHARACTER] = '-';
	for (size_t i = 1; i <= WIDEST_CHARACTER; i++) {
		text[WIDEST_CHARACTER - i] = byte_at(s, place - i);
		text[WIDEST_CHARACTER + i] = byte_at(s, place + i - 1);
	}
	if (!m->failed && !m->gauge && trawl_compile(&dash, 1, &words, &m->gauge, NULL))
		m->failed = complain("out of memory");
	return !m->failed && trawl_scan(m->gauge, text, sizeof(text), stop_in_middle, NULL);
}

static bool is_gap(struct search *s, uint64_t place)
{
	char before = byte_at(s, place - 1), after = byte_at(s, place);

	if (is_word_byte(before) || is_word_byte(after))
		return false;
	return (!may_be_letter(s->matcher, before) && !may_be_letter(s->matcher, after)) ||
	       is_gap_among_characters(s, place);
}

bool has_empty_word(struct matcher *m, const struct line *line)
{
	struct search s = { m, line };

	for (uint64_t place = 1; m->empty.within && place < line->len; place++)
		if (is_gap(&s, place))
			return true;
	return (m->empty.at_start && is_gap(&s, 0)) || (m->empty.at_end && is_gap(&s, line->len));
}
