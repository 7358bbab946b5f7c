/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Each target is one function for libFuzzer, which aborts where a promise is broken. */
#ifndef TRAWL_TEST_FUZZ_H
#define TRAWL_TEST_FUZZ_H

#include <assert.h>
#include <trawl/packet.h>

#include "../../lib/core/base/env.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

struct bytes {
	const char *at;
	size_t len;
};

/* Returns 0 once nothing is left. */
static inline u8 take_byte(struct bytes *input)
{
	if (!input->len)
		return 0;
	input->len--;
	return *input->at++;
}

/* Takes the bytes up to @mark, and the mark. */
static inline struct bytes take_until(struct bytes *input, char mark)
{
	const char *found = memchr(input->at, mark, input->len);
	struct bytes taken = { input->at, found ? found - input->at : input->len };

	input->at += taken.len + !!found;
	input->len -= taken.len + !!found;
	return taken;
}

static inline int add_to_digest(const struct trawl_match *match, void *digest)
{
	assert(match->start <= match->end);
	*(u64 *)digest = *(u64 *)digest * 31 + match->start + 5 * match->end + 7 * match->pattern +
			 match->distance;
	return 0;
}

/* A block of just this size shows up any read past it. */
static inline void inspect_copy(struct trawl_inspector *inspector, typeof(trawl_inspect) *inspect,
				const void *packet, size_t len)
{
	void *copy = malloc(len + !len);
	u64 digest = 0;

	if (!copy)
		abort();
	inspect(inspector, memcpy(copy, packet, len), len, 0, add_to_digest, &digest);
	free(copy);
}

/* A refusal has a cause and a place; a set gives the same matches whole and cut in two. */
static inline void try_patterns(const struct trawl_pattern *patterns, size_t count,
				struct trawl_options options, struct bytes text)
{
	struct trawl_stream *stream;
	u64 whole = 0, pieces = 0;
	struct trawl_error error;
	struct trawl_set *set;
	size_t cut = text.len / 3;

	options.max_memory = 4 << 20;
	if (trawl_compile(patterns, count, &options, &set, &error)) {
		assert(*error.message && (error.pattern == TRAWL_NOWHERE || error.pattern < count));
		assert(error.offset == TRAWL_NOWHERE ||
		       error.offset <= patterns[error.pattern].len);
		return;
	}
	trawl_scan(set, text.at, text.len, add_to_digest, &whole);
	if (trawl_stream_open(set, &stream))
		abort();
	trawl_stream_scan(stream, text.at, cut, add_to_digest, &pieces);
	trawl_stream_scan(stream, text.at + cut, text.len - cut, add_to_digest, &pieces);
	trawl_stream_end(stream, add_to_digest, &pieces);
	assert(whole == pieces);
	trawl_stream_close(stream);
	trawl_free(set);
}

#endif
