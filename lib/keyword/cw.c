// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "cw.h"

/* The parts of one copy of the skeleton. TRAWL_ONE stands for no part. */
struct parts {
	bool on_trie;
	enum trawl_detail suffix; /* TRAWL_NLA, _NORM or _OPT */
	enum trawl_detail factor; /* TRAWL_NFS or _LSKP */
	bool by_bytes; /* bmh or rla */
};

/* Only the trie proves that the bytes are a keyword, and with lmin only that they begin one. */
static noinline size_t report(const struct trawl_cw *cw, struct trawl_search *search, u32 state,
			      size_t start, size_t end, size_t to)
{
	const struct trawl_keywords *keys = &cw->matcher.keys;
	const struct trawl_graph *graph = cw->matcher.graph;
	bool lmin = trawl_has(cw->details, TRAWL_LMIN);

	for (u32 number = graph->output[state]; number; number = graph->also[number - 1]) {
		const struct trawl_keyword *word = &keys->word[number - 1];

		if (end - start != (lmin ? cw->window : word->len))
			break;
		if (cw->shift && !lmin)
			to = trawl_found(keys, word, search, end, to);
		else
			to = trawl_try_keyword(keys, word, search, start, to);
	}
	return to;
}

/* Tries the window that ends at @end, and returns the shift. */
static __always_inline u32 attempt(const struct trawl_cw *cw, const struct trawl_graph *graph,
				   struct trawl_search *search, size_t from, size_t end, size_t *to,
				   struct parts parts)
{
	const u8 *text = search->text, *columns = cw->matcher.keys.column;
	int len = 0, last_prefix = 0, window = (int)cw->window, to_prefix = window, shift = 1;
	u32 state = 0, column;

	for (;;) {
		u32 next;

		column = columns[text[end - len - 1]];
		next = *trawl_edge(graph, state, column);
		if (!next)
			break;
		state = next;
		len++;
		if (unlikely(graph->output[state]))
			*to = report(cw, search, state, end - len, end, *to);
		if (unlikely(end - len == from))
			return 1;
		if (parts.factor == TRAWL_LSKP)
			last_prefix = cw->places[state].prefix[0] == TRAWL_FAR ? last_prefix : len;
		if (parts.suffix != TRAWL_ONE)
			to_prefix = trawl_least(to_prefix,
						trawl_slide_to(cw->places[state].prefix, len));
	}

	if (parts.on_trie)
		shift = cw->shift[(size_t)column * graph->stride + state];
	/* Here av is no factor, so opt is the slide to a prefix alone. */
	if (parts.suffix == TRAWL_OPT)
		shift = to_prefix;
	if (parts.suffix == TRAWL_NLA || parts.suffix == TRAWL_NORM)
		shift = trawl_least(
			to_prefix,
			trawl_most(trawl_slide_to(cw->places[state].factor, len),
				   parts.suffix == TRAWL_NORM ? cw->inside[column] - len : 0));
	if (parts.factor != TRAWL_ONE)
		shift = trawl_most(shift, window - (parts.factor == TRAWL_NFS ? len : last_prefix));
	if (parts.by_bytes && end < *to)
		shift = trawl_most(shift, trawl_most(cw->by_last[columns[text[end - 1]]],
						     cw->by_next[columns[text[end]]]));
	return shift;
}

/* Of two shifts of one kind, the one that is never smaller stands for both. */
static struct parts parts_of(u64 details)
{
	struct parts parts = { trawl_has(details, TRAWL_TRIE), TRAWL_ONE, TRAWL_ONE,
			       trawl_has(details, TRAWL_BMH) || trawl_has(details, TRAWL_RLA) };

	if (parts.on_trie)
		return parts;
	if (details & (BIT_ULL(TRAWL_BM) | BIT_ULL(TRAWL_OPT) | BIT_ULL(TRAWL_RLA)))
		parts.suffix = TRAWL_OPT;
	else if (details & (BIT_ULL(TRAWL_NORM) | BIT_ULL(TRAWL_NLA)))
		parts.suffix = trawl_has(details, TRAWL_NORM) ? TRAWL_NORM : TRAWL_NLA;
	if (details & (BIT_ULL(TRAWL_LSKP) | BIT_ULL(TRAWL_NFS)))
		parts.factor = trawl_has(details, TRAWL_LSKP) ? TRAWL_LSKP : TRAWL_NFS;
	return parts;
}

u32 trawl_cw_shift(const struct trawl_cw *cw, struct trawl_search *search, size_t end)
{
	size_t to = end + 1;

	return attempt(cw, cw->matcher.graph, search, 0, end, &to, parts_of(cw->details));
}

static __always_inline void scan(const struct trawl_cw *cw, struct trawl_search *search,
				 size_t from, size_t to, struct parts parts)
{
	const struct trawl_graph graph = *cw->matcher.graph;

	for (size_t end = from + cw->window; end <= to;)
		end += attempt(cw, &graph, search, from, end, &to, parts);
}

/* These choose among inlined copies of scan(), once for a whole span. */
static __always_inline void with_bytes(const struct trawl_cw *cw, struct trawl_search *search,
				       size_t from, size_t to, struct parts parts)
{
	if (parts.by_bytes)
		scan(cw, search, from, to,
		     (struct parts){ parts.on_trie, parts.suffix, parts.factor, true });
	else
		scan(cw, search, from, to,
		     (struct parts){ parts.on_trie, parts.suffix, parts.factor, false });
}

static __always_inline void with_factor(const struct trawl_cw *cw, struct trawl_search *search,
					size_t from, size_t to, enum trawl_detail suffix,
					struct parts parts)
{
	if (parts.factor == TRAWL_NFS)
		with_bytes(cw, search, from, to,
			   (struct parts){ false, suffix, TRAWL_NFS, parts.by_bytes });
	else if (parts.factor == TRAWL_LSKP)
		with_bytes(cw, search, from, to,
			   (struct parts){ false, suffix, TRAWL_LSKP, parts.by_bytes });
	else
		with_bytes(cw, search, from, to,
			   (struct parts){ false, suffix, TRAWL_ONE, parts.by_bytes });
}

static void run(const struct trawl_automaton *automaton, struct trawl_search *search, size_t from,
		size_t to)
{
	const struct trawl_cw *cw = (const struct trawl_cw *)automaton;
	struct parts parts = parts_of(cw->details);

	if (parts.on_trie)
		with_bytes(cw, search, from, to,
			   (struct parts){ true, TRAWL_ONE, TRAWL_ONE, parts.by_bytes });
	else if (parts.suffix == TRAWL_NLA)
		with_factor(cw, search, from, to, TRAWL_NLA, parts);
	else if (parts.suffix == TRAWL_NORM)
		with_factor(cw, search, from, to, TRAWL_NORM, parts);
	else if (parts.suffix == TRAWL_OPT)
		with_factor(cw, search, from, to, TRAWL_OPT, parts);
	else
		with_factor(cw, search, from, to, TRAWL_ONE, parts);
}

struct trawl_automaton *trawl_cw_build(struct trawl_builder *builder,
				       const struct trawl_group *group, u64 details)
{
	struct trawl_cw *cw = trawl_has(details, TRAWL_ONE_KEYWORD) ?
				      trawl_single_matcher_new(builder, group, sizeof(*cw), run) :
				      trawl_matcher_new(builder, group, sizeof(*cw), run);
	const struct trawl_keywords *keys;
	struct trawl_trie trie;

	if (!cw)
		return NULL;
	keys = &cw->matcher.keys;
	cw->details = details;
	cw->window = keys->shortest;
	if (trawl_trie_build(builder, keys,
			     trawl_has(details, TRAWL_LMIN) ? keys->shortest : keys->longest, true,
			     &trie))
		return NULL;
	if (trawl_has(details, TRAWL_TRIE))
		trawl_link_failures(&trie);
	else if (trawl_has(details, TRAWL_ORACLE))
		trawl_grow_oracle(&trie);
	else if (trawl_grow_dawg(builder, &trie))
		return NULL;

	cw->matcher.automaton.states = trie.graph.states;
	cw->matcher.graph = trawl_graph_keep(builder, &trie.graph);
	if (!cw->matcher.graph || trawl_cw_prepare(builder, cw, &trie))
		return NULL;
	return &cw->matcher.automaton;
}
