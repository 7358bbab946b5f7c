// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Races regular expressions in Trawl, Hyperscan, RE2 and PCRE2's JIT. With
 * "each", every line of the list is a race of its own.
 *
 * usage: expressions [-q] [each|set LIST TEXT]...
 *   -q   only Trawl and Hyperscan, and only for ends
 */
#define PCRE2_CODE_UNIT_WIDTH 8
#include <err.h>
#include <hs/hs.h>
#include <libgen.h>
#include <math.h>
#include <pcre2.h>
#include <stdlib.h>
#include <string.h>

#include "peers.h"
#include "re2.h"
#include "timing.h"

/* The slow rivals get only the start of a text, when they have many expressions to try. */
#define SAMPLE_BYTES 100000

enum {
	TRAWL,
	HYPERSCAN,
	TRAWL_AVX2,
	TRAWL_STARTS,
	HYPERSCAN_STARTS,
	RE2,
	PCRE2,
	PEERS
};

struct means {
	double speed, avx2, build; /* sums of logarithms */
	unsigned int rows;
};

struct jitted {
	pcre2_code **code;
	size_t count;
};

static const char **texts_of(struct list list)
{
	const char **texts = allocate(list.count, sizeof(*texts));

	for (size_t i = 0; i < list.count; i++)
		texts[i] = list.pattern[i].text;
	return texts;
}

/* Leaves peer->compiled NULL if Hyperscan refuses, as it does starts for many long repeats. */
static void build_hyperscan_with(struct peer *peer, struct list list, unsigned int flag)
{
	unsigned int *flags = allocate(2 * list.count, sizeof(*flags)), *ids = flags + list.count;
	const char **texts = texts_of(list);
	hs_database_t *database = NULL;
	hs_scratch_t *scratch = NULL;
	hs_compile_error_t *error;
	double start;

	for (size_t i = 0; i < list.count; i++) {
		flags[i] = flag;
		ids[i] = i;
	}
	start = seconds_now();
	if (hs_compile_multi(texts, flags, ids, list.count, HS_MODE_BLOCK, NULL, &database, &error))
		hs_free_compile_error(error);
	peer->build_seconds = seconds_now() - start;
	if (database && hs_alloc_scratch(database, &scratch))
		errx(2, "Hyperscan has no scratch space");
	peer->compiled = database;
	peer->scratch = scratch;
	free(texts);
	free(flags);
}

static void build_re2(struct peer *peer, struct list list)
{
	const char **texts = texts_of(list);

	peer->compiled = re2_compile(texts, list.count);
	free(texts);
}

static void scan_re2(void *context)
{
	struct peer *peer = context;

	peer->matches = 0;
	for (size_t i = 0; i < peer->haystack->count; i++)
		peer->matches += re2_count(peer->compiled, peer->haystack->piece[i].bytes,
					   peer->haystack->piece[i].len);
}

static void build_pcre2(struct peer *peer, struct list list)
{
	struct jitted *all = allocate(1, sizeof(*all));

	all->code = allocate(list.count, sizeof(void *));
	for (; all->count < list.count; all->count++) {
		const struct trawl_pattern *pattern = &list.pattern[all->count];
		PCRE2_SIZE offset;
		int cause;

		all->code[all->count] = pcre2_compile((PCRE2_SPTR)pattern->text, pattern->len, 0,
						      &cause, &offset, NULL);
		if (pcre2_jit_compile(all->code[all->count], PCRE2_JIT_COMPLETE))
			errx(2, "PCRE2 refuses %s", pattern->text);
	}
	peer->compiled = all;
	peer->scratch = pcre2_match_data_create(1, NULL);
}

/* Counts each expression's matches that do not overlap. */
static void scan_pcre2(void *context)
{
	struct peer *peer = context;
	const PCRE2_SIZE *match = pcre2_get_ovector_pointer(peer->scratch);
	const struct jitted *all = peer->compiled;

	peer->matches = 0;
	for (size_t i = 0; i < peer->haystack->count * all->count; i++) {
		const struct piece *piece = &peer->haystack->piece[i / all->count];

		for (size_t at = 0;
		     at <= piece->len &&
		     pcre2_jit_match(all->code[i % all->count], (PCRE2_SPTR)piece->bytes,
				     piece->len, at, 0, peer->scratch, NULL) >= 0;
		     peer->matches++)
			at = match[1] + (match[0] == match[1]);
	}
}

static struct haystack sample_of(struct haystack whole)
{
	if (whole.count == 1)
		return whole.len > SAMPLE_BYTES ? recut(&whole, SAMPLE_BYTES, SAMPLE_BYTES) : whole;
	while (whole.len > SAMPLE_BYTES)
		whole.len -= whole.piece[--whole.count].len;
	return whole;
}

static void build_peers(struct peer *peers, struct list list, bool quick)
{
	build_trawl_with(&peers[TRAWL], list, (struct trawl_options){ .flags = TRAWL_NO_START });
	build_trawl_with(&peers[TRAWL_AVX2], list,
			 (struct trawl_options){ .isa = TRAWL_ISA_AVX2, .flags = TRAWL_NO_START });
	build_trawl(&peers[TRAWL_STARTS], list, TRAWL_ISA_BEST);
	build_hyperscan_with(&peers[HYPERSCAN], list, 0);
	if (!peers[HYPERSCAN].compiled)
		errx(2, "Hyperscan refuses the list that begins with %s", list.pattern->text);
	if (quick)
		return;
	build_hyperscan_with(&peers[HYPERSCAN_STARTS], list, HS_FLAG_SOM_LEFTMOST);
	build_re2(&peers[RE2], list);
	build_pcre2(&peers[PCRE2], list);
}

/* Fills in each peer's megabytes a second, or 0 if it takes no part. */
static void time_peers(struct peer *peers, double *speeds)
{
	static void (*const scans[PEERS])(void *) = { scan_trawl, scan_hyperscan, scan_trawl,
						      scan_trawl, scan_hyperscan, scan_re2,
						      scan_pcre2 };
	struct runner runners[PEERS];
	size_t count = 0;

	for (size_t i = 0; i < PEERS; i++)
		if (peers[i].compiled)
			runners[count++] = (struct runner){ scans[i], &peers[i] };
	race(runners, count);
	for (size_t i = PEERS; i--;)
		speeds[i] = peers[i].compiled ? (double)peers[i].haystack->len /
							runners[--count].seconds / 1e6 :
						0;
}

static void print_row(const char *name, const struct peer *peers, const double *speeds)
{
	fputs("| ", stdout);
	for (; *name; name++)
		printf(*name == '|' ? "\\%c" : "%c", *name);
	printf(" | %.0f | %.0f | %.2f | %.2f |", speeds[TRAWL], speeds[HYPERSCAN],
	       speeds[TRAWL] / speeds[HYPERSCAN], speeds[TRAWL_AVX2] / speeds[HYPERSCAN]);
	for (size_t i = TRAWL_STARTS; i < PEERS; i++) {
		if (speeds[i])
			printf(" %.0f |", speeds[i]);
		else
			fputs(" refused |", stdout);
	}
	printf(" %.2f / %.1f |\n", 1e3 * peers[TRAWL].build_seconds,
	       1e3 * peers[HYPERSCAN].build_seconds);
	fflush(stdout);
}

static void run_row(const char *name, struct list list, const struct haystack *haystack, bool quick,
		    struct means *means)
{
	struct haystack sample = list.count > 1 ? sample_of(*haystack) : *haystack;
	struct peer peers[PEERS] = {};
	double speeds[PEERS];

	for (size_t i = 0; i < PEERS; i++)
		peers[i].haystack = i == PCRE2 ? &sample : haystack;
	build_peers(peers, list, quick);
	time_peers(peers, speeds);
	for (size_t i = HYPERSCAN; i <= TRAWL_STARTS; i++)
		if (peers[i].matches != peers->matches || peers[i].digest != peers->digest)
			errx(1, "%s: peer %zu disagrees with Trawl about the matches", name, i);
	print_row(name, peers, speeds);
	means->speed += log(speeds[TRAWL] / speeds[HYPERSCAN]);
	means->avx2 += log(speeds[TRAWL_AVX2] / speeds[HYPERSCAN]);
	means->build += log(peers[HYPERSCAN].build_seconds / peers[TRAWL].build_seconds);
	means->rows++;
}

static void run_list(char **arguments, bool quick, struct means *means)
{
	struct list list = read_patterns(arguments[1], NULL, TRAWL_PCRE, 0);
	struct haystack haystack = read_haystack(arguments[2], false);
	char name[256];

	if (!strcmp(arguments[0], "set")) {
		snprintf(name, sizeof(name), "%s (%zu), in %s", basename(arguments[1]), list.count,
			 basename(arguments[2]));
		run_row(name, list, &haystack, quick, means);
		return;
	}
	for (size_t i = 0; i < list.count; i++) {
		snprintf(name, sizeof(name), "`%s`", list.pattern[i].text);
		run_row(name, (struct list){ list.pattern + i, 1 }, &haystack, quick, means);
	}
}

int main(int argc, char **argv)
{
	bool quick = argc > 1 && !strcmp(argv[1], "-q");
	int first = 1 + quick;
	struct means means = {};

	if (argc == first || (argc - first) % 3)
		errx(2, "usage: expressions [-q] [each|set LIST TEXT]...");
	puts("| Expressions | Trawl | Hyperscan | Ratio | Ratio, AVX2 | Trawl, starts | Hyperscan, starts | RE2 | PCRE2 JIT | Build ms, Trawl / Hyperscan |\n"
	     "|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|");
	for (int i = first; i < argc; i += 3)
		run_list(argv + i, quick, &means);
	printf("\nGeometric means: %.2f times Hyperscan's speed; with AVX2, %.2f. Builds are %.0f times sooner.\n",
	       exp(means.speed / means.rows), exp(means.avx2 / means.rows),
	       exp(means.build / means.rows));
	return 0;
}
