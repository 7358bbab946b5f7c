// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "../../lib/core/expression/graph.h"
#include "expressions.h"

static void add_repeat(u64 *random, char *text, bool may_be_long)
{
	static const char *const repeats[] = { "*",    "+",  "?",  "{2}", "{0,3}", "{1,2}",
					       "{2,}", "*?", "+?", "{0}", "??",	   "{3,5}" };
	static const char *const long_repeats[] = { "{0,40}", "{0,9}",	 "{2,20}", "{30,70}",
						    "{17}",   "{0,270}", "{66,}" };

	add_to_expression(text, may_be_long && one_in(random, 6) ? PICK(random, long_repeats) :
								   PICK(random, repeats));
}

void random_expression(u64 *random, char text[EXPRESSION_ROOM])
{
	static const char *const atoms[] = { "a",   "b",   "c",	  "a",	    "b",     "abc",  "cab",
					     "bA_", " ",   "\\n", "-",	    ".",     "[ab]", "[^a]",
					     "\\w", "\\W", "\\s", "[^\\n]", "c-b a", "[b-c]" };
	static const char *const assertions[] = {
		"^", "$", "\\b", "\\b", "\\B", "\\A", "\\z", "\\Z"
	};
	static const char *const modes[] = { "(?i)", "(?s)", "(?m)", "(?-s)", "(?-m)", "(?-i)" };
	static const char *const openings[] = { "(", "(?:", "(", "(?i:", "(?sm:", "(?-sm:" };
	u32 depth = 0, tokens = random_between(random, 1, 14);

	*text = 0;
	for (u32 i = 0; i < tokens || depth; i++) {
		u32 choice = i < tokens ? random_below(random, 20) : 0;

		if (choice < 3 && depth) {
			add_to_expression(text, ")");
			depth--;
			if (one_in(random, 2))
				add_repeat(random, text, false);
		} else if (choice >= 3 && choice < 5 && depth < 3) {
			add_to_expression(text, PICK(random, openings));
			depth++;
		} else if (choice == 5 || (choice == 6 && depth)) {
			add_to_expression(text, "|");
		} else if (choice == 7 || choice == 8) {
			add_to_expression(text, PICK(random, assertions));
		} else if (choice == 10 && !depth) {
			add_to_expression(text, one_in(random, 3) ? "[\\s\\S]+" : "(?s:.)*");
		} else if (choice == 9 && i) {
			add_to_expression(text, PICK(random, modes));
		} else {
			add_to_expression(text, PICK(random, atoms));
			if (one_in(random, 3))
				add_repeat(random, text, depth < 2);
		}
	}
}

static u8 random_noise(u64 *random)
{
	static const char bytes[] = "aaabbbccAB_ -\n";

	return bytes[random_below(random, sizeof(bytes) - 1)];
}

static u8 random_member(u64 *random, const struct trawl_class *class)
{
	u32 byte = trawl_class_next(class, random_below(random, 128));

	for (u32 tries = 0; tries < 3; tries++) {
		u8 noise = random_noise(random);

		if (trawl_class_has(class, noise))
			return noise;
	}
	return byte < 256 ? byte : trawl_class_next(class, 0);
}

/* Some walks keep to the first way on, which makes repeats long. Returns the bytes written. */
static size_t walk(u64 *random, const struct trawl_graph *graph, u8 *text, size_t room)
{
	u32 at = graph->positions, wandering = one_in(random, 2) ? 1 : 100;
	size_t len = 0;

	while (len < room && !one_in(random, graph->position[at].accepts ? 4 : 400)) {
		const struct trawl_position *from = &graph->position[at];
		u32 ways = from->last_follower - from->first_follower;

		if (!ways)
			break;
		ways = one_in(random, wandering) ? random_below(random, ways) : 0;
		at = graph->follower[from->first_follower + ways].position;
		text[len++] = random_member(random, trawl_class_at(graph, at));
	}
	return len;
}

static size_t add_example(u64 *random, const struct trawl_pattern *pattern, u8 *text, size_t room)
{
	struct trawl_builder builder = { .limits = trawl_user_limits(TRAWL_DEFAULT_MEMORY) };
	struct trawl_cursor in = { &builder, (const u8 *)pattern->text, pattern->len,
				   .flags = pattern->flags };
	struct trawl_graph graph = {};
	size_t len = 0;

	if (!trawl_tree_parse(&graph.tree, &in, false) && trawl_root(&graph.tree)->size < BIT(16) &&
	    !trawl_graph_build(&builder, &graph) && !trawl_graph_follow(&builder, &graph, BIT(16)))
		len = walk(random, &graph, text, room);
	trawl_roll_back(&builder, 0);
	return len;
}

void random_text_for(u64 *random, const struct trawl_pattern *patterns, size_t count, u8 *text,
		     size_t len)
{
	for (size_t at = 0; at < len;) {
		u32 choice = random_below(random, 16);
		size_t run = min_t(size_t, random_below(random, 400), len - at);

		if (choice < 4) {
			at += add_example(random, &patterns[random_below(random, count)], text + at,
					  len - at);
		} else if (choice == 4 && len > 100) {
			memset(text + at, one_in(random, 2) ? random_noise(random) : '~', run);
			at += run;
		} else {
			text[at++] = random_noise(random);
		}
	}
}
