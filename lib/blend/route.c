// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "blend.h"
#include "route.h"
#include "../unicode/spell.h"

/* Up to so many variants in all are quicker to filter in bytes than the text is to narrow. */
#define FEW_VARIANTS 512

enum route {
	BYTES,
	NARROW,
	WIDE,
};

/* What is narrowed. Each is tried in turn, until the codes are enough. */
enum appetite {
	ALL_THAT_CAN, /* which saves a pass over the bytes */
	ALL_THAT_GAIN,
	ONLY_ROWS,
	ONLY_EXPRESSIONS, /* and of those, only the ones that have no other route */
	APPETITES,
};

struct router {
	struct trawl_builder builder;
	trawl_compile_fn compile;
	const struct trawl_request *request;
	const struct trawl_options *options;
	const struct trawl_scripts *scripts;
	struct trawl_blend *blend;
	u8 *route;
	u32 taking[WIDE + 1]; /* how many patterns take each */
	bool has_few_variants;
	bool is_leftmost, is_simulated; /* the latter, if some expression has errors */
	struct trawl_class *codes; /* for each charset */
	size_t inner_bytes;
};

static bool cannot_be_bytes(const struct trawl_script *script)
{
	return script->errors || script->fits_between_bytes;
}

static bool gains_by_narrowing(const struct router *r, const struct trawl_script *script)
{
	return cannot_be_bytes(script) ||
	       (script->branches && !(script->is_rows && r->has_few_variants));
}

static enum route route_of(const struct router *r, const struct trawl_script *script,
			   enum appetite appetite)
{
	if (appetite == ALL_THAT_CAN)
		return script->tokens ? NARROW : BYTES;
	if (!gains_by_narrowing(r, script))
		return BYTES;
	if (appetite == ALL_THAT_GAIN)
		return NARROW;
	if (script->is_rows)
		return appetite == ONLY_ROWS ? NARROW : WIDE;
	return cannot_be_bytes(script) ? NARROW : BYTES;
}

/*
 * A match can hide another with its end, and the choice of leftmost matches must see both.
 * It can for expressions in bytes, or in a simulation that has the whole set. Where a match
 * must start at a border, it can for edits in wide text.
 */
static enum route leftmost_route_of(const struct router *r, const struct trawl_script *script,
				    enum appetite appetite)
{
	if (r->is_simulated)
		return route_of(r, script, ALL_THAT_CAN);
	if (!script->is_rows)
		return BYTES;
	if (script->errors && trawl_metric_of(script->flags) &&
	    r->options->flags & (TRAWL_WHOLE_WORDS | TRAWL_WHOLE_INPUT))
		return WIDE;
	return route_of(r, script, appetite);
}

/* Returns false if there are not enough codes for this choice. */
static bool try_routes(struct router *r, enum appetite appetite, bool *used)
{
	const struct trawl_scripts *scripts = r->scripts;
	struct trawl_codes *codes;
	bool sees_words = false;

	memset(r->taking, 0, sizeof(r->taking));
	memset(used, 0, scripts->charsets.count);
	for (u32 number = 0; number < scripts->count; number++) {
		const struct trawl_script *script = &scripts->script[number];

		r->route[number] = r->is_leftmost ? leftmost_route_of(r, script, appetite) :
						    route_of(r, script, appetite);
		r->taking[r->route[number]]++;
		for (u32 i = 0; r->route[number] == NARROW && i < script->tokens; i++) {
			struct trawl_token token = trawl_tokens_of(scripts, number)[i];

			if (token.kind == TRAWL_TOKEN_POSITION)
				used[token.value] = true;
			sees_words |= token.kind == TRAWL_TOKEN_ASSERTION;
		}
	}
	if (!r->taking[NARROW])
		return true;
	codes = trawl_codes_build(&scripts->charsets, used, sees_words, r->codes);
	if (codes)
		codes->has_vectors = r->request->isa->narrower;
	r->blend->narrow.codes = codes;
	return codes;
}

static int choose_routes(struct router *r)
{
	const struct trawl_scripts *scripts = r->scripts;
	const struct trawl_script *end = scripts->script + scripts->count;
	struct trawl_builder *builder = &r->builder;
	bool *used = trawl_scratch(builder, scripts->charsets.count, sizeof(*used));
	u64 variants = 0, gainers = 0;

	r->route = trawl_scratch(builder, scripts->count, sizeof(*r->route));
	r->codes = trawl_scratch(builder, scripts->charsets.count, sizeof(*r->codes));
	if (builder->err)
		return builder->err;
	for (const struct trawl_script *script = scripts->script; script < end; script++)
		if (script->is_rows && script->branches)
			variants += script->tokens > TRAWL_MAX_LENGTH / TRAWL_MAX_WIDTH ?
					    TRAWL_MANY_VARIANTS :
					    script->variants;
	r->has_few_variants = variants <= FEW_VARIANTS;
	for (const struct trawl_script *script = scripts->script; script < end; script++)
		gainers += gains_by_narrowing(r, script);

	for (enum appetite appetite = gainers ? ALL_THAT_CAN : ALL_THAT_GAIN;
	     appetite < APPETITES && !builder->err; appetite++)
		if (try_routes(r, appetite, used))
			return 0;
	if (builder->err)
		return builder->err;
	return trawl_fail_limit(
		builder, -E2BIG,
		"the expressions with errors or empty matches tell too many characters beyond ASCII apart",
		TRAWL_SPARE_CODES - 1);
}

/* Compiles @patterns, which were spelt from those that @inner numbers; without numbers, from all. */
static int compile_inner(struct router *r, const struct trawl_pattern *patterns, size_t count,
			 struct trawl_inner *inner)
{
	struct trawl_failure *failure = &r->builder.failure;
	struct trawl_request request = *r->request;
	size_t held = r->builder.bytes + r->inner_bytes;
	const struct trawl_pattern *spelt;

	request.limits.memory -= min_t(size_t, held, request.limits.memory);
	/* The user's text was held to the limit as it was read. */
	if (!(r->options->flags & TRAWL_AS_KERNEL))
		request.limits.text = U32_MAX;
	r->builder.err = r->compile(&request, r->options, patterns, count, &inner->set, failure);
	if (!r->builder.err) {
		r->inner_bytes += inner->set->bytes;
		return 0;
	}
	if (failure->reached) {
		failure->limit = r->request->limits.memory;
		failure->reached += held;
	}
	if (failure->pattern == TRAWL_NOWHERE)
		return r->builder.err;
	spelt = &patterns[failure->pattern];
	if (inner->number)
		failure->pattern = inner->number[failure->pattern];
	if (spelt->text != r->scripts->pattern[failure->pattern].text)
		failure->offset = TRAWL_NOWHERE;
	return r->builder.err;
}

/* As in compile_inner(), the limit on text is not for what is spelt here. */
static int check_text(struct router *r, u32 number, const struct trawl_pattern *pattern)
{
	struct trawl_cursor in = { &r->builder, .pattern = number };
	u32 longest = r->builder.limits.text;

	if (r->scripts->script[number].tokens || pattern->len <= longest)
		return 0;
	return trawl_past_limit(&in, longest, "the pattern's text has too many bytes", longest);
}

static int build_bytes(struct router *r)
{
	struct trawl_speller speller = { &r->builder, r->scripts, NULL, SIZE_MAX };
	struct trawl_inner *inner = &r->blend->bytes;
	struct trawl_pattern *spelt = trawl_scratch(&r->builder, r->taking[BYTES], sizeof(*spelt));
	u32 count = 0;

	inner->number = trawl_alloc(&r->builder, r->taking[BYTES], sizeof(*inner->number));
	for (u32 number = 0; number < r->scripts->count && !r->builder.err; number++) {
		if (r->route[number] != BYTES)
			continue;
		inner->number[count] = number;
		if (!trawl_spell_in_bytes(&speller, number, FEW_VARIANTS, &spelt[count]))
			check_text(r, number, &spelt[count++]);
	}
	return r->builder.err ? r->builder.err : compile_inner(r, spelt, count, inner);
}

/*
 * A row with edits takes its place in the order by its own length. Where there
 * is another search to be merged with, each is a pattern, so that this is known.
 * For leftmost matches every row is, so that none hides another.
 */
static bool is_split(const struct router *r, u32 number)
{
	const struct trawl_script *script = &r->scripts->script[number];

	if (r->is_leftmost)
		return script->is_rows && !r->is_simulated;
	return r->taking[NARROW] < r->scripts->count && script->is_rows && script->errors &&
	       trawl_metric_of(script->flags);
}

static int build_narrow(struct router *r)
{
	struct trawl_speller speller = { &r->builder, r->scripts, r->codes };
	struct trawl_narrow *narrow = &r->blend->narrow;
	const struct trawl_scripts *scripts = r->scripts;
	size_t count = r->taking[NARROW], splits = 0;
	struct trawl_pattern *spelt;
	u32 len;

	for (u32 number = 0; number < scripts->count; number++)
		if (r->route[number] == NARROW && is_split(r, number))
			trawl_for_each_row(row, len, scripts, number) splits++;
	spelt = trawl_scratch(&r->builder, count + splits, sizeof(*spelt));
	narrow->inner.number = trawl_alloc(&r->builder, count + splits, sizeof(u32));
	narrow->edited_length = splits ? trawl_alloc(&r->builder, count + splits, sizeof(u16)) :
					 NULL;
	narrow->mirrored = r->request->mirrored;
	count = 0;
	for (u32 number = 0; number < scripts->count && !r->builder.err; number++) {
		if (r->route[number] != NARROW)
			continue;
		if (!splits || !is_split(r, number)) {
			narrow->inner.number[count] = number;
			trawl_spell_tokens(&speller, number, trawl_tokens_of(scripts, number),
					   scripts->script[number].tokens, &spelt[count++]);
			continue;
		}
		trawl_for_each_row(row, len, scripts, number)
		{
			narrow->inner.number[count] = number;
			narrow->edited_length[count] = len;
			trawl_spell_tokens(&speller, number, row, len, &spelt[count++]);
		}
	}
	return r->builder.err ? r->builder.err : compile_inner(r, spelt, count, &narrow->inner);
}

static int build_wide(struct router *r)
{
	u32 *chosen = trawl_scratch(&r->builder, r->taking[WIDE], sizeof(*chosen)), count = 0;

	if (!chosen)
		return r->builder.err;
	for (u32 number = 0; number < r->scripts->count; number++)
		if (r->route[number] == WIDE)
			chosen[count++] = number;
	if (r->request->engine != TRAWL_ENGINE_AUTO)
		return trawl_refuse(
			&r->builder, TRAWL_NOWHERE,
			"this engine cannot tell so many characters apart, nor count edits to whole words or lines of them");
	r->blend->wide = trawl_wide_build(r->scripts, chosen, count, r->request->mirrored);
	return r->builder.err;
}

static int read_scripts(struct router *r, const struct trawl_pattern *patterns, size_t count)
{
	r->scripts = trawl_read_scripts(&r->builder, patterns, count, false);
	for (size_t i = 0; r->scripts && i < count; i++)
		r->is_simulated |= r->scripts->script[i].errors && !r->scripts->script[i].is_rows;
	if (r->is_leftmost && r->is_simulated)
		r->scripts = trawl_read_scripts(&r->builder, patterns, count, true);
	return r->builder.err;
}

static int check_leftmost(struct router *r)
{
	if (r->is_leftmost && (r->is_simulated ? r->taking[BYTES] : !!r->blend->bytes.set->machine))
		return trawl_refuse(
			&r->builder, TRAWL_NOWHERE,
			"for leftmost matches, an expression that has errors or is huge cannot share a set with patterns that are searched for in other units than its own");
	return 0;
}

/* Returns NULL on failure. */
static struct trawl_set *build(struct router *r, const struct trawl_pattern *patterns, size_t count)
{
	struct trawl_set *set = trawl_alloc(&r->builder, 1, sizeof(*set));

	r->blend = trawl_alloc(&r->builder, 1, sizeof(*r->blend));
	if (r->builder.err || read_scripts(r, patterns, count) || choose_routes(r))
		return NULL;
	if (r->taking[BYTES] == count)
		return build_bytes(r) ? NULL : r->blend->bytes.set;
	if ((r->taking[WIDE] && build_wide(r)) || (r->taking[NARROW] && build_narrow(r)) ||
	    ((r->taking[BYTES] || r->is_leftmost) && build_bytes(r)) || check_leftmost(r)) {
		trawl_blend_free(r->blend);
		return NULL;
	}
	r->blend->mirrored = r->request->mirrored;
	r->blend->is_leftmost = r->is_leftmost;
	trawl_blend_prepare(r->blend, !r->request->no_starts);
	*set = (struct trawl_set){ .isa = r->request->isa,
				   .engine = r->request->engine,
				   .machine = &r->blend->machine,
				   .patterns = count,
				   .allocations = trawl_finish(&r->builder) };
	set->bytes = r->builder.bytes + r->inner_bytes;
	r->builder.allocations = NULL;
	return set;
}

static struct trawl_set *build_as_kernel(struct router *r, const struct trawl_pattern *patterns,
					 size_t count)
{
	const struct trawl_pattern *spelt = trawl_spell_for_kernel(&r->builder, patterns, count);
	struct trawl_set *set = NULL;

	if (!spelt)
		return NULL;
	r->builder.err = r->compile(r->request, r->options, spelt, count, &set,
				    &r->builder.failure);
	if (r->builder.err)
		trawl_blame_original(r->builder.failure.pattern, &r->builder.failure.offset,
				     patterns, spelt, count);
	return set;
}

int trawl_compile_utf8(trawl_compile_fn compile, const struct trawl_request *request,
		       const struct trawl_options *options, const struct trawl_pattern *patterns,
		       size_t count, struct trawl_set **set, struct trawl_failure *failure)
{
	struct router r = { { .limits = request->limits }, compile, request, options };

	r.is_leftmost = options->flags & TRAWL_LEFTMOST;
	/* The core refuses too many patterns without reading them. */
	if (count > request->limits.terms || !trawl_has_utf8(patterns, count))
		return compile(request, options, patterns, count, set, failure);
	if (options->problem || options->least_length)
		trawl_refuse(&r.builder, TRAWL_NOWHERE,
			     "a problem's code cannot be given with UTF-8");
	else if (options->flags & TRAWL_AS_KERNEL)
		*set = build_as_kernel(&r, patterns, count);
	else
		*set = build(&r, patterns, count);
	*failure = r.builder.failure;
	trawl_roll_back(&r.builder, 0);
	return r.builder.err;
}
