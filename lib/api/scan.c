// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <trawl.h>

#include "../automata/machine.h"
#include "../core/search/seam.h"
#include "../leftmost/leftmost.h"
#include "../support/workspace.h"

struct trawl_stream {
	const struct trawl_set *set;
	const struct trawl_machine *allocator; /* the set's machine, if its state needs releasing */
	struct trawl_seam seam;
	int verdict;
	bool is_leftmost; /* it is closed without a look at the set */
	/* The expressions' scratch and the seam's bytes, a machine's state, or a leftmost stream. */
	u64 memory[];
};

static struct trawl_leftmost *leftmost_in(struct trawl_stream *stream)
{
	return (struct trawl_leftmost *)stream->memory;
}

/* Enough for the ends of a few hundred expressions. */
#define STACK_SCRATCH 16384

static noinline int scan_with_scratch(struct trawl_search *search, const u8 *text, size_t len)
{
	size_t bytes = search->set->scratch_bytes;
	u64 on_stack[STACK_SCRATCH / sizeof(u64)] __uninitialized;
	void *on_heap = bytes > sizeof(on_stack) ? malloc(bytes) : NULL;
	int verdict;

	if (bytes > sizeof(on_stack) && !on_heap)
		return -ENOMEM;
	search->scratch = on_heap ? on_heap : on_stack;
	verdict = trawl_search_block(search, text, len, 0, len, 0);
	search->scratch = NULL;
	free(on_heap);
	return verdict;
}

int trawl_scan(const struct trawl_set *set, const void *data, size_t len, trawl_match_fn fn,
	       void *context)
{
	struct trawl_workspace workspace;

	if (!set || !fn || (len && !data))
		return -EINVAL;
	if (unlikely(set->leftmost))
		return trawl_leftmost_scan(set, data, len, fn, context);
	if (unlikely(set->machine))
		return trawl_machine_scan(set->machine, data, len, fn, context);
	trawl_workspace_init(&workspace, set, fn, context);
	if (unlikely(set->expressions))
		return scan_with_scratch(&workspace.search, data, len);
	return trawl_search_terms(&workspace.search, data, len, 0, len, 0);
}

size_t trawl_stream_size(const struct trawl_set *set)
{
	if (!set)
		return 0;
	if (set->leftmost)
		return sizeof(struct trawl_stream) + trawl_leftmost_size(set);
	return sizeof(struct trawl_stream) + (set->machine ?
						      set->machine->state_bytes :
						      set->scratch_bytes + trawl_seam_size(set));
}

static void rewind_stream(struct trawl_stream *stream)
{
	const struct trawl_machine *machine = stream->set->machine;

	stream->seam =
		(struct trawl_seam){ .bytes = (u8 *)stream->memory + stream->set->scratch_bytes };
	stream->verdict = 0;
	if (stream->set->leftmost)
		trawl_leftmost_rewind(leftmost_in(stream), stream->set);
	else if (machine)
		machine->reset(machine, stream->memory);
}

int trawl_stream_open(const struct trawl_set *set, struct trawl_stream **stream)
{
	if (!set || !stream)
		return -EINVAL;
	*stream = calloc(1, trawl_stream_size(set));
	if (!*stream)
		return -ENOMEM;
	(*stream)->set = set;
	(*stream)->is_leftmost = set->leftmost;
	if (!set->leftmost && set->machine && set->machine->release)
		(*stream)->allocator = set->machine;
	rewind_stream(*stream);
	return 0;
}

static struct trawl_search *search_of(struct trawl_stream *stream,
				      struct trawl_workspace *workspace, trawl_match_fn fn,
				      void *context)
{
	workspace->search.scratch = stream->memory;
	return trawl_workspace_init(workspace, stream->set, fn, context);
}

int trawl_stream_scan(struct trawl_stream *stream, const void *data, size_t len, trawl_match_fn fn,
		      void *context)
{
	struct trawl_workspace workspace;

	if (!stream || !fn || (len && !data))
		return -EINVAL;
	if (!stream->verdict && stream->set->leftmost)
		stream->verdict = trawl_leftmost_next(leftmost_in(stream), data, len, fn, context);
	else if (!stream->verdict && stream->set->machine)
		stream->verdict = stream->set->machine->scan(stream->set->machine, stream->memory,
							     data, len, false, fn, context);
	else if (!stream->verdict)
		stream->verdict = trawl_search_next(search_of(stream, &workspace, fn, context),
						    &stream->seam, data, len);
	return stream->verdict;
}

int trawl_stream_end(struct trawl_stream *stream, trawl_match_fn fn, void *context)
{
	struct trawl_workspace workspace;
	int verdict;

	if (!stream)
		return -EINVAL;
	verdict = stream->verdict;
	if (!verdict && fn && stream->set->leftmost)
		verdict = trawl_leftmost_end(leftmost_in(stream), fn, context);
	else if (!verdict && fn && stream->set->machine)
		verdict = stream->set->machine->scan(stream->set->machine, stream->memory, NULL, 0,
						     true, fn, context);
	else if (!verdict && fn)
		verdict = trawl_search_end(search_of(stream, &workspace, fn, context),
					   &stream->seam);
	rewind_stream(stream);
	return verdict;
}

void trawl_stream_close(struct trawl_stream *stream)
{
	if (stream && stream->allocator)
		trawl_machine_release(stream->allocator, stream->memory);
	if (stream && stream->is_leftmost)
		trawl_leftmost_free(leftmost_in(stream));
	free(stream);
}
