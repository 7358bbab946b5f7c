// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Replaces a set again and again. Every version holds WORD, but under another
 * number and beside other patterns, so that its engines change. Run only in the VM.
 *
 * usage: swaps NAME WORD COUNT
 */
#include <err.h>
#include <stdlib.h>
#include <string.h>
#include <trawl/kernel.h>

#define MOST_OTHERS 300

int main(int argc, char **argv)
{
	static struct trawl_pattern patterns[MOST_OTHERS + 1];
	static char texts[MOST_OTHERS][16];
	struct trawl_error error;

	if (argc != 4)
		errx(2, "usage: swaps NAME WORD COUNT");
	for (long swap = strtol(argv[3], NULL, 10); swap > 0; swap--) {
		int others = (int)(swap % 3) * MOST_OTHERS / 2;

		for (int i = 0; i < others; i++)
			patterns[i] = (struct trawl_pattern){
				texts[i], sprintf(texts[i], "w%0*d", 4 + (int)(swap % 7), i)
			};
		patterns[others] = (struct trawl_pattern){ argv[2], strlen(argv[2]) };
		if (trawl_kernel_load(argv[1], patterns, others + 1, &error))
			errx(1, "%s", error.message);
	}
	return 0;
}
