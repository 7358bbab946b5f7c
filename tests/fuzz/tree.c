// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A grammar, a semicolon, and terms. */
#include <trawl/tree.h>

#include "fuzz.h"

static int on_match(const struct trawl_tree_match *match, void *digest)
{
	*(u64 *)digest = *(u64 *)digest * 31 + match->node * 1009 + match->production + 1;
	return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct bytes terms = { (const char *)data, size }, rules = take_until(&terms, ';');
	struct trawl_grammar *grammar;
	struct trawl_error error;
	u64 digest[2] = {};

	if (trawl_grammar_compile(rules.at, rules.len, &grammar, &error)) {
		assert(error.offset == TRAWL_NOWHERE || error.offset <= rules.len);
		return 0;
	}
	for (int algorithm = 0; algorithm < 2; algorithm++)
		trawl_tree_scan(grammar, terms.at, terms.len, algorithm, on_match,
				&digest[algorithm], &error);
	assert(digest[0] == digest[1]);
	trawl_grammar_free(grammar);
	return 0;
}
