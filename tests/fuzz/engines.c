// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* An engine, a shape, a seed for the patterns, and changes to the text: all against brute force. */
#include "../common/sample.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct bytes input = { (const char *)data, size };
	const struct trawl_engine_info *engine = trawl_engine(take_byte(&input));
	u32 choices = take_byte(&input), seed = take_byte(&input);
	struct sample_shape shape = { choices & 1 ? 20 : 1, 80,		 500,	      choices & 2,
				      choices & 4,	    choices & 8, choices & 16 };
	struct trawl_options options = { .engine = engine ? engine->name : NULL,
					 .max_memory = 4 << 20,
					 .isa = choices >> 5 & 3 };
	struct sample *sample = make_sample(seed << 8 | take_byte(&input), &shape);
	struct checker checker;
	struct trawl_set *set;

	/* Each change is a byte of its own, or else a copy of one from further back. */
	for (u32 at = 0; sample->len && input.len;) {
		u8 step = take_byte(&input), value = take_byte(&input);

		at = (at + step / 2) % sample->len;
		sample->text[at] = step % 2 && value <= at ? sample->text[at - value] : value;
	}
	find_by_brute_force(sample);
	checker = (struct checker){ sample->matches, sample->match_count };
	if (!trawl_compile(sample->patterns, sample->count, &options, &set, NULL)) {
		trawl_scan(set, sample->text, sample->len, check_match, &checker);
		assert(checker_is_content(&checker));
		trawl_free(set);
	}
	trawl_env_free(sample);
	return 0;
}
