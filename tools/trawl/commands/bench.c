// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Races the engines on the user's own patterns and file. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "../common/clock.h"
#include "../common/escape.h"
#include "../common/input.h"
#include "../common/patterns.h"
#include "../common/progress.h"
#include "commands.h"

#define MAX_TEXT ((size_t)64 << 20)
#define FIRST_SAMPLE ((size_t)4096)
#define TURN_SECONDS 0.004
#define TURNS 5
/* An engine that would take longer for the whole text is timed on its start. */
#define PATIENCE_SECONDS 0.1

struct tally {
	uint64_t matches, digest;
};

struct entry {
	const char *engine;
	double speed, build_seconds;
	size_t bytes, sample;
};

struct race {
	const struct options *options;
	struct patterns patterns;
	struct trawl_set *referee;
	char *text;
	size_t len;
};

static int on_match(const struct trawl_match *match, void *context)
{
	struct tally *tally = context;

	tally->matches++;
	tally->digest = tally->digest * 31 + match->start + 3 * match->end + match->pattern;
	return 0;
}

static struct tally scan(const struct trawl_set *set, const char *text, size_t len)
{
	struct tally tally = {};

	trawl_scan(set, text, len, on_match, &tally);
	return tally;
}

static double time_scans(const struct trawl_set *set, const char *text, size_t len, size_t runs)
{
	double start = seconds_now();

	for (size_t i = 0; i < runs; i++)
		scan(set, text, len);
	return (seconds_now() - start) / (double)runs + 1e-9;
}

static void measure(const struct race *race, const struct trawl_set *set, struct entry *entry)
{
	double seconds, turns[TURNS];
	size_t len = FIRST_SAMPLE / 2;

	do {
		len = 2 * len < race->len ? 2 * len : race->len;
		seconds = time_scans(set, race->text, len, 1);
	} while (len < race->len && 2 * seconds < PATIENCE_SECONDS);
	for (size_t i = 0; i < TURNS; i++)
		turns[i] = time_scans(set, race->text, len, 1 + (size_t)(TURN_SECONDS / seconds));
	entry->speed = (double)len / median(turns, TURNS) / 1e6;
	entry->sample = len;
}

/* Leaves entry->sample 0 if the engine refuses the patterns. */
static int run_engine(const struct race *race, struct entry *entry)
{
	struct trawl_options options = race->options->compile;
	double start = seconds_now();
	struct tally found, wanted;
	struct trawl_set *set;

	options.engine = entry->engine;
	if (trawl_compile(race->patterns.pattern, race->patterns.count, &options, &set, NULL))
		return 0;
	entry->build_seconds = seconds_now() - start;
	entry->bytes = trawl_size(set);
	measure(race, set, entry);
	found = scan(set, race->text, entry->sample);
	wanted = scan(race->referee, race->text, entry->sample);
	trawl_free(set);
	if (found.matches != wanted.matches || found.digest != wanted.digest)
		return complain("engine '%s' finds other matches than 'auto'", entry->engine);
	return 0;
}

static int fastest_first(const void *left, const void *right)
{
	return ascending_doubles(&((const struct entry *)right)->speed,
				 &((const struct entry *)left)->speed);
}

static void print_results(const struct race *race, struct entry *entries, size_t count)
{
	qsort(entries, count, sizeof(*entries), fastest_first);
	if (!race->options->json)
		printf("%-28s %10s %10s %12s %12s\n", "engine", "MB/s", "build ms", "set bytes",
		       "timed bytes");
	for (const struct entry *entry = entries; entry < entries + count; entry++) {
		if (race->options->json) {
			fputs("{\"engine\":", stdout);
			put_json(entry->engine, strlen(entry->engine), stdout);
			printf(",\"mb_per_second\":%.3f,\"build_ms\":%.3f,\"bytes\":%zu,\"timed_bytes\":%zu}\n",
			       entry->speed, 1e3 * entry->build_seconds, entry->bytes,
			       entry->sample);
		} else {
			printf("%-28s %10.1f %10.3f %12zu %12zu\n", entry->engine, entry->speed,
			       1e3 * entry->build_seconds, entry->bytes, entry->sample);
		}
	}
}

/* --engine picks a family, or one variant, to race against the planner. */
static bool is_entered(const char *name, const char *wanted)
{
	size_t len = wanted ? strlen(wanted) : 0;

	return !wanted || !strcmp(name, "auto") ||
	       (!strncmp(name, wanted, len) && (!name[len] || name[len] == ':'));
}

static int run_race(const struct race *race)
{
	const char *wanted = race->options->compile.engine;
	size_t listed = 0, count = 0;
	struct entry *entries;
	int status = 0;

	while (trawl_engine(listed))
		listed++;
	entries = calloc(listed + 1, sizeof(*entries));
	if (!entries)
		return complain("out of memory");
	for (size_t i = 0; i <= listed && !status; i++) {
		const char *name = i < listed ? trawl_engine(i)->name : wanted;

		if (i < listed ? !is_entered(name, wanted) : !wanted || count > 1)
			continue;
		show_progress(false, "engine %zu of %zu", i, listed);
		entries[count] = (struct entry){ .engine = name };
		status = run_engine(race, &entries[count]);
		count += entries[count].sample != 0;
	}
	clear_progress();
	if (!status)
		print_results(race, entries, count);
	free(entries);
	return status;
}

static int read_text(const struct input *input, void *context)
{
	struct race *race = context;
	ssize_t got;

	do {
		got = read_input(input, race->text + race->len, MAX_TEXT - race->len);
		race->len += got > 0 ? got : 0;
	} while (got > 0 && race->len < MAX_TEXT);
	if (got < 0)
		return STATUS_ERROR;
	return race->len ? 0 : complain("%s: there is no text to time", input->name);
}

int run_bench(const struct options *options)
{
	struct race race = { .options = options, .text = malloc(MAX_TEXT) };
	struct trawl_options planned = options->compile;
	int status = compile_patterns(&race.patterns, options, &race.referee);

	/* That showed that the named engine takes the patterns, but the referee is the planner. */
	if (!status && planned.engine) {
		planned.engine = NULL;
		trawl_free(race.referee);
		trawl_compile(race.patterns.pattern, race.patterns.count, &planned, &race.referee,
			      NULL);
	}
	if (!status && (!race.text || !race.referee))
		status = complain("out of memory");
	if (!status)
		status = for_each_input(options, read_text, &race);
	if (!status)
		status = run_race(&race);
	trawl_free(race.referee);
	free_patterns(&race.patterns);
	free(race.text);
	return status;
}
