// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A problem's number, k, a pattern, a newline, and text. */
#include <trawl/nfa.h>

#include "fuzz.h"

/* Larger automata only slow the search down. */
#define MOST_STATES 300

static bool is_small(const struct trawl_pattern *pattern, struct bytes text)
{
	struct trawl_nfa *nfa, *dfa;
	bool small;

	if (trawl_nfa_compile(pattern, &nfa, NULL))
		return false;
	small = trawl_nfa_states(nfa) <= MOST_STATES;
	if (small && !trawl_nfa_transform(TRAWL_NFA_DETERMINISE, nfa, MOST_STATES, &dfa, NULL)) {
		if (trawl_nfa_run(dfa, text.at, text.len) != trawl_nfa_run(nfa, text.at, text.len))
			abort();
		trawl_nfa_free(dfa);
	}
	trawl_nfa_free(nfa);
	return small;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct bytes input = { (const char *)data, size };
	u32 number = take_byte(&input), errors = take_byte(&input) % 3;
	struct bytes text = take_until(&input, '\n');
	struct trawl_pattern pattern = { text.at, text.len, TRAWL_REGEX };
	char code[] = { "SQ"[number & 1],
			"FS"[number >> 1 & 1],
			'I',
			"ERDG"[number >> 2 & 3],
			'D',
			"OS"[number >> 4 & 1],
			0 };

	if (!is_small(&pattern, input))
		return 0;
	pattern.errors = errors;
	try_patterns((struct trawl_pattern[]){ pattern, pattern }, 2,
		     (struct trawl_options){ .problem = code, .least_length = number & 2 ? 3 : 0 },
		     input);
	return 0;
}
