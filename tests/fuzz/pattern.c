// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Flags, k, a pattern, a newline, another, a newline, and text. */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct bytes input = { (const char *)data, size };
	u32 flags = take_byte(&input) % TRAWL_REGEX, errors = take_byte(&input) % 4;
	struct trawl_pattern patterns[2];

	for (size_t i = 0; i < 2; i++) {
		struct bytes text = take_until(&input, '\n');

		patterns[i] = (struct trawl_pattern){ text.at, text.len, flags, errors };
	}
	try_patterns(patterns, 2, (struct trawl_options){}, input);
	try_patterns(patterns, 1, (struct trawl_options){ .flags = TRAWL_AS_KERNEL }, input);
	return 0;
}
