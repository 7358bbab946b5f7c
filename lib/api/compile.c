// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "../approx/editor.h"
#include "../automata/problem.h"
#include "../core/expression/tree.h"
#include "../leftmost/borders.h"
#include "../leftmost/leftmost.h"
#include "../support/error.h"
#include "../blend/blend.h"
#include "../blend/route.h"
#include "engines.h"

/* What a size of 0 stands for. */
#define FIRST_OPTIONS_SIZE (offsetof(struct trawl_options, least_length) + sizeof(size_t))

/* A caller built against a later release is served as long as it sets nothing that is new. */
static int copy_options(struct trawl_options *copy, const struct trawl_options *options,
			struct trawl_error *error)
{
	size_t size = options->size ? options->size : FIRST_OPTIONS_SIZE;

	if (size < FIRST_OPTIONS_SIZE || size > 4096)
		return trawl_error_set(error, -EINVAL, "options.size is not that of the struct");
	for (size_t i = sizeof(*copy); i < size; i++)
		if (((const u8 *)options)[i])
			return trawl_error_set(error, -EINVAL, "an option needs a later libtrawl");
	memcpy(copy, options, min_t(size_t, size, sizeof(*copy)));
	return 0;
}

static int check_flags(struct trawl_options *options, struct trawl_error *error)
{
	u32 flags = options->flags;

	if (flags & ~(TRAWL_AS_KERNEL | TRAWL_NO_START | TRAWL_MID_LINE | TRAWL_MIRRORED |
		      TRAWL_LEFTMOST | TRAWL_BORDERS))
		return trawl_error_set(error, -EINVAL, "options.flags has unknown bits");
	if (flags & TRAWL_BORDERS && !(flags & TRAWL_LEFTMOST))
		return trawl_error_set(
			error, -EINVAL,
			"TRAWL_WHOLE_WORDS and TRAWL_WHOLE_INPUT need TRAWL_LEFTMOST");
	if (flags & TRAWL_WHOLE_WORDS && flags & TRAWL_MIRRORED)
		return trawl_error_set(error, -EINVAL, "TRAWL_WHOLE_WORDS cannot be mirrored");
	if (flags & TRAWL_LEFTMOST && flags & TRAWL_AS_KERNEL)
		return trawl_error_set(error, -EOPNOTSUPP,
				       "the kernel does not choose leftmost matches");
	/* The caller may not need starts, but the choice does. */
	if (flags & TRAWL_LEFTMOST)
		options->flags &= ~TRAWL_NO_START;
	return 0;
}

static int make_request(struct trawl_request *request, const struct trawl_options *options,
			struct trawl_error *error)
{
	size_t memory = options->max_memory;

	if (options->engine && trawl_choose_engine(request, options->engine, error))
		return -EINVAL;
	request->no_starts = options->flags & TRAWL_NO_START;
	request->mid_line = options->flags & TRAWL_MID_LINE;
	request->mirrored = options->flags & TRAWL_MIRRORED;
	request->isa = trawl_isa_ops(options->isa);
	if (!request->isa)
		return trawl_error_set(error, -EOPNOTSUPP, "this CPU lacks that instruction set");

	if (options->flags & TRAWL_AS_KERNEL) {
		if (request->engine == TRAWL_ENGINE_GUEST)
			return trawl_error_set(error, -EOPNOTSUPP, "the kernel lacks this engine");
		request->limits = trawl_kernel_limits(memory ? memory :
							       TRAWL_KERNEL_DEFAULT_MEMORY);
		request->filters = TRAWL_ALL_FILTERS;
		if (request->isa->width > 32)
			request->isa = request->isa->narrower;
	} else {
		request->limits = trawl_user_limits(memory ? memory : TRAWL_DEFAULT_MEMORY);
		request->editor = &trawl_editor;
		/* An engine that was asked for by name runs bare. */
		request->filters = request->engine == TRAWL_ENGINE_AUTO ? TRAWL_ALL_FILTERS : 0;
	}
	return 0;
}

static size_t count_expressions(const struct trawl_pattern *patterns, size_t count)
{
	size_t expressions = 0;

	for (size_t i = 0; i < count; i++)
		expressions += trawl_is_expression(patterns[i].flags);
	return expressions;
}

/* The kernel's sets do not follow starts, so its verdict is taken on a set that does not. */
static int compile_as_kernel(struct trawl_request request, const struct trawl_pattern *patterns,
			     size_t count, struct trawl_set **set, struct trawl_failure *failure)
{
	bool wants_starts = !request.no_starts;
	int err;

	request.no_starts = true;
	err = trawl_set_compile(&request, patterns, count, set, failure);
	if (err || !wants_starts || !count_expressions(patterns, count))
		return err;
	trawl_set_free(*set);
	request.no_starts = false;
	request.limits.scratch = SIZE_MAX;
	request.limits.packet_cycles = U64_MAX;
	return trawl_set_compile(&request, patterns, count, set, failure);
}

static int compile(const struct trawl_request *request, const struct trawl_options *options,
		   const struct trawl_pattern *patterns, size_t count, struct trawl_set **set,
		   struct trawl_failure *failure)
{
	int err;

	/* The core refuses too many patterns without reading them. */
	if (count <= request->limits.terms && (options->problem || options->least_length))
		return trawl_solve(request, options, patterns, count, set, failure);
	if (options->flags & TRAWL_AS_KERNEL)
		return compile_as_kernel(*request, patterns, count, set, failure);
	err = trawl_set_compile(request, patterns, count, set, failure);
	if (err && failure->needs_simulation)
		return trawl_solve(request, options, patterns, count, set, failure);
	return err;
}

int trawl_compile(const struct trawl_pattern *patterns, size_t count,
		  const struct trawl_options *options, struct trawl_set **set,
		  struct trawl_error *error)
{
	struct trawl_request request = {};
	struct trawl_options known = {};
	struct trawl_failure failure;
	int err;

	if (set)
		*set = NULL;
	if (!set || (count && !patterns))
		return trawl_error_set(error, -EINVAL, "patterns or set is NULL");
	err = options ? copy_options(&known, options, error) : 0;
	if (!err)
		err = check_flags(&known, error);
	if (!err)
		err = make_request(&request, &known, error);
	if (err)
		return err;
	if (request.mirrored && count <= request.limits.terms &&
	    (known.problem || count_expressions(patterns, count) < count))
		return trawl_error_set(
			error, -EINVAL,
			"TRAWL_MIRRORED takes only regular expressions, and no problem");

	err = trawl_compile_utf8(compile, &request, &known, patterns, count, set, &failure);
	if (err)
		return trawl_error_from(error, err, &failure);
	if (known.flags & TRAWL_LEFTMOST)
		trawl_leftmost_prepare(*set, known.flags, patterns, count);
	return 0;
}

size_t trawl_size(const struct trawl_set *set)
{
	return set ? set->bytes : 0;
}

void trawl_free(struct trawl_set *set)
{
	if (set && trawl_blend_of(set))
		trawl_blend_free(trawl_blend_of(set));
	trawl_set_free(set);
}
