// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <edlib.h>
#include <err.h>
#include <hs/hs.h>
#include <stdlib.h>
#include <string.h>

#include "peers.h"
#include "timing.h"

static int tally(struct peer *peer, uint32_t pattern, uint64_t end)
{
	peer->matches++;
	peer->digest += (end + 1) * (2ULL * pattern + 1);
	return 0;
}

static const struct piece *start_scan(struct peer *peer)
{
	peer->matches = 0;
	peer->digest = 0;
	return peer->haystack->piece;
}

static int compile(struct peer *peer, struct list list, struct trawl_options options,
		   struct trawl_error *error)
{
	double start = seconds_now();
	struct trawl_set *set;
	int err = trawl_compile(list.pattern, list.count, &options, &set, error);

	peer->build_seconds = seconds_now() - start;
	peer->bytes = trawl_size(set);
	peer->compiled = set;
	return err;
}

bool build_engine(struct peer *peer, struct list list, const char *engine)
{
	return !compile(peer, list, (struct trawl_options){ .engine = engine }, NULL);
}

void build_trawl_with(struct peer *peer, struct list list, struct trawl_options options)
{
	struct trawl_error error;

	if (compile(peer, list, options, &error))
		errx(2, "pattern %zu: %s", error.pattern, error.message);
}

void build_trawl(struct peer *peer, struct list list, enum trawl_isa isa)
{
	build_trawl_with(peer, list, (struct trawl_options){ .isa = isa });
}

static int on_trawl_match(const struct trawl_match *match, void *peer)
{
	return tally(peer, match->pattern, match->end);
}

void scan_trawl(void *context)
{
	struct peer *peer = context;
	const struct piece *piece = start_scan(peer);

	for (size_t i = 0; i < peer->haystack->count; i++)
		trawl_scan(peer->compiled, piece[i].bytes, piece[i].len, on_trawl_match, peer);
}

static char *as_expression(const struct trawl_pattern *pattern)
{
	char *text = allocate(pattern->len, 4);

	if (!(pattern->flags & TRAWL_LITERAL))
		return memcpy(text, pattern->text, pattern->len);
	for (size_t i = 0; i < pattern->len; i++)
		sprintf(text + 4 * i, "\\x%02x", (uint8_t)pattern->text[i]);
	return text;
}

bool build_hyperscan(struct peer *peer, struct list list)
{
	hs_expr_ext_t distance = {
		.flags = list.pattern->flags & TRAWL_EDIT ? HS_EXT_FLAG_EDIT_DISTANCE :
							    HS_EXT_FLAG_HAMMING_DISTANCE,
		.edit_distance = list.pattern->errors,
		.hamming_distance = list.pattern->errors,
	};
	const void **extras = allocate(list.count, sizeof(*extras));
	unsigned int *flags = allocate(list.count, sizeof(*flags));
	unsigned int *ids = allocate(list.count, sizeof(*ids));
	char **texts = allocate(list.count, sizeof(*texts));
	hs_database_t *database = NULL;
	hs_scratch_t *scratch = NULL;
	hs_compile_error_t *error;
	double start;

	for (size_t i = 0; i < list.count; i++) {
		texts[i] = as_expression(&list.pattern[i]);
		flags[i] = HS_FLAG_DOTALL |
			   (list.pattern[i].flags & TRAWL_ICASE ? HS_FLAG_CASELESS : 0);
		ids[i] = i;
		extras[i] = distance.hamming_distance ? &distance : NULL;
	}
	start = seconds_now();
	if (hs_compile_ext_multi((const char *const *)texts, flags, ids,
				 (const hs_expr_ext_t *const *)extras, list.count, HS_MODE_BLOCK,
				 NULL, &database, &error))
		warnx("Hyperscan: %s", error->message);
	peer->build_seconds = seconds_now() - start;
	if (database &&
	    (hs_database_size(database, &peer->bytes) || hs_alloc_scratch(database, &scratch)))
		errx(2, "Hyperscan has no scratch space");
	peer->compiled = database;
	peer->scratch = scratch;

	for (size_t i = 0; i < list.count; i++)
		free(texts[i]);
	free(texts);
	free(ids);
	free(flags);
	free(extras);
	return database;
}

static int on_hyperscan_match(unsigned int id, unsigned long long from, unsigned long long to,
			      unsigned int flags, void *peer)
{
	return tally(peer, id, to);
}

void scan_hyperscan(void *context)
{
	struct peer *peer = context;
	const struct piece *piece = start_scan(peer);

	for (size_t i = 0; i < peer->haystack->count; i++)
		hs_scan(peer->compiled, piece[i].bytes, piece[i].len, 0, peer->scratch,
			on_hyperscan_match, peer);
}

void scan_memmem(void *context)
{
	struct peer *peer = context;
	const struct trawl_pattern *pattern = peer->compiled;
	const struct piece *piece = start_scan(peer);

	for (size_t i = 0; i < peer->haystack->count; i++) {
		const char *end = piece[i].bytes + piece[i].len;

		for (const char *at = piece[i].bytes;
		     (at = memmem(at, end - at, pattern->text, pattern->len)); at++)
			tally(peer, 0, at - piece[i].bytes + pattern->len);
	}
}

void scan_edlib(void *context)
{
	struct peer *peer = context;
	const struct trawl_pattern *pattern = peer->compiled;
	const struct piece *piece = start_scan(peer);

	for (size_t i = 0; i < peer->haystack->count; i++) {
		EdlibAlignResult result =
			edlibAlign(pattern->text, (int)pattern->len, piece[i].bytes,
				   (int)piece[i].len,
				   edlibNewAlignConfig((int)pattern->errors, EDLIB_MODE_HW,
						       EDLIB_TASK_DISTANCE, NULL, 0));

		for (int found = 0; found < result.numLocations; found++)
			tally(peer, 0, result.endLocations[found] + 1);
		edlibFreeAlignResult(result);
	}
}
