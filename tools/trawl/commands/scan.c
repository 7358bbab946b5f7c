// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <inttypes.h>
#include <string.h>

#include "../common/escape.h"
#include "../common/input.h"
#include "../common/patterns.h"
#include "commands.h"

struct scan {
	const struct options *options;
	struct patterns patterns;
	struct trawl_stream *stream;
	const struct input *input;
	uint64_t matches;
};

static void start_line(const struct scan *scan)
{
	const char *name = scan->input->name;

	if (scan->options->json) {
		fputs("{\"file\":", stdout);
		put_json(name, strlen(name), stdout);
		putchar(',');
	} else if (scan->input->one_of_several) {
		put_escaped(name, strlen(name), stdout);
		putchar('\t');
	}
}

static int on_match(const struct trawl_match *match, void *context)
{
	struct scan *scan = context;

	scan->matches++;
	if (!scan->options->count) {
		start_line(scan);
		print_match(&scan->patterns, match, scan->options->json);
	}
	return 0;
}

static int scan_input(const struct input *input, void *context)
{
	static char buffer[128 * 1024];
	struct scan *scan = context;
	ssize_t got;

	scan->input = input;
	scan->matches = 0;
	do
		got = read_input(input, buffer, sizeof(buffer));
	while (got > 0 && !trawl_stream_scan(scan->stream, buffer, got, on_match, scan));
	if (trawl_stream_end(scan->stream, on_match, scan))
		return complain("%s: out of memory for the matches that wait for a longer one",
				input->name);
	if (got < 0)
		return STATUS_ERROR;

	if (scan->options->count) {
		start_line(scan);
		printf(scan->options->json ? "\"count\":%" PRIu64 "}\n" : "%" PRIu64 "\n",
		       scan->matches);
	}
	return scan->matches ? STATUS_MATCHED : STATUS_NO_MATCH;
}

int run_scan(const struct options *options)
{
	struct scan scan = { .options = options };
	struct trawl_set *set;
	struct options tuned = *options;
	int status;

	tuned.compile.flags |= options->count ? TRAWL_NO_START : 0;
	status = compile_patterns(&scan.patterns, &tuned, &set);
	if (!status && trawl_stream_open(set, &scan.stream))
		status = complain("out of memory");
	if (!status)
		status = for_each_input(options, scan_input, &scan);
	trawl_stream_close(scan.stream);
	trawl_free(set);
	free_patterns(&scan.patterns);
	return status;
}
