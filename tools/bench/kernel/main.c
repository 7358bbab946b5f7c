// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Times the core, built with the kernel's compiler flags, beside bm and kmp.
 *
 * usage: textsearch TRAFFIC WORDS
 */
#include <err.h>
#include <immintrin.h>
#include <string.h>

#include "../timing.h"
#include "rules.h"

#define TRAFFIC_BYTES 520000
#define WORDS 1000
#define MTU 1500

enum {
	BM,
	KMP,
	SCALAR,
	AVX2,
	ALGORITHMS
};

/* Fills in each algorithm's nanoseconds a packet; 0 for one that is not among @wanted. */
static void measure(struct list list, const struct haystack *packets, unsigned int wanted,
		    double *ns)
{
	static const char *const names[] = { "bm", "kmp", "scalar", "avx2" };
	struct runner runners[ALGORITHMS];
	struct rules rules[ALGORITHMS];
	size_t count = 0;

	for (size_t i = 0; i < ALGORITHMS; i++) {
		if (!(wanted >> i & 1))
			continue;
		rules[count] = make_rules(names[i], list, packets);
		runners[count] = (struct runner){ run_rules, &rules[count] };
		count++;
	}
	race(runners, count);
	for (size_t i = ALGORITHMS; i--;) {
		ns[i] = wanted >> i & 1 ? 1e9 * runners[--count].seconds / (double)packets->count :
					  0;
		if (wanted >> i & 1 && rules[count].matched != rules->matched)
			errx(1, "%s disagrees about which packets match", names[i]);
	}
}

static void one_literal(const struct haystack *traffic)
{
	static const size_t sizes[] = { 64, 576, MTU, 65000 };
	static const char literal[] = "union select password from users";

	puts("| Literal | Packet | bm ns | kmp ns | Scalar ns | AVX2 ns | Scalar ratio | AVX2 ratio |\n|--:|--:|--:|--:|--:|--:|--:|--:|");
	for (size_t len = 4; len <= strlen(literal); len *= 2) {
		for (size_t i = 0; i < sizeof(sizes) / sizeof(*sizes); i++) {
			struct haystack packets = recut(traffic, TRAFFIC_BYTES, sizes[i]);
			double ns[ALGORITHMS], better;

			measure((struct list){ &(struct trawl_pattern){ literal, len,
									TRAWL_LITERAL },
					       1 },
				&packets, ~0U, ns);
			better = ns[BM] < ns[KMP] ? ns[BM] : ns[KMP];
			printf("| %zu | %zu | %.0f | %.0f | %.0f | %.0f | %.1f | %.1f |\n", len,
			       sizes[i], ns[BM], ns[KMP], ns[SCALAR], ns[AVX2], better / ns[SCALAR],
			       better / ns[AVX2]);
		}
	}
}

static void many_words(const struct haystack *traffic, const char *path)
{
	struct haystack packets = recut(traffic, TRAFFIC_BYTES / 4, MTU);
	double ns[ALGORITHMS];

	measure(thin_out(read_patterns(path, NULL, TRAWL_LITERAL, 0), WORDS), &packets,
		~(1U << KMP), ns);
	printf("\n%d words, %d-byte packets: %.0f ns as `bm` rules; as one rule, %.0f ns scalar (%.0f times) and %.0f ns with AVX2 (%.0f times).\n",
	       WORDS, MTU, ns[BM], ns[SCALAR], ns[BM] / ns[SCALAR], ns[AVX2], ns[BM] / ns[AVX2]);
}

static void worst_case(const char *name, struct list list, const char *unit, size_t len)
{
	struct haystack text = { .bytes = (char *)unit, .len = len };
	struct haystack packets = recut(&text, TRAFFIC_BYTES / 4, MTU);
	struct haystack large = recut(&text, TRAFFIC_BYTES / 4, (size_t)10 * MTU);
	double ns[ALGORITHMS], large_ns[ALGORITHMS];
	unsigned int trawl = 1U << SCALAR | 1U << AVX2;

	measure(list, &packets, list.count == 1 ? trawl | 1U << KMP : trawl, ns);
	measure(list, &large, trawl, large_ns);
	printf("| %s | %.0f | %.0f | ", name, ns[SCALAR], ns[AVX2]);
	if (list.count == 1)
		printf("%.2f", ns[KMP] / (ns[SCALAR] > ns[AVX2] ? ns[SCALAR] : ns[AVX2]));
	printf(" | %.1f |\n", large_ns[AVX2] / ns[AVX2]);
}

/* The rarest bytes are probed first, so text that has all of those and lacks a common one is worst. */
static void worst_cases(void)
{
	static char text[128], near_miss[sizeof(text)], texts[WORDS][16];
	static struct trawl_pattern patterns[WORDS];
	struct list one = { patterns, 1 };
	char name[64];

	puts("\n| Crafted input | Scalar ns | AVX2 ns | The slower, over `kmp`'s speed | Time for ten times the bytes |\n|---|--:|--:|--:|--:|");
	for (size_t len = 8; len <= sizeof(text); len *= 4) {
		*patterns = (struct trawl_pattern){ memset(text, 'z', len), len, TRAWL_LITERAL };
		text[len / 2] = ' ';
		sprintf(name, "%zu bytes, every place a candidate", len);
		worst_case(name, one, "z", 1);

		for (size_t i = 0; i < len; i++)
			near_miss[i] = text[i] = (char)(0x80 + i);
		text[len - 1] = ' ';
		sprintf(name, "%zu bytes, near misses end to end", len);
		worst_case(name, one, near_miss, len);
	}
	for (size_t i = 0; i < WORDS; i++)
		patterns[i] = (struct trawl_pattern){ texts[i],
						      sprintf(texts[i], "zzzzzzzzzzzz%03zu", i),
						      TRAWL_LITERAL };
	worst_case("1,000 patterns with one prefix, on that prefix",
		   (struct list){ patterns, WORDS }, "zzzzzzzzzzzz00", 14);
}

static __attribute__((target("xsave"))) void save_and_restore(void *area)
{
	/* The x87, SSE, AVX and AVX-512 registers. */
	_xsave64(area, 0xe7);
	_xrstor64(area, 0xe7);
}

int main(int argc, char **argv)
{
	static char area[4096] __attribute__((aligned(64)));
	struct runner fpu = { save_and_restore, area };
	struct haystack traffic;

	if (argc != 3)
		errx(2, "usage: textsearch TRAFFIC WORDS");
	traffic = read_haystack(argv[1], true);
	one_literal(&traffic);
	race(&fpu, 1);
	printf("\nSaving and restoring a task's vector registers, which is not in the table, takes %.0f ns.\n",
	       1e9 * fpu.seconds);
	many_words(&traffic, argv[2]);
	worst_cases();
	return 0;
}
