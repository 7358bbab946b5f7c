// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Repeats Table 1 of Shishibori et al. for English words.
 *
 * usage: dict WORDS
 */
#include <err.h>
#include <stdlib.h>
#include <trawl/dict.h>

#include "corpus.h"
#include "timing.h"

#define KEYS 50000
#define NEW_KEYS 1000
#define ROUNDS 9

struct trial {
	struct trawl_dict *dict;
	const struct trawl_pattern *word;
	double registration, insertion;
};

/* Returns the seconds for each key. */
static double apply(int (*change)(struct trawl_dict *dict, const void *key, size_t len),
		    const struct trial *t, size_t first, size_t count)
{
	double start = seconds_now();

	for (size_t i = first; i < first + count; i++)
		if (change(t->dict, t->word[i].text, t->word[i].len) < 0)
			errx(2, "'%s' is refused", t->word[i].text);
	return (seconds_now() - start) / (double)count;
}

static void retrieve(void *context)
{
	const struct trial *t = context;

	for (size_t i = 0; i < KEYS; i++)
		if (trawl_dict_find(t->dict, t->word[i].text, t->word[i].len) != 1)
			errx(1, "'%s' is lost", t->word[i].text);
}

static double count(const struct trial *t, enum trawl_dict_count what)
{
	return (double)trawl_dict_count(t->dict, what);
}

static double map_bits(const struct trial *t)
{
	return (count(t, TRAWL_DICT_TREEMAP_BITS) + count(t, TRAWL_DICT_LEAFMAP_BITS)) / KEYS;
}

static double entries(const struct trial *t)
{
	return (count(t, TRAWL_DICT_BUCKETS) + count(t, TRAWL_DICT_TREES) - 1) / KEYS;
}

static void print_table(const struct trial *t, const struct runner *r)
{
	puts("| | BDS | HBDS | Ratio | The paper's BDS / HBDS |\n|---|--:|--:|--:|--:|");
	printf("| Search, ns | %.0f | %.0f | %.0f | 20 times |\n", 1e9 * r[0].seconds / KEYS,
	       1e9 * r[1].seconds / KEYS, r[0].seconds / r[1].seconds);
	printf("| Insertion, ns | %.0f | %.0f | %.0f | 11 times |\n", 1e9 * t[0].insertion,
	       1e9 * t[1].insertion, t[0].insertion / t[1].insertion);
	printf("| Registering all, ms | %.0f | %.0f | %.0f | 11 times |\n",
	       1e3 * KEYS * t[0].registration, 1e3 * KEYS * t[1].registration,
	       t[0].registration / t[1].registration);
	printf("| Buckets | %.0f | %.0f | | 6,159 |\n", count(t, TRAWL_DICT_BUCKETS),
	       count(t + 1, TRAWL_DICT_BUCKETS));
	printf("| Separated trees | 1 | %.0f | | 2,940 |\n", count(t + 1, TRAWL_DICT_TREES));
	printf("| Bits a key, in the two maps | %.2f | %.2f | | 0.87 / 0.99 |\n", map_bits(t),
	       map_bits(t + 1));
	printf("| The same with a table of 16-bit entries | %.2f | %.2f | | 2.84 / 3.90 |\n",
	       map_bits(t) + 16 * entries(t), map_bits(t + 1) + 16 * entries(t + 1));
}

int main(int argc, char **argv)
{
	struct list words = argc == 2 ? read_patterns(argv[1], NULL, 0, 0) : (struct list){};
	struct trial trials[2] = {};
	struct runner runners[2];
	unsigned short seed[3] = {};

	if (words.count < KEYS + NEW_KEYS)
		errx(2, "usage: dict WORDS, with at least %d of them", KEYS + NEW_KEYS);
	for (size_t i = words.count; i > 1; i--) {
		size_t other = nrand48(seed) % i;
		struct trawl_pattern moved = words.pattern[other];

		words.pattern[other] = words.pattern[i - 1];
		words.pattern[i - 1] = moved;
	}
	for (size_t i = 0; i < 2; i++) {
		trials[i].word = words.pattern;
		if (trawl_dict_open(5 * i, 16, &trials[i].dict))
			errx(2, "out of memory");
		trials[i].registration = apply(trawl_dict_insert, &trials[i], 0, KEYS);
		runners[i] = (struct runner){ retrieve, &trials[i] };
	}
	race(runners, 2);
	for (size_t i = 0; i < 2 * (size_t)ROUNDS; i++) {
		trials[i % 2].insertion +=
			apply(trawl_dict_insert, &trials[i % 2], KEYS, NEW_KEYS) / ROUNDS;
		apply(trawl_dict_delete, &trials[i % 2], KEYS, NEW_KEYS);
	}
	print_table(trials, runners);
	return 0;
}
