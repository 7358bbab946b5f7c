// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Races Trawl and Hyperscan on each row of a workload table, whose columns
 * Documentation/performance.md describes.
 *
 * usage: workloads TABLE [NAME...]
 */
#include <err.h>
#include <libgen.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "peers.h"
#include "timing.h"

enum {
	NAME,
	GROUP,
	PATTERNS,
	HAYSTACK,
	MODE,
	MATCHES,
	TARGET,
	PACKET_BYTES,
	COLUMNS
};
enum {
	TRAWL,
	HYPERSCAN,
	TRAWL_AVX2,
	SPECIALIST, /* memmem or edlib */
	PEERS
};

struct means {
	double best, avx2; /* sums of logarithms */
	unsigned int rows;
	double over_memmem, over_edlib; /* the latter is the least */
};

static void check_agreement(char **row, const struct peer *peers, size_t count)
{
	if (strcmp(row[MATCHES], "-") != 0 && peers->matches != strtoull(row[MATCHES], NULL, 10))
		errx(1, "%s: Trawl found %llu matches, not %s", row[NAME],
		     (unsigned long long)peers->matches, row[MATCHES]);
	for (size_t i = 1; i < count; i++)
		if (peers[i].matches != peers->matches || peers[i].digest != peers->digest)
			errx(1, "%s: peer %zu disagrees with Trawl about the matches", row[NAME],
			     i);
}

static void report(char **row, const struct peer *peers, const struct runner *runners,
		   struct means *means)
{
	double megabytes = (double)peers->haystack->len / 1e6;
	double best = runners[HYPERSCAN].seconds / runners[TRAWL].seconds;
	double avx2 = runners[HYPERSCAN].seconds / runners[TRAWL_AVX2].seconds;

	printf("| %s | %.0f | %.0f | %.2f | %s%s | %.2f | %.1f / %.1f | %.0f / %.0f |\n", row[NAME],
	       megabytes / runners[TRAWL].seconds, megabytes / runners[HYPERSCAN].seconds, best,
	       row[TARGET], best < strtod(row[TARGET], NULL) ? ", missed" : "", avx2,
	       1e3 * peers[TRAWL].build_seconds, 1e3 * peers[HYPERSCAN].build_seconds,
	       (double)peers[TRAWL].bytes / 1e3, (double)peers[HYPERSCAN].bytes / 1e3);
	fflush(stdout);
	if (!strcmp(row[GROUP], "exact")) {
		means->best += log(best);
		means->avx2 += log(avx2);
		means->rows++;
	}
}

static void run_row(char **row, struct means *means)
{
	const char *errors = strpbrk(row[MODE], "he");
	uint32_t flags = (strchr(row[MODE], 'r') ? 0 : TRAWL_LITERAL) |
			 (strchr(row[MODE], 'i') ? TRAWL_ICASE : 0) |
			 (strchr(row[MODE], 'e') ? TRAWL_EDIT : 0);
	struct list list = read_patterns(row[PATTERNS], NULL, flags,
					 errors ? strtoul(errors + 1, NULL, 10) : 0);
	struct haystack haystack = read_haystack(row[HAYSTACK], false);
	bool edlib = list.count == 1 && flags == (TRAWL_LITERAL | TRAWL_EDIT);
	size_t count = edlib || (list.count == 1 && flags == TRAWL_LITERAL && !errors) ? PEERS :
											 SPECIALIST;
	double lead;
	struct peer peers[PEERS] = { [SPECIALIST].compiled = list.pattern };
	struct runner runners[PEERS] = { { scan_trawl },
					 { scan_hyperscan },
					 { scan_trawl },
					 { edlib ? scan_edlib : scan_memmem } };

	if (row[PACKET_BYTES])
		haystack = recut(&haystack, haystack.len, strtoul(row[PACKET_BYTES], NULL, 10));
	for (size_t i = 0; i < PEERS; i++) {
		peers[i].haystack = &haystack;
		runners[i].context = &peers[i];
	}
	build_trawl(&peers[TRAWL], list, TRAWL_ISA_BEST);
	build_trawl(&peers[TRAWL_AVX2], list, TRAWL_ISA_AVX2);
	if (!build_hyperscan(&peers[HYPERSCAN], list))
		return;
	race(runners, count);
	check_agreement(row, peers, count - edlib);
	report(row, peers, runners, means);
	lead = runners[SPECIALIST].seconds / runners[TRAWL].seconds;
	if (edlib && (!means->over_edlib || lead < means->over_edlib))
		means->over_edlib = lead;
	if (!edlib && !means->over_memmem)
		means->over_memmem = lead;
}

static bool is_wanted(const char *name, char **names)
{
	for (char **wanted = names; *wanted; wanted++)
		if (!strcmp(name, *wanted))
			return true;
	return !*names;
}

int main(int argc, char **argv)
{
	FILE *table = argc > 1 ? fopen(argv[1], "r") : NULL;
	struct means means = {};
	char line[4096];

	if (!table || !fgets(line, sizeof(line), table) || chdir(dirname(argv[1])))
		errx(2, "usage: workloads TABLE [NAME...]");
	puts("| Workload | Trawl MB/s | Hyperscan MB/s | Ratio | Target | Ratio, AVX2 | Build ms, Trawl / Hyperscan | Size kB |\n"
	     "|---|--:|--:|--:|--:|--:|--:|--:|");
	while (fgets(line, sizeof(line), table)) {
		char *row[COLUMNS], *rest = line;

		for (size_t i = 0; i < COLUMNS; i++)
			row[i] = strtok_r(i ? NULL : line, "\t\r\n", &rest);
		if (row[TARGET] && is_wanted(row[NAME], argv + 2))
			run_row(row, &means);
	}
	if (means.rows)
		printf("\nGeometric mean of the exact group: %.2f times Hyperscan; with AVX2, %.2f.\n",
		       exp(means.best / means.rows), exp(means.avx2 / means.rows));
	if (means.over_memmem)
		printf("On the first row with one literal, Trawl runs at %.1f times `memmem`.\n",
		       means.over_memmem);
	if (means.over_edlib)
		printf("With edits, it runs at %.0f times edlib or more.\n", means.over_edlib);
	fclose(table);
	return 0;
}
