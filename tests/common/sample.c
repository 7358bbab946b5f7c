// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "sample.h"

struct maker {
	struct sample *sample;
	const struct sample_shape *shape;
	u64 random;
	const char *letters; /* NULL for every byte */
	u32 shortest, longest;
	/* One in this many, or never. */
	u32 class_odds, case_odds, error_odds, alternative_odds, domain_odds;
	bool caseless;
};

static u8 random_byte(struct maker *m)
{
	return m->letters ? m->letters[random_below(&m->random, strlen(m->letters))] :
			    random_below(&m->random, 256);
}

static void put(struct maker *m, char byte)
{
	m->sample->written[m->sample->written_len++] = byte;
}

static void put_byte(struct maker *m, u8 byte)
{
	if (byte >= 'a' && byte <= 'z') {
		put(m, (char)byte);
		return;
	}
	put(m, '\\');
	put(m, 'x');
	put(m, "0123456789abcdef"[byte / 16]);
	put(m, "0123456789ABCDEF"[byte % 16]);
}

static void admit(const struct maker *m, struct position *position, u32 byte)
{
	bool is_letter = (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z');

	position->accepts[byte / 32] |= 1U << byte % 32;
	if (m->caseless && is_letter)
		position->accepts[(byte ^ 32) / 32] |= 1U << byte % 32;
}

static struct position *new_position(struct maker *m)
{
	m->sample->terms[m->sample->term_count - 1].len++;
	return &m->sample->positions[m->sample->position_count++];
}

static void add_class(struct maker *m)
{
	struct position *position = new_position(m);
	bool inverted = one_in(&m->random, 4);

	if (one_in(&m->random, 4)) {
		put(m, '.');
		memset(position, 0xff, sizeof(*position));
		return;
	}
	put(m, '[');
	if (inverted)
		put(m, '^');
	for (u32 items = random_between(&m->random, 1, 3); items; items--) {
		u32 first = random_byte(m), last = first + random_below(&m->random, 12);

		last = one_in(&m->random, 2) || last > 255 ? first : last;
		put_byte(m, first);
		if (last > first) {
			put(m, '-');
			put_byte(m, last);
		}
		while (first <= last)
			admit(m, position, first++);
	}
	put(m, ']');
	for (u32 i = 0; inverted && i < ARRAY_SIZE(position->accepts); i++)
		position->accepts[i] = ~position->accepts[i];
}

static struct sample_term *new_term(struct maker *m, u32 errors)
{
	struct sample *sample = m->sample;

	sample->terms[sample->term_count] = (struct sample_term){
		.pattern = sample->count,
		.first = sample->position_count,
		.errors = errors,
	};
	return &sample->terms[sample->term_count++];
}

static void add_term(struct maker *m, u32 len, u32 errors, bool literal)
{
	u32 period = one_in(&m->random, 5) ? random_between(&m->random, 1, 4) : 0;
	u32 dot = m->shape->names ? random_below(&m->random, len) : len;
	u8 cycle[4];

	for (u32 i = 0; i < ARRAY_SIZE(cycle); i++)
		cycle[i] = random_byte(m);
	new_term(m, errors);
	for (u32 i = 0; i < len; i++) {
		u8 byte = period && !one_in(&m->random, 20) ? cycle[i % period] : random_byte(m);

		byte = i == dot ? '.' : byte;
		if (!literal && one_in(&m->random, m->class_odds)) {
			add_class(m);
			continue;
		}
		admit(m, new_position(m), byte);
		if (literal)
			put(m, (char)byte);
		else
			put_byte(m, byte);
	}
}

static void add_domain(struct maker *m)
{
	u32 lens[3], labels = random_between(&m->random, 1, 3);
	const char *name = m->sample->written + m->sample->written_len;

	m->caseless = true;
	new_term(m, 0)->is_domain = true;
	for (u32 label = 0; label < labels; label++) {
		lens[label] = random_between(&m->random, 1, 4);
		for (u32 i = !label; i <= lens[label]; i++) {
			const char *byte = i ? &"abA-"[random_below(&m->random, 4)] : ".";

			put(m, *byte);
			admit(m, new_position(m), *byte);
		}
	}
	new_term(m, 0)->is_domain = true;
	for (u32 label = 0; label < labels; label++, name++) {
		admit(m, new_position(m), lens[label]);
		for (u32 i = 0; i < lens[label]; i++)
			admit(m, new_position(m), *name++);
	}
	admit(m, new_position(m), 0);
}

static void add_pattern(struct maker *m, struct trawl_pattern *pattern)
{
	u32 len = random_between(&m->random, m->shortest, m->longest);

	if (one_in(&m->random, m->domain_odds)) {
		pattern->flags = TRAWL_DOMAIN;
		add_domain(m);
		return;
	}
	m->caseless = one_in(&m->random, m->case_odds);
	pattern->flags = m->caseless ? TRAWL_ICASE : 0;
	if (one_in(&m->random, m->error_odds))
		pattern->errors = random_below(&m->random,
					       one_in(&m->random, 8) ? len : min_t(u32, len, 4));
	if (!m->class_odds && one_in(&m->random, 2)) {
		pattern->flags |= TRAWL_LITERAL;
		add_term(m, len, pattern->errors, true);
		return;
	}
	add_term(m, len, pattern->errors, false);
	for (u32 more = 0; more < 2 && one_in(&m->random, m->alternative_odds); more++) {
		put(m, '|');
		add_term(m, random_between(&m->random, pattern->errors + 1, m->longest),
			 pattern->errors, false);
	}
}

static u8 accepted_byte(struct maker *m, const struct position *position)
{
	u8 byte = random_below(&m->random, 256);

	while (!(position->accepts[byte / 32] >> byte % 32 & 1))
		byte++;
	return byte;
}

/* Noise, with whole, cut and misspelt terms in it. */
static void make_text(struct maker *m)
{
	struct sample *sample = m->sample;
	u32 spacing = 1U << random_below(&m->random, 9);

	for (u32 at = 0; at < sample->len;) {
		const struct sample_term *term =
			&sample->terms[random_below(&m->random, sample->term_count)];
		u32 len = one_in(&m->random, 4) ? random_between(&m->random, 1, term->len) :
						  term->len;
		u32 slip_odds = one_in(&m->random, 2) ? 0 : 1 + term->len / (term->errors + 1);

		for (u32 noise = random_below(&m->random, spacing); noise && at < sample->len;
		     noise--)
			sample->text[at++] = one_in(&m->random, m->domain_odds * 3) ?
						     '.' :
						     random_byte(m);
		for (u32 i = 0; i < len && at < sample->len; i++)
			sample->text[at++] =
				one_in(&m->random, slip_odds) ?
					random_byte(m) :
					accepted_byte(m, &sample->positions[term->first + i]);
	}
}

static u32 pick(struct maker *m, u32 a, u32 b, u32 c, u32 d)
{
	const u32 choices[] = { a, b, c, d };

	return choices[random_below(&m->random, ARRAY_SIZE(choices))];
}

struct sample *make_sample(u64 seed, const struct sample_shape *shape)
{
	static const char *const alphabets[] = { "ab", "ACGT", "aAbB@`", "etaoinshrdlu ETZ09",
						 NULL };
	struct sample *sample = trawl_env_zalloc(sizeof(*sample) + shape->longest_text);
	struct maker m = { .sample = sample,
			   .shape = shape,
			   .random = seed * 0x2545f4914f6cdd1dULL };
	u32 count;

	if (!sample)
		return NULL;
	m.letters = alphabets[random_below(&m.random, ARRAY_SIZE(alphabets))];
	m.longest = min_t(u32, pick(&m, 6, 14, 40, shape->longest_term), shape->longest_term);
	m.shortest = random_between(&m.random, 1, m.longest);
	m.class_odds = shape->names || shape->keywords ? 0 : pick(&m, 0, 0, 10, 2);
	m.case_odds = pick(&m, 0, 0, 1, 3);
	m.error_odds = shape->exact ? 0 : pick(&m, 0, 1, 1, 4);
	m.alternative_odds = shape->one_term ? 0 : pick(&m, 0, 0, 2, 6);
	m.domain_odds = !shape->one_term && one_in(&m.random, 6) ? pick(&m, 1, 1, 2, 8) : 0;
	count = random_between(&m.random, 1,
			       min_t(u32, pick(&m, 1, 4, 40, SAMPLE_PATTERNS),
				     shape->most_patterns));

	for (; sample->count < count &&
	       sample->position_count + 3 * m.longest + 32 < SAMPLE_POSITIONS;
	     sample->count++) {
		struct trawl_pattern *pattern = &sample->patterns[sample->count];

		pattern->text = sample->written + sample->written_len;
		add_pattern(&m, pattern);
		pattern->len = sample->written + sample->written_len - pattern->text;
	}

	sample->text = (u8 *)(sample + 1);
	sample->len = random_below(&m.random, 1 + min_t(u32, pick(&m, 40, 300, 1500, U32_MAX),
							shape->longest_text));
	make_text(&m);
	find_by_brute_force(sample);
	return sample;
}
