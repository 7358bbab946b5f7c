// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Random sets of UTF-8 patterns, against brute force on characters. A text is
 * made as a row of letters, so the oracle decodes nothing and folds by its own table.
 */
#include "../../lib/blend/blend.h"
#include "unit.h"

#define LONGEST_TEXT 12000
#define MOST_PATTERNS 12
#define MOST_ROWS 3
#define LONGEST_ROW 8
#define FAR 1000

/* In the order of their values. The last are bytes that no neighbour can make valid. */
static const struct letter {
	const char *bytes;
	u32 ring;
} letters[] = {
	{ " ", 1 },  { "K", 2 },  { "S", 3 },  { "a", 4 },  { "k", 2 },
	{ "s", 3 },  { "É", 5 },  { "é", 5 },  { "ſ", 3 },  { "Σ", 6 },
	{ "ς", 6 },  { "σ", 6 },  { "Р", 7 },  { "р", 7 },  { "\xe2\x84\xaa", 2 },
	{ "京", 8 }, { "東", 9 }, { "𐐀", 10 }, { "𐐨", 10 }, { "\xff" },
	{ "\xc0" },  { "\xe6" },  { "\xf0" },
};

#define VALID 19
#define ALL_VALID ((1U << VALID) - 1)

/* These are one invalid place for each byte. */
static const char *const broken[] = { "\xc1\xbf",	  "\xe0\x9f\xbf",	  "\xed\xa0\x80",
				      "\xf4\x90\x80\x80", "\xf8\x88\x80\x80\x80", "\xc0\x80" };

struct row {
	u32 takes[LONGEST_ROW]; /* a bit for each letter */
	u32 len;
	bool loops; /* its first position is followed by + */
};

struct trial {
	u64 random;
	u32 usual[4]; /* the letters that come most often */
	struct trawl_pattern pattern[MOST_PATTERNS + 1];
	struct row row[MOST_PATTERNS][MOST_ROWS];
	u32 rows[MOST_PATTERNS], count;
	char written[MOST_PATTERNS + 1][1024];
	u8 letter[LONGEST_TEXT + 8];
	u32 offset[LONGEST_TEXT + 9], len;
	char text[4 * LONGEST_TEXT + 9];
	struct trawl_match match[MOST_PATTERNS * LONGEST_TEXT];
	size_t matches;
};

static u32 pick(struct trial *t, u32 limit)
{
	return one_in(&t->random, 8) ? random_below(&t->random, limit) :
				       t->usual[random_below(&t->random, ARRAY_SIZE(t->usual))];
}

static u32 with_other_cases(u32 takes)
{
	u32 all = 0;

	for (u32 i = 0; i < VALID * VALID; i++)
		if (takes >> i / VALID & 1 && letters[i / VALID].ring == letters[i % VALID].ring)
			all |= 1U << i % VALID;
	return all;
}

static u32 write_position(struct trial *t, char **out, u32 flags)
{
	u32 first = pick(t, VALID), last = pick(t, VALID), takes = 1U << first;
	u32 kind = flags & TRAWL_LITERAL ? 9 : random_below(&t->random, 16);

	if (!kind) {
		*out = stpcpy(*out, ".");
		return ALL_VALID;
	}
	if (kind > 3) {
		*out = stpcpy(*out, letters[first].bytes);
		return flags & TRAWL_ICASE ? with_other_cases(takes) : takes;
	}
	/* A range would fold in letters that this table does not have. */
	if (first < last && !(flags & TRAWL_ICASE)) {
		*out += sprintf(*out, "[%s%s-%s]", kind == 1 ? "^" : "", letters[first].bytes,
				letters[last].bytes);
		takes = (2U << last) - takes;
	} else {
		*out += sprintf(*out, "[%s%s%s]", kind == 1 ? "^" : "", letters[first].bytes,
				letters[last].bytes);
		takes |= 1U << last;
	}
	takes = flags & TRAWL_ICASE ? with_other_cases(takes) : takes;
	return kind == 1 ? ALL_VALID & ~takes : takes;
}

static void add_pattern(struct trial *t, u32 most_errors, bool has_loops)
{
	static const u32 dialects[] = { 0, TRAWL_LITERAL, TRAWL_REGEX, TRAWL_PCRE };
	static const u32 metrics[] = { 0, TRAWL_EDIT, TRAWL_TRANSPOSE };
	u32 number = t->count++, errors = random_below(&t->random, most_errors + 1);
	u32 flags = TRAWL_UTF8 | dialects[random_below(&t->random, 4)] |
		    metrics[random_below(&t->random, 3)] | one_in(&t->random, 2) * TRAWL_ICASE;
	char *out = t->written[number];

	has_loops &= flags & (TRAWL_REGEX | TRAWL_PCRE) && !errors;
	t->rows[number] = flags & TRAWL_LITERAL ? 1 : random_between(&t->random, 1, MOST_ROWS);
	for (struct row *row = t->row[number]; row < t->row[number] + t->rows[number]; row++) {
		row->len = random_between(&t->random, errors + 1, LONGEST_ROW);
		row->loops = has_loops && one_in(&t->random, 2);
		out = stpcpy(out, row > t->row[number] ? "|" : "");
		for (u32 at = 0; at < row->len; at++) {
			row->takes[at] = write_position(t, &out, flags);
			out = stpcpy(out, row->loops && !at ? "+" : "");
		}
	}
	t->pattern[number] = (struct trawl_pattern){ t->written[number], out - t->written[number],
						     flags, errors };
}

/* It never matches, but uses up the codes. */
static struct trawl_pattern crowd(struct trial *t)
{
	u8 *out = (u8 *)t->written[MOST_PATTERNS];
	size_t len = 0;

	for (u32 i = 0; i < 200; i++)
		len += trawl_encode(0x8000 + i, out + len);
	return (struct trawl_pattern){ (char *)out, len, TRAWL_UTF8, 1 };
}

static void add_place(struct trial *t, u32 letter, const char *bytes, size_t width)
{
	memcpy(t->text + t->offset[t->len], bytes, width);
	t->letter[t->len] = letter;
	t->offset[t->len + 1] = t->offset[t->len] + width;
	t->text[t->offset[++t->len]] = '\0';
}

/* Long runs of a few letters give matches that span batches, and stretches of pure ASCII. */
static void make_text(struct trial *t, u32 len)
{
	while (t->len < len) {
		const char *bytes = broken[random_below(&t->random, ARRAY_SIZE(broken))];
		u32 run = one_in(&t->random, 400) ? random_below(&t->random, 3000) : 1;
		u32 pair[] = { pick(t, ARRAY_SIZE(letters)), pick(t, VALID) };

		for (bool is_broken = one_in(&t->random, 100); is_broken && *bytes; bytes++)
			add_place(t, VALID, bytes, 1);
		for (u32 choices = run > 1 ? random_between(&t->random, 1, 2) : 1;
		     run && t->len < len; run--) {
			u32 letter = pair[random_below(&t->random, choices)];

			add_place(t, letter, letters[letter].bytes, strlen(letters[letter].bytes));
		}
	}
}

struct found {
	u32 distance, len, order; /* the last is the length by which it is ordered */
};

static bool takes(const struct trial *t, const struct row *row, u32 position, u32 place)
{
	return row->takes[position] >> t->letter[place] & 1;
}

static struct found by_mismatches(const struct trial *t, const struct row *row, u32 end)
{
	struct found found = { end < row->len ? FAR : 0, row->len, row->len };

	for (u32 at = 0; end >= row->len && at < row->len; at++)
		found.distance += !takes(t, row, at, end - row->len + at);
	while (row->loops && !found.distance && found.len < end &&
	       takes(t, row, 0, end - found.len - 1))
		found.order = ++found.len;
	return found;
}

/* cost[i][j] is for the last i positions and the last j letters. */
static struct found by_edits(const struct trial *t, const struct row *row, u32 end, bool swaps)
{
	u32 cost[LONGEST_ROW + 1][2 * LONGEST_ROW + 1], len = row->len;
	struct found found = { FAR, 0, len };

	for (u32 j = 0; j <= min_t(u32, end, len + 3); j++) {
		for (u32 i = 0; i <= len; i++) {
			u32 best = i + j;

			if (i && j)
				best = min_t(u32, min_t(u32, cost[i - 1][j], cost[i][j - 1]) + 1,
					     cost[i - 1][j - 1] + !takes(t, row, len - i, end - j));
			if (swaps && i > 1 && j > 1 && takes(t, row, len - i, end - j + 1) &&
			    takes(t, row, len - i + 1, end - j))
				best = min_t(u32, best, cost[i - 2][j - 2] + 1);
			cost[i][j] = best;
		}
		if (cost[len][j] <= found.distance)
			found = (struct found){ cost[len][j], j, len };
	}
	return found;
}

static struct found best_at(const struct trial *t, u32 number, u32 end)
{
	const struct trawl_pattern *pattern = &t->pattern[number];
	struct found best = { FAR };

	for (const struct row *row = t->row[number]; row < t->row[number] + t->rows[number];
	     row++) {
		struct found one = pattern->errors && trawl_metric_of(pattern->flags) ?
					   by_edits(t, row, end, pattern->flags & TRAWL_TRANSPOSE) :
					   by_mismatches(t, row, end);

		if (one.distance != best.distance ? one.distance < best.distance :
		    one.len != best.len		  ? one.len > best.len :
						    one.order > best.order)
			best = one;
	}
	return best;
}

static void find_matches(struct trial *t)
{
	for (u32 end = 1; end <= t->len; end++) {
		struct trawl_match *here = t->match + t->matches;
		u32 order[MOST_PATTERNS], count = 0;

		for (u32 number = 0; number < t->count; number++) {
			struct found best = best_at(t, number, end);
			u32 slot = count;

			if (best.distance > t->pattern[number].errors)
				continue;
			for (count++; slot && order[slot - 1] < best.order; slot--) {
				order[slot] = order[slot - 1];
				here[slot] = here[slot - 1];
			}
			order[slot] = best.order;
			here[slot] = (struct trawl_match){ t->offset[end - best.len],
							   t->offset[end], number, best.distance };
		}
		t->matches += count;
	}
}

static struct trial *start_trial(u64 seed)
{
	struct trial *t = calloc(1, sizeof(*t));

	assert_non_null(t);
	t->random = seed;
	for (size_t i = 0; i < ARRAY_SIZE(t->usual); i++)
		t->usual[i] = random_below(&t->random, seed % 2 ? VALID : 14);
	return t;
}

static struct trawl_set *compile(const struct trial *t, size_t count, u32 flags)
{
	struct trawl_error error;
	struct trawl_set *set;

	if (trawl_compile(t->pattern, count, &(struct trawl_options){ .flags = flags }, &set,
			  &error))
		fail_msg("pattern %zu: %s", error.pattern, error.message);
	return set;
}

static u32 routes_of(const struct trawl_set *set)
{
	const struct trawl_blend *blend = trawl_blend_of(set);

	if (!blend)
		return 1;
	return (blend->bytes.set ? 1 : 0) | (blend->narrow.inner.set ? 2 : 0) |
	       (blend->wide ? 4 : 0);
}

static void every_route_agrees_with_brute_force(void **state)
{
	u32 seen[8] = {};

	for (u64 seed = 0; seed < seeds(1200); seed++) {
		struct trial *t = start_trial(seed);
		u32 most_errors = random_below(&t->random, 4), count;
		u32 wanted = random_between(&t->random, 1,
					    one_in(&t->random, 2) ? 2 : MOST_PATTERNS);
		struct trawl_set *set;

		while (t->count < wanted)
			add_pattern(t, most_errors, seed % 3 == 0);
		count = t->count;
		if (one_in(&t->random, 3))
			t->pattern[count++] = crowd(t);
		make_text(t, random_between(&t->random, 1, seed % 10 ? 300 : LONGEST_TEXT));
		find_matches(t);
		set = compile(t, count, 0);
		seen[routes_of(set)]++;
		check_text(set, t->text, t->match, t->matches, seed);
		trawl_free(set);
		free(t);
	}
	for (u32 routes = 1; routes <= 5; routes++)
		assert_true(seen[routes] > 10);
}

/* Such an expression sends the narrow set to the simulation. The crowd takes the rows out of it. */
static void an_expression_with_errors_changes_no_other_match(void **state)
{
	static const char never[] = "(?k=1)ψ+ωψω";

	for (u64 seed = 0; seed < seeds(150); seed++) {
		struct trial *t = start_trial(seed);
		struct trawl_set *set;

		while (t->count < 3)
			add_pattern(t, seed % 3, true);
		t->pattern[3] = (struct trawl_pattern){ never, strlen(never),
							TRAWL_UTF8 | TRAWL_REGEX };
		t->pattern[4] = crowd(t);
		make_text(t, seed % 5 ? 300 : 4000);
		find_matches(t);
		set = compile(t, 4 + seed % 2, 0);
		assert_non_null(trawl_blend_of(set)->narrow.inner.set->machine);
		check_text(set, t->text, t->match, t->matches, seed);
		trawl_free(set);
		free(t);
	}
}

static void reverse(void *array, size_t count, size_t size)
{
	for (u8 *low = array, *high = low + (count - 1) * size, spare[4]; low < high;
	     low += size, high -= size) {
		memcpy(spare, low, size);
		memcpy(low, high, size);
		memcpy(high, spare, size);
	}
}

static void mirrored_text_has_the_mirrored_matches(void **state)
{
	for (u64 seed = 0; seed < seeds(300); seed++) {
		struct trial *t = start_trial(seed);
		struct trawl_set *set;
		u32 bytes;

		while (t->count < 3) {
			add_pattern(t, seed % 3, false);
			t->count -= !trawl_is_expression(t->pattern[t->count - 1].flags);
		}
		t->pattern[3] = crowd(t);
		t->pattern[3].flags |= TRAWL_REGEX;
		set = compile(t, 3 + seed % 2, TRAWL_MIRRORED);
		make_text(t, 600);
		bytes = t->offset[t->len];
		reverse(t->text, bytes, 1);
		reverse(t->letter, t->len, 1);
		reverse(t->offset, t->len + 1, sizeof(u32));
		for (u32 i = 0; i <= t->len; i++)
			t->offset[i] = bytes - t->offset[i];
		for (u32 number = 0; number < t->count; number++)
			for (u32 i = 0; i < t->rows[number]; i++)
				reverse(t->row[number][i].takes, t->row[number][i].len,
					sizeof(u32));
		find_matches(t);
		check_text(set, t->text, t->match, t->matches, seed);
		trawl_free(set);
		free(t);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_route_agrees_with_brute_force),
		cmocka_unit_test(an_expression_with_errors_changes_no_other_match),
		cmocka_unit_test(mirrored_text_has_the_mirrored_matches),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
