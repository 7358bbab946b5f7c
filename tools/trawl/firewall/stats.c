// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* trawl set stats */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <trawl/kernel.h>

#include "commands.h"
#include "../common/escape.h"
#include "../common/patterns.h"

struct fired {
	struct trawl_kernel_pattern one; /* with its own copy of the text */
	uint32_t number;
};

struct stats {
	const struct options *options;
	struct fired *fired;
	size_t count, room;
	uint32_t seen;
};

static int keep_if_fired(const struct trawl_kernel_pattern *one, void *context)
{
	struct stats *stats = context;
	struct fired fired = { .one = *one, .number = stats->seen++ };
	char *text;

	if (!one->hits)
		return 0;
	if (stats->count == stats->room) {
		struct fired *moved = reallocarray(stats->fired, 2 * stats->room + 64,
						   sizeof(fired));

		if (!moved)
			return complain("out of memory");
		stats->fired = moved;
		stats->room = 2 * stats->room + 64;
	}
	text = malloc(one->pattern.len);
	if (!text)
		return complain("out of memory");
	fired.one.pattern.text = memcpy(text, one->pattern.text, one->pattern.len);
	stats->fired[stats->count++] = fired;
	return 0;
}

static int most_first(const void *left, const void *right)
{
	const struct fired *a = left, *b = right;

	if (a->one.hits != b->one.hits)
		return a->one.hits > b->one.hits ? -1 : 1;
	return a->number < b->number ? -1 : 1;
}

static void print_fired(const struct fired *fired, bool json)
{
	printf(json ? "{\"hits\":%" PRIu64 ",\"pattern\":%u" : "%" PRIu64 "\t%u", fired->one.hits,
	       fired->number);
	finish_with_text(&fired->one.pattern, json);
}

static int print_flow_events(const struct trawl_kernel_set *set, void *context)
{
	static const char *const names[TRAWL_FLOW_EVENTS] = {
		[TRAWL_FLOW_STARTED] = "started",     [TRAWL_FLOW_GAP] = "gaps",
		[TRAWL_FLOW_REORDERED] = "reordered", [TRAWL_FLOW_OVERLAP] = "overlaps",
		[TRAWL_FLOW_REMATCHED] = "rematched", [TRAWL_FLOW_SWAPPED] = "swapped",
		[TRAWL_FLOW_EVICTED] = "evicted",     [TRAWL_FLOW_UNTRACKED] = "untracked",
	};
	const struct options *options = ((const struct stats *)context)->options;
	uint64_t any = 0;

	for (size_t i = 0; i < TRAWL_FLOW_EVENTS; i++)
		any |= set->flow_events[i];
	if (!any || strcmp(set->name, options->operands[0]) != 0)
		return 0;
	fputs(options->json ? "{\"flows\":{" : "# flows: ", stdout);
	for (size_t i = 0; i < TRAWL_FLOW_EVENTS; i++)
		printf(options->json ? "%s\"%s\":%" PRIu64 : "%s%s %" PRIu64,
		       i ? (options->json ? "," : ", ") : "", names[i], set->flow_events[i]);
	puts(options->json ? "}}" : "");
	return 0;
}

int run_set_stats(const struct options *options)
{
	struct stats stats = { .options = options };
	struct trawl_error error;
	int result = trawl_kernel_patterns(options->operands[0], keep_if_fired, &stats, &error);

	if (stats.count)
		qsort(stats.fired, stats.count, sizeof(*stats.fired), most_first);
	for (size_t i = 0; i < stats.count; i++) {
		if (!result)
			print_fired(&stats.fired[i], options->json);
		free((char *)stats.fired[i].one.pattern.text);
	}
	free(stats.fired);
	if (!result)
		result = trawl_kernel_sets(print_flow_events, &stats, &error);
	return result < 0 ? complain("set %s: %s", options->operands[0], error.message) : result;
}
