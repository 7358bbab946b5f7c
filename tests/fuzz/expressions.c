// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Flags, two expressions and text, a line each. The core must agree with the simulation. */
#include "../../lib/core/plan/compile.h"
#include "fuzz.h"

#define TEXT_COPIES 3

/* Only the ends, in whatever order those at one place come. */
static int add_end(const struct trawl_match *match, void *digest)
{
	*(u64 *)digest += (match->end + 1) * (match->end + 3) * (2 * match->pattern + 1);
	return 0;
}

static bool digest_of(const struct trawl_pattern *patterns, struct trawl_options options,
		      struct bytes text, u64 *digest)
{
	struct trawl_set *set;
	bool is_small;

	options.max_memory = 1 << 20;
	if (trawl_compile(patterns, 2, &options, &set, NULL))
		return false;
	/* A large automaton only slows the search down. */
	is_small = trawl_size(set) < 100000;
	if (is_small) {
		trawl_scan(set, text.at, text.len, add_to_digest, &digest[0]);
		trawl_scan(set, text.at, text.len, add_end, &digest[1]);
	}
	trawl_free(set);
	return is_small;
}

static void compare(const struct trawl_pattern *patterns, struct bytes text)
{
	u64 core[2] = {}, simulated[2] = {}, ends[2] = {};

	if (!digest_of(patterns, (struct trawl_options){ .flags = TRAWL_AS_KERNEL }, text, core) ||
	    !digest_of(patterns, (struct trawl_options){ .flags = TRAWL_NO_START }, text, ends) ||
	    !digest_of(patterns, (struct trawl_options){ .problem = "SFIEDO" }, text, simulated))
		return;
	assert(core[0] == simulated[0] && ends[1] == simulated[1]);
	try_patterns(patterns, 2, (struct trawl_options){}, text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct trawl_request rule = { trawl_rule_limits(), &trawl_isa_scalar,
				      .filters = TRAWL_ALL_FILTERS };
	struct bytes input = { (const char *)data, size };
	struct trawl_pattern patterns[2];
	u32 flags = take_byte(&input);
	struct trawl_failure failure;
	struct trawl_set *set;
	char *text;

	for (size_t i = 0; i < 2; i++) {
		struct bytes written = take_until(&input, '\n');

		patterns[i] = (struct trawl_pattern){ written.at, written.len,
						      (flags >> i & 1 ? TRAWL_REGEX : TRAWL_PCRE) |
							      (flags & 4 ? TRAWL_ICASE : 0) };
	}
	if (trawl_set_compile(&rule, patterns, 1, &set, &failure))
		assert(failure.cause);
	trawl_set_free(set);

	/* Long enough for vectors, and for a stream to forget its first bytes. */
	text = input.len ? malloc(TEXT_COPIES * input.len) : NULL;
	for (size_t i = 0; text && i < TEXT_COPIES; i++)
		memcpy(text + i * input.len, input.at, input.len);
	compare(patterns, (struct bytes){ text ? text : "", text ? TEXT_COPIES * input.len : 0 });
	free(text);
	return 0;
}
