// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <trawl.h>

#include "../core/seam.h"
#include "workspace.h"

struct trawl_stream {
	const struct trawl_set *set;
	struct trawl_seam seam;
	int verdict;
	u8 bytes[];
};

int trawl_scan(const struct trawl_set *set, const void *data, size_t len, trawl_match_fn fn,
	       void *context)
{
	struct trawl_workspace workspace;

	if (!set || !fn || (len && !data))
		return -EINVAL;
	return trawl_search_block(trawl_workspace_init(&workspace, set, fn, context), data, len, 0,
				  len, 0);
}

size_t trawl_stream_size(const struct trawl_set *set)
{
	return set ? sizeof(struct trawl_stream) + trawl_seam_size(set) : 0;
}

int trawl_stream_open(const struct trawl_set *set, struct trawl_stream **stream)
{
	if (!set || !stream)
		return -EINVAL;
	*stream = calloc(1, trawl_stream_size(set));
	if (!*stream)
		return -ENOMEM;
	(*stream)->set = set;
	(*stream)->seam.bytes = (*stream)->bytes;
	return 0;
}

int trawl_stream_scan(struct trawl_stream *stream, const void *data, size_t len, trawl_match_fn fn,
		      void *context)
{
	struct trawl_workspace workspace;

	if (!stream || !fn || (len && !data))
		return -EINVAL;
	if (!stream->verdict)
		stream->verdict = trawl_search_next(trawl_workspace_init(&workspace, stream->set,
									 fn, context),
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
	if (!verdict && fn)
		verdict = trawl_search_end(
			trawl_workspace_init(&workspace, stream->set, fn, context), &stream->seam);
	stream->seam = (struct trawl_seam){ .bytes = stream->bytes };
	stream->verdict = 0;
	return verdict;
}

void trawl_stream_close(struct trawl_stream *stream)
{
	free(stream);
}
