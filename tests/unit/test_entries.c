// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Entries of every kind against a brute-force judge, in name fields and in raw bytes. */
#include <fnmatch.h>
#include <trawl/packet.h>

#include "../../lib/core/plan/amend.h"
#include "../common/messages.h"
#include "../common/random.h"
#include "unit.h"

#define MOST_ENTRIES 24
#define LOOSE (TRAWL_WILDCARD | TRAWL_CONDITIONS)

struct list {
	struct trawl_pattern pattern[MOST_ENTRIES];
	char text[MOST_ENTRIES][96];
	size_t count;
};

struct found {
	u32 patterns, first, count;
};

static int note(const struct trawl_match *match, void *context)
{
	struct found *found = context;

	if (!found->count++)
		found->first = match->pattern;
	found->patterns |= 1U << match->pattern % 32;
	return 0;
}

static struct found inspect(const struct trawl_set *set, enum trawl_field field,
			    enum trawl_field message, const char *name)
{
	u8 payload[MESSAGE_ROOM], packet[2 * MESSAGE_ROOM];
	size_t len = put_packet(packet, &(struct envelope){ .tcp = true }, payload,
				put_message(payload, message, name));
	struct trawl_inspector *inspector;
	struct found found = {};

	assert_int_equal(trawl_inspector_open(set, field, 0, &inspector), 0);
	trawl_inspect(inspector, packet, len, 0, note, &found);
	trawl_inspector_close(inspector);
	return found;
}

/* The C library's matcher, with % spelled in its extended syntax. */
static bool matches(const char *wildcard, const char *name, u32 flags)
{
	char spelled[512], *out = spelled;

	for (; *wildcard; wildcard++)
		out += *wildcard == '%' ? sprintf(out, "+([!.])") : sprintf(out, "%c", *wildcard);
	return !fnmatch(spelled, name,
			FNM_EXTMATCH | (flags & TRAWL_MATCH_CASE ? 0 : FNM_CASEFOLD));
}

static bool covers(const struct trawl_pattern *entry, const char *name)
{
	char copy[96], *rest;

	if (entry->flags & TRAWL_CONDITIONS) {
		snprintf(copy, sizeof(copy), "%s", entry->text);
		for (char *one = strtok_r(copy, "\n", &rest); one;
		     one = strtok_r(NULL, "\n", &rest))
			if (matches(one + (*one == '!'), name, 0) == (*one == '!'))
				return false;
		return true;
	}
	if (!(entry->flags & TRAWL_SUBDOMAINS) && matches(entry->text, name, entry->flags))
		return true;
	while (!(entry->flags & TRAWL_EXACT) && (name = strchr(name, '.')))
		if (matches(entry->text, ++name, entry->flags))
			return true;
	return false;
}

static size_t length_of(const struct trawl_pattern *entry)
{
	size_t length = 0;

	if (entry->flags & TRAWL_CONDITIONS)
		return entry->flags & TRAWL_EXCEPTION ? 999 : 0;
	for (size_t i = 0; i < entry->len; i++)
		length += !strchr("*?%", entry->text[i]);
	return length;
}

static bool applies(const struct list *list, size_t i, const char *name, u32 unseen)
{
	const struct trawl_pattern *entry = &list->pattern[i];

	for (size_t j = 0; j < list->count; j++)
		if (list->pattern[j].flags == (entry->flags | TRAWL_CANCEL) &&
		    !strcmp(list->text[j], entry->text))
			return false;
	return !(entry->flags & unseen) && covers(entry, name);
}

static bool beats(const struct trawl_pattern *exception, const struct trawl_pattern *block)
{
	if (exception->flags & TRAWL_IMPORTANT)
		return true;
	if (exception->flags & TRAWL_OVERRIDE)
		return !(block->flags & TRAWL_IMPORTANT);
	return length_of(exception) >= length_of(block);
}

static struct found judge(const struct list *list, const char *name, u32 unseen)
{
	const struct trawl_pattern *entry = list->pattern;
	struct found found = {};

	for (size_t i = 0; i < list->count; i++) {
		bool stands = !(entry[i].flags & TRAWL_EXCEPTION) && applies(list, i, name, unseen);

		for (size_t j = 0; stands && j < list->count; j++)
			stands = !(entry[j].flags & TRAWL_EXCEPTION &&
				   beats(&entry[j], &entry[i]) && applies(list, j, name, unseen));
		if (!stands)
			continue;
		if (!found.count++ || length_of(&entry[i]) > length_of(&entry[found.first]))
			found.first = i;
		found.patterns |= 1U << i;
	}
	return found;
}

/* No label is one letter, which a length in a message could be too. */
static char *random_name(u64 *random, char *out, u32 most_labels, bool wild)
{
	static const char *const labels[] = { "qq", "jj", "qqj", "jqjqjqj", "qqqqqqqj", "*",
					      "%",  "??", "q*",	 "*j",	    "q*j",	"?*" };

	for (u32 left = 1 + random_below(random, most_labels); left; left--)
		out += sprintf(out, "%s%s", labels[random_below(random, wild ? 12 : 5)],
			       left > 1 ? "." : "");
	return out;
}

static u32 one_of(u64 *random, u32 first, u32 second, u32 odds)
{
	u32 choice = random_below(random, odds);

	return choice == 0 ? first : choice == 1 ? second : 0;
}

static void make_list(struct list *list, u64 *random)
{
	list->count = 1 + random_below(random, MOST_ENTRIES);
	for (size_t i = 0; i < list->count; i++) {
		u32 flags = TRAWL_DOMAIN | one_of(random, TRAWL_WILDCARD, TRAWL_CONDITIONS, 7);
		char *end = random_name(random, list->text[i], 3, flags & LOOSE);

		if (flags & TRAWL_CONDITIONS)
			random_name(random, stpcpy(end, random_below(random, 2) ? "\n!" : "\n*."),
				    2, true);
		else
			flags |= one_of(random, TRAWL_EXACT, TRAWL_SUBDOMAINS, 5);
		flags |= one_of(random, TRAWL_EXCEPTION, TRAWL_EXCEPTION | TRAWL_OVERRIDE, 10);
		flags |= one_of(random, TRAWL_IMPORTANT,
				flags & TRAWL_CONDITIONS ? 0 : TRAWL_MATCH_CASE, 7);
		if (i && !random_below(random, 12)) {
			size_t twin = random_below(random, i);

			memcpy(list->text[i], list->text[twin], sizeof(list->text[i]));
			flags = list->pattern[twin].flags | TRAWL_CANCEL;
		}
		list->pattern[i] = (struct trawl_pattern){ list->text[i], strlen(list->text[i]),
							   flags };
	}
}

static void expect_found(struct found got, struct found expected, const char *name, u64 seed)
{
	if (memcmp(&got, &expected, sizeof(got)) != 0)
		fail_msg("seed %u, %s: patterns %#x, first %u; expected %#x, first %u", (u32)seed,
			 name, got.patterns, got.first, expected.patterns, expected.first);
}

static void entries_agree_with_brute_force(void **state)
{
	u32 hits = 0, names = 0;

	for (u64 seed = 1; seed <= seeds(400); seed++) {
		struct trawl_options options = { .flags = seed % 2 ? TRAWL_AS_KERNEL : 0 };
		struct trawl_set *set;
		u64 random = seed;
		struct list list;
		char name[64];

		make_list(&list, &random);
		assert_int_equal(trawl_compile(list.pattern, list.count, &options, &set, NULL), 0);
		for (u32 round = 0; round < 30; round++, names++) {
			enum trawl_field field = TRAWL_FIELD_DNS + round % 3;
			size_t len = random_name(&random, name, 5, false) - name;
			size_t upper = random_below(&random, 3 * len);
			struct found in_text = {};

			if (upper < len && name[upper] != '.')
				name[upper] ^= 0x20;
			expect_found(inspect(set, field, field, name), judge(&list, name, 0), name,
				     seed);
			expect_found(inspect(set, TRAWL_FIELD_PAYLOAD, field, name),
				     judge(&list, name, LOOSE), name, seed);
			trawl_scan(set, guarded(name, len, round % 2), len, note, &in_text);
			expect_found(in_text, judge(&list, name, LOOSE), name, seed);
			hits += judge(&list, name, 0).count > 0;
		}
		trawl_free(set);
	}
	assert_in_range(hits, names / 5, names - names / 5);
}

static struct trawl_set *compile(const struct trawl_pattern *patterns, size_t count)
{
	struct trawl_set *set;

	assert_int_equal(trawl_compile(patterns, count, NULL, &set, NULL), 0);
	return set;
}

#define ENTRY(text, flags)                                     \
	{                                                      \
		text, sizeof(text) - 1, TRAWL_DOMAIN | (flags) \
	}

static void a_mixed_set_matches_domains_only_as_last_labels(void **state)
{
	const struct trawl_pattern patterns[] = {
		ENTRY("a.test", 0),
		{ "plum", 4 },
		{ "st", 2 },
		{ "x\\.a\\.test", 10 },
		ENTRY("ok.test", TRAWL_EXCEPTION),
	};
	struct trawl_set *set = compile(patterns, ARRAY_SIZE(patterns));
	const struct {
		const char *name;
		struct found found;
	} cases[] = {
		{ "y.a.test", { 0x5, 0, 2 } },	  { "x.a.test", { 0xd, 3, 3 } },
		{ "plum.a.test", { 0x7, 1, 3 } }, { "y+a.test", { 0x4, 2, 1 } },
		{ "a.test+y", { 0x4, 2, 1 } },	  { "plum.ok.test", {} },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		expect_found(inspect(set, TRAWL_FIELD_SNI, TRAWL_FIELD_SNI, cases[i].name),
			     cases[i].found, cases[i].name, 0);
	trawl_free(set);
}

static void a_crowd_of_twins_hides_no_other_entry(void **state)
{
	static struct trawl_pattern patterns[100000];
	struct trawl_set *set;

	for (size_t i = 0; i < ARRAY_SIZE(patterns); i++)
		patterns[i] = (struct trawl_pattern)ENTRY("x.a.test", 0);
	patterns[99998] = (struct trawl_pattern)ENTRY("a.test", TRAWL_IMPORTANT);
	set = compile(patterns, ARRAY_SIZE(patterns));
	expect_found(inspect(set, TRAWL_FIELD_DNS, TRAWL_FIELD_DNS, "x.a.test"),
		     (struct found){ U32_MAX, 0, 32 }, "alone", 0);
	trawl_free(set);

	patterns[99999] = (struct trawl_pattern)ENTRY("test", TRAWL_EXCEPTION | TRAWL_OVERRIDE);
	set = compile(patterns, ARRAY_SIZE(patterns));
	assert_int_equal(inspect(set, TRAWL_FIELD_DNS, TRAWL_FIELD_DNS, "x.a.test").first, 99998);
	trawl_free(set);
}

static void every_name_of_a_long_list_is_found(void **state)
{
	static struct trawl_pattern patterns[20000];
	static char text[ARRAY_SIZE(patterns)][256];
	struct trawl_set *set;

	for (size_t i = 0; i < ARRAY_SIZE(patterns); i++) {
		size_t len = sprintf(text[i], "%zu", i);

		for (size_t more = i % 124; more; more--)
			len += sprintf(text[i] + len, ".a");
		patterns[i] = (struct trawl_pattern){ text[i], len, TRAWL_DOMAIN | TRAWL_EXACT };
	}
	set = compile(patterns, ARRAY_SIZE(patterns));
	for (size_t i = 0; i < ARRAY_SIZE(patterns); i++) {
		struct found found = inspect(set, i % 50 ? TRAWL_FIELD_DNS : TRAWL_FIELD_PAYLOAD,
					     TRAWL_FIELD_DNS, text[i]);

		assert_int_equal(found.count, 1);
		assert_int_equal(found.first, i);
	}
	trawl_free(set);
}

#define BASE_ENTRIES 400

struct changing {
	struct trawl_pattern pattern[2 * BASE_ENTRIES];
	u32 new_number[2 * BASE_ENTRIES];
	size_t count;
};

static void change_at_random(struct changing *c, const struct list *extra, u64 *random)
{
	size_t kept = 0;

	for (size_t i = 0; i < c->count; i++) {
		bool goes = one_in(random, i < MOST_ENTRIES || i >= BASE_ENTRIES - 9 ? 9 : 999);

		c->new_number[i] = goes ? TRAWL_NO_PATTERN : kept;
		if (!goes)
			c->pattern[kept++] = c->pattern[i];
	}
	for (size_t i = 0; i < extra->count && i < 3; i++)
		c->pattern[kept++] = extra->pattern[i];
	c->count = kept;
}

static void an_amended_set_decides_as_one_compiled_whole(void **state)
{
	struct trawl_request request = { trawl_kernel_limits(1 << 24), &trawl_isa_scalar,
					 .filters = TRAWL_ALL_FILTERS };
	static char filler[BASE_ENTRIES][16];
	struct trawl_failure failure;
	u32 amended = 0;

	for (u64 seed = 1; seed <= seeds(40); seed++) {
		struct trawl_set *base, *set, *whole;
		struct changing c = {};
		struct list list[4];
		u64 random = seed;
		char name[64];

		make_list(&list[0], &random);
		for (; c.count < BASE_ENTRIES; c.count++)
			c.pattern[c.count] =
				c.count < list[0].count ?
					list[0].pattern[c.count] :
					(struct trawl_pattern){ filler[c.count],
								sprintf(filler[c.count], "f%zu.qq",
									c.count),
								TRAWL_DOMAIN };
		base = compile(c.pattern, c.count);
		set = base;
		for (u32 step = 1; step < ARRAY_SIZE(list); step++, amended++) {
			struct trawl_change change = { set, c.new_number };

			make_list(&list[step], &random);
			change_at_random(&c, &list[step], &random);
			if (!trawl_can_amend(&change, c.pattern, c.count))
				break;
			assert_int_equal(trawl_set_amend(&request, &change, c.pattern, c.count,
							 &set, &failure),
					 0);
			if (change.old != base)
				trawl_free((struct trawl_set *)change.old);
			whole = compile(c.pattern, c.count);
			for (u32 round = 0; round < 60; round++) {
				enum trawl_field message = TRAWL_FIELD_DNS + round % 3;
				enum trawl_field field = round % 2 ? message : TRAWL_FIELD_PAYLOAD;
				struct found got, expected;

				random_name(&random, name, 4, false);
				if (round > 50)
					sprintf(name, "f%u.qq", BASE_ENTRIES + 50 - round);
				got = inspect(set, field, message, name);
				expected = inspect(whole, field, message, name);
				assert_int_equal(got.first, expected.first);
				assert_int_equal(got.count > 0, expected.count > 0);
			}
			trawl_free(whole);
		}
		if (set != base)
			trawl_free(set);
		trawl_free(base);
	}
	assert_true(amended > 2 * seeds(40));
}

static void bad_entries_are_refused(void **state)
{
	static const struct {
		struct trawl_pattern pattern;
		const char *cause;
	} cases[] = {
		{ { "a", 1, TRAWL_EXCEPTION }, "unknown flags" },
		{ ENTRY("a", TRAWL_EXACT | TRAWL_SUBDOMAINS), "contradict" },
		{ ENTRY("a", TRAWL_OVERRIDE), "contradict" },
		{ ENTRY("a", TRAWL_WILDCARD | TRAWL_CONDITIONS), "contradict" },
		{ ENTRY("a*", TRAWL_EXCEPTION), "holds only" },
		{ ENTRY("a/*", TRAWL_WILDCARD), "holds only" },
		{ ENTRY("a%.b", TRAWL_WILDCARD), "whole label" },
		{ ENTRY("!a\n!b", TRAWL_CONDITIONS), "negated" },
		{ ENTRY("a\n\nb", TRAWL_CONDITIONS), "empty condition" },
	};
	struct trawl_error error;
	struct trawl_set *set;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		assert_int_equal(trawl_compile(&cases[i].pattern, 1, NULL, &set, &error), -EINVAL);
		assert_non_null(strstr(error.message, cases[i].cause));
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(entries_agree_with_brute_force),
		cmocka_unit_test(a_mixed_set_matches_domains_only_as_last_labels),
		cmocka_unit_test(a_crowd_of_twins_hides_no_other_entry),
		cmocka_unit_test(every_name_of_a_long_list_is_found),
		cmocka_unit_test(an_amended_set_decides_as_one_compiled_whole),
		cmocka_unit_test(bad_entries_are_refused),
	};

	return cmocka_run_group_tests_name("entries", tests, NULL, NULL);
}
