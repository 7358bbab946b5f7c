// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The experiments of Documentation/algorithms.md.
 *
 * usage: keywords PROSE GENOME
 */
#include <err.h>

#include "contest.h"
#include "timing.h"

/* One set of keywords says little, so rows are means over this many. */
#define DRAWS 3

struct row {
	bool dna;
	size_t count, len;
};

static void print_head(const char *first, const char *const *engines)
{
	printf("\n| %s |", first);
	for (size_t i = 0; engines[i]; i++)
		printf(" `%s` |", engines[i]);
	printf("\n|---|");
	for (size_t i = 0; engines[i]; i++)
		printf("--:|");
	putchar('\n');
}

static void print_speeds(const char *const *engines, const double *speeds)
{
	for (size_t i = 0; engines[i]; i++)
		printf(" %.0f |", speeds[i]);
	putchar('\n');
	fflush(stdout);
}

/* Baeza-Yates and Gonnet's table 2: prefixes of words whose first letters grow rarer. */
static void repeat_table_2(const struct haystack *prose)
{
	static const char *const engines[] = { "horspool", "kmp:sfc",	   "kmp",
					       "shiftor",  "shiftor:skip", NULL };
	static const char *const words[] = { "epresentative", "representative", "legislative",
					     "kinematics" };
	struct haystack text = recut(prose, 50000, 50000);

	print_head("Pattern, MB/s", engines);
	for (size_t i = 0; i < sizeof(words) / sizeof(*words); i++) {
		for (int len = 2; len <= 10; len += 4) {
			struct trawl_pattern pattern = { words[i], len, TRAWL_LITERAL };
			double speeds[MOST_RUNNERS];

			hold_contest(engines, (struct list){ &pattern, 1 }, &text, speeds);
			printf("| %.*s |", len, words[i]);
			print_speeds(engines, speeds);
		}
	}
}

static void compare(const char *const *engines, const struct haystack *texts, const struct row *row)
{
	print_head("Keywords × length, MB/s", engines);
	for (; row->count; row++) {
		struct list all = draw_keywords(&texts[row->dna], DRAWS * row->count, row->len);
		double speeds[MOST_RUNNERS], means[MOST_RUNNERS] = {};

		for (size_t draw = 0; draw < DRAWS; draw++) {
			hold_contest(engines,
				     (struct list){ all.pattern + draw * (all.count / DRAWS),
						    all.count / DRAWS },
				     &texts[row->dna], speeds);
			for (size_t i = 0; engines[i]; i++)
				means[i] += speeds[i] / DRAWS;
		}
		printf("| %zu × %zu, %s |", row->count, row->len, row->dna ? "DNA" : "prose");
		print_speeds(engines, means);
		free_keywords(all);
	}
}

int main(int argc, char **argv)
{
	struct haystack texts[2];

	if (argc != 3)
		errx(2, "usage: keywords PROSE GENOME");
	texts[0] = read_sample(argv[1]);
	texts[1] = read_sample(argv[2]);
	repeat_table_2(texts);
	compare((const char *[]){ "bpac", "shiftand", "ac-opt", NULL }, texts,
		(struct row[]){ { 0, 4, 8 }, { 0, 16, 8 }, { 0, 100, 8 }, { 1, 100, 8 }, {} });
	compare((const char *[]){ "deadzone:reverse,least", "deadzone:reverse,middle",
				  "deadzone:reverse,random", "bm:reverse,none,mi1",
				  "bm:reverse,fast,mi1", NULL },
		texts, (struct row[]){ { 0, 1, 8 }, { 0, 1, 64 }, { 1, 1, 8 }, { 1, 1, 64 }, {} });
	compare((const char *[]){ "cw:trie,opt", "cw:dawg,nfs", "cw:dawg,lskp", "cw:dawg,opt",
				  "cw:dawg,norm,nfs", "cw:oracle,nfs", "cw:oracle,opt", NULL },
		texts,
		(struct row[]){ { 0, 10, 8 }, { 0, 100, 32 }, { 1, 10, 8 }, { 1, 100, 32 }, {} });
	return 0;
}
