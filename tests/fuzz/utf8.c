// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Flags, k, a UTF-8 pattern, a newline, another, a newline, and text. */
#include "fuzz.h"

/* Returns false if the patterns are refused. */
static bool digest_of(const struct trawl_pattern *patterns, u32 flags, struct bytes text,
		      u64 *digest)
{
	struct trawl_options options = { .max_memory = 4 << 20, .flags = flags };
	struct trawl_set *set;

	*digest = 0;
	if (trawl_compile(patterns, 2, &options, &set, NULL))
		return false;
	trawl_scan(set, text.at, text.len, add_to_digest, digest);
	trawl_free(set);
	return true;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct bytes input = { (const char *)data, size };
	u32 flags = (take_byte(&input) & ~TRAWL_DOMAIN) | TRAWL_UTF8,
	    errors = take_byte(&input) % 4;
	struct trawl_pattern patterns[2];
	u64 usual, in_bytes;

	for (size_t i = 0; i < 2; i++) {
		struct bytes text = take_until(&input, '\n');

		patterns[i] = (struct trawl_pattern){ text.at, text.len, flags, i ? 0 : errors };
	}
	try_patterns(patterns, 2, (struct trawl_options){}, input);
	try_patterns(patterns, 2, (struct trawl_options){ .flags = TRAWL_MIRRORED }, input);
	/* The kernel's set is always spelt in bytes, so it checks the other routes. */
	if (digest_of(patterns, 0, input, &usual) &&
	    digest_of(patterns, TRAWL_AS_KERNEL, input, &in_bytes))
		assert(usual == in_bytes);
	return 0;
}
