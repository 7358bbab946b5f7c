// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Races Trawl and Hyperscan on kinds of text by sizes of list, and races the
 * planner's choice with the fastest of the named engines.
 *
 * usage: grid DIRECTORY [KIND | SIZE]...   (make-grid fills the directory)
 */
#include <err.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "contest.h"
#include "timing.h"

/* A few patterns say little, so those cells are geometric means over several draws. */
#define FEW_PATTERNS 8
#define DRAWS 3

enum {
	TRAWL,
	HYPERSCAN,
	RIVAL, /* the fastest of the named engines */
	TRAWL_AVX2,
	PEERS
};

static const char *const kinds[] = { "english", "caseless", "short",   "russian",   "chinese",
				     "source",	"binary",   "digests", "addresses", "dna" };
static const char *const sizes[] = { "1", "8", "60", "500", "3000", "10000" };

struct cell {
	double speed[PEERS]; /* in MB/s */
	const char *rival;
};

/* The ratios of some cells. */
struct summary {
	double logarithms, least;
	unsigned int cells;
};

static struct cell race_once(const char *kind, struct list list, const struct haystack *text)
{
	struct runner runners[PEERS];
	struct peer peers[PEERS];
	struct cell cell;
	size_t count = __builtin_cpu_supports("avx512bw") ? PEERS : TRAWL_AVX2;

	for (size_t i = 0; i < PEERS; i++) {
		peers[i] = (struct peer){ text };
		runners[i] = (struct runner){ i == HYPERSCAN ? scan_hyperscan : scan_trawl,
					      &peers[i] };
	}
	build_trawl(&peers[TRAWL], list, TRAWL_ISA_BEST);
	if (count == PEERS)
		build_trawl(&peers[TRAWL_AVX2], list, TRAWL_ISA_AVX2);
	cell.rival = build_fastest_engine(&peers[RIVAL], list);
	if (!build_hyperscan(&peers[HYPERSCAN], list))
		exit(2);

	race(runners, count);
	for (size_t i = 0; i < PEERS; i++) {
		cell.speed[i] = i < count ? (double)text->len / runners[i].seconds / 1e6 : 0;
		if (i < count &&
		    (peers[i].matches != peers->matches || peers[i].digest != peers->digest))
			errx(1, "%s, %zu patterns: peer %zu disagrees with Trawl about the matches",
			     kind, list.count, i);
		if (i != HYPERSCAN)
			trawl_free(peers[i].compiled);
	}
	return cell;
}

static struct cell race_cell(const char *kind, struct list all, size_t size,
			     const struct haystack *text)
{
	size_t draws = size <= FEW_PATTERNS ? DRAWS : 1;
	struct cell mean = { { 1, 1, 1, 1 } };

	if (all.count < draws * size)
		errx(2, "%s has too few patterns", kind);
	for (size_t draw = 0; draw < draws; draw++) {
		struct cell cell = race_once(kind, (struct list){ all.pattern + draw * size, size },
					     text);

		for (size_t i = 0; i < PEERS; i++)
			mean.speed[i] *= pow(cell.speed[i], 1.0 / (double)draws);
		mean.rival = cell.rival;
	}
	return mean;
}

static double note(struct summary *summary, double ratio)
{
	summary->least = summary->cells++ ? fmin(summary->least, ratio) : ratio;
	summary->logarithms += log(ratio);
	return ratio;
}

static void report(const char *kind, const char *size, const struct cell *cell,
		   struct summary *over)
{
	const double *speed = cell->speed;

	printf("| %s | %s | %.0f | %.0f | %.2f | ", kind, size, speed[TRAWL], speed[HYPERSCAN],
	       note(&over[HYPERSCAN], speed[TRAWL] / speed[HYPERSCAN]));
	if (speed[TRAWL_AVX2])
		printf("%.2f", note(&over[TRAWL_AVX2], speed[TRAWL_AVX2] / speed[HYPERSCAN]));
	printf(" | `%s` | %.2f |\n", cell->rival, note(&over[RIVAL], speed[TRAWL] / speed[RIVAL]));
	fflush(stdout);
}

static void sum_up(const char *title, const struct summary *summary)
{
	if (summary->cells)
		printf("%s: a geometric mean of %.2f, and at least %.2f.\n", title,
		       exp(summary->logarithms / summary->cells), summary->least);
}

static bool is_among(const char *name, const char *const *names, size_t count)
{
	while (count--)
		if (!strcmp(name, names[count]))
			return true;
	return false;
}

/* If none of @choices is among the @words, all are wanted. */
static bool is_wanted(const char *name, const char *const *choices, size_t count, char **words)
{
	bool is_choosy = false;

	for (; *words; words++) {
		if (!strcmp(name, *words))
			return true;
		is_choosy |= is_among(*words, choices, count);
	}
	return !is_choosy;
}

static void race_kind(const char *kind, char **words, struct summary *over)
{
	struct haystack text;
	struct list all;
	char path[32];

	snprintf(path, sizeof(path), "%s.txt", kind);
	text = read_haystack(path, false);
	snprintf(path, sizeof(path), "%s.list", kind);
	all = read_patterns(path, NULL, strcmp(kind, "caseless") ? 0 : TRAWL_ICASE, 0);
	for (size_t i = 0; i < COUNT(sizes); i++) {
		struct cell cell;

		if (!is_wanted(sizes[i], sizes, COUNT(sizes), words))
			continue;
		cell = race_cell(kind, all, strtoul(sizes[i], NULL, 10), &text);
		report(kind, sizes[i], &cell, over);
	}
}

int main(int argc, char **argv)
{
	struct summary over[PEERS] = {};

	if (argc < 2 || chdir(argv[1]))
		errx(2, "usage: grid DIRECTORY [KIND | SIZE]...");
	for (char **word = argv + 2; *word; word++)
		if (!is_among(*word, kinds, COUNT(kinds)) && !is_among(*word, sizes, COUNT(sizes)))
			errx(2, "the grid has no kind or size '%s'", *word);
	puts("| Kind | Patterns | Trawl MB/s | Hyperscan MB/s | Ratio | Ratio, AVX2 | Fastest named engine | `auto` over it |\n"
	     "|---|--:|--:|--:|--:|--:|---|--:|");
	for (size_t i = 0; i < COUNT(kinds); i++)
		if (is_wanted(kinds[i], kinds, COUNT(kinds), argv + 2))
			race_kind(kinds[i], argv + 2, over);
	putchar('\n');
	sum_up("Over Hyperscan", &over[HYPERSCAN]);
	sum_up("With AVX2", &over[TRAWL_AVX2]);
	sum_up("Over the fastest named engine", &over[RIVAL]);
	return 0;
}
