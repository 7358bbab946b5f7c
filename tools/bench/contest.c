// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <err.h>
#include <math.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>

#include "contest.h"
#include "timing.h"

#define SAMPLE_BYTES 500000
#define TRIAL_BYTES 4096
#define HOPELESS_MB_PER_SECOND 4

const struct entrant entrants[ENTRANTS] = {
	{ "auto" },
	{ "shiftor", "#c6dbef" },
	{ "shiftor:skip", "#c6dbef" },
	{ "shiftand", "#c6dbef" },
	{ "kmp:sfc", "#d9d9d9" },
	{ "ac-opt", "#fdd0a2" },
	{ "acpic", "#fdd0a2" },
	{ "bpac", "#fdd0a2" },
	{ "bm", "#c7e9c0" },
	{ "horspool", "#c7e9c0" },
	{ "sunday", "#c7e9c0" },
	{ "deadzone", "#c7e9c0" },
	{ "set-horspool", "#dadaeb" },
	{ "cw:opt", "#dadaeb" },
	{ "sbdm", "#fcbba1" },
	{ "sbom", "#fcbba1" },
	{ "bndm", "#fcbba1" },
	{ "wu-manber", "#fff3b0" },
};

static int compare_texts(const void *left, const void *right)
{
	return strcmp(left, right);
}

static void keep_text(void *text)
{
}

struct list draw_keywords(const struct haystack *haystack, size_t count, size_t len)
{
	struct list list = { allocate(count, sizeof(*list.pattern)) };
	unsigned short seed[3] = { count, len };
	void *seen = NULL;

	for (size_t tries = 0; list.count < count && tries < 20 * count; tries++) {
		char *text = memcpy(allocate(len + 1, 1),
				    haystack->bytes + nrand48(seed) % (haystack->len - len), len);
		char **found = tsearch(text, &seen, compare_texts);

		if (found && *found == text)
			list.pattern[list.count++] = (struct trawl_pattern){ text, len,
									     TRAWL_LITERAL };
		else
			free(text);
	}
	tdestroy(seen, keep_text);
	return list;
}

void free_keywords(struct list list)
{
	for (size_t i = 0; i < list.count; i++)
		free((char *)list.pattern[i].text);
	free(list.pattern);
}

static bool is_hopeless(struct peer peer)
{
	struct piece start = { peer.haystack->bytes, TRIAL_BYTES };
	double began;

	peer.haystack = &(struct haystack){ .piece = &start, .count = 1 };
	scan_trawl(&peer);
	began = seconds_now();
	scan_trawl(&peer);
	return TRIAL_BYTES / (seconds_now() - began) < 1e6 * HOPELESS_MB_PER_SECOND;
}

void hold_contest(const char *const *engines, struct list list, const struct haystack *haystack,
		  double *speeds)
{
	struct runner runners[MOST_RUNNERS];
	struct peer peers[MOST_RUNNERS];
	size_t count = 0, engine_of[MOST_RUNNERS];

	for (size_t i = 0; engines[i] && count < MOST_RUNNERS; i++) {
		speeds[i] = 0;
		peers[count] = (struct peer){ .haystack = haystack };
		if (!build_engine(&peers[count], list, engines[i]) || is_hopeless(peers[count])) {
			trawl_free(peers[count].compiled);
			continue;
		}
		runners[count] = (struct runner){ scan_trawl, &peers[count] };
		engine_of[count++] = i;
	}
	race(runners, count);
	for (size_t i = 0; i < count; i++) {
		if (peers[i].digest != peers[0].digest)
			errx(1, "%s disagrees about the matches", engines[engine_of[i]]);
		speeds[engine_of[i]] = (double)haystack->len / runners[i].seconds / 1e6;
		trawl_free(peers[i].compiled);
	}
}

static double time_briefly(struct peer *peer)
{
	double least = INFINITY;

	for (unsigned int i = 0; i < 2; i++) {
		double began = seconds_now();

		scan_trawl(peer);
		least = fmin(least, seconds_now() - began);
	}
	return least;
}

const char *build_fastest_engine(struct peer *best, struct list list)
{
	const char *name = NULL;
	double least = INFINITY;

	for (const struct entrant *one = entrants + 1; one < entrants + ENTRANTS; one++) {
		struct peer peer = { best->haystack };
		double seconds = INFINITY;

		if (build_engine(&peer, list, one->engine) && !is_hopeless(peer))
			seconds = time_briefly(&peer);
		if (seconds < least) {
			trawl_free(best->compiled);
			*best = peer;
			least = seconds;
			name = one->engine;
		} else {
			trawl_free(peer.compiled);
		}
	}
	if (!name)
		errx(2, "no engine takes the patterns");
	return name;
}

struct haystack read_sample(const char *path)
{
	struct haystack whole = read_haystack(path, false);

	if (whole.len < 2 * (size_t)TRIAL_BYTES)
		errx(2, "%s is too short", path);
	return whole.len > SAMPLE_BYTES ? recut(&whole, SAMPLE_BYTES, SAMPLE_BYTES) : whole;
}
