// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <trawl/list.h>

#include "escape.h"
#include "input.h"
#include "patterns.h"
#include "progress.h"

#define QUOTED_BYTES 60
#define MANY_PATTERNS 250000
/* More than any set can hold, so that an endless list is refused before memory runs out. */
#define MAX_LIST_BYTES (1UL << 30)

struct gathering {
	struct patterns *patterns;
	const struct options *options;
	const struct source *source;
	size_t bytes, last_skipped;
	bool warned_of_space;
};

static int make_room(struct patterns *patterns)
{
	size_t room = 2 * patterns->room + 64;
	struct trawl_pattern *pattern = reallocarray(patterns->pattern, room, sizeof(*pattern));
	struct origin *origin = reallocarray(patterns->origin, room, sizeof(*origin));

	patterns->pattern = pattern ? pattern : patterns->pattern;
	patterns->origin = origin ? origin : patterns->origin;
	if (!pattern || !origin)
		return STATUS_ERROR;
	patterns->room = room;
	return 0;
}

int add_pattern(struct patterns *patterns, struct trawl_pattern pattern, struct origin origin)
{
	char *copy;

	if (patterns->count == TRAWL_MAX_PATTERNS)
		return complain("there are more than %d patterns", TRAWL_MAX_PATTERNS);
	copy = patterns->count < patterns->room || !make_room(patterns) ? malloc(pattern.len + 1) :
									  NULL;
	if (!copy)
		return complain("out of memory");
	if (patterns->count % 1024 == 0)
		show_progress(false, "%zu patterns read", patterns->count);
	pattern.text = memcpy(copy, pattern.text, pattern.len);
	patterns->pattern[patterns->count] = pattern;
	patterns->origin[patterns->count++] = origin;
	return 0;
}

void free_patterns(struct patterns *patterns)
{
	for (size_t i = 0; i < patterns->count; i++)
		free((char *)patterns->pattern[i].text);
	free(patterns->pattern);
	free(patterns->origin);
}

/* In a plain list every byte counts, also those that an editor does not show. */
static void warn_of_surprises(struct gathering *g, const char *file,
			      const struct trawl_entry *entry)
{
	warn_unless_utf8(file, entry->line, entry->pattern.text, entry->pattern.len);
	if (!g->warned_of_space &&
	    isblank((unsigned char)entry->pattern.text[entry->pattern.len - 1]))
		g->warned_of_space =
			complain("%s: line %zu ends with white space, which is part of its pattern",
				 file, entry->line);
}

static int take_entry(const struct trawl_entry *entry, void *context)
{
	struct gathering *g = context;
	const char *file = g->source->is_file ? input_name(g->source->argument) : NULL;
	struct trawl_pattern pattern = entry->pattern;

	if (entry->skipped && !file)
		return complain("-e '%.*s': %s", QUOTED_BYTES, g->source->argument, entry->skipped);
	if (entry->skipped && g->options->strict)
		return complain("%s: line %zu: %s", file, entry->line, entry->skipped);
	if (entry->skipped) {
		complain("%s: line %zu skipped: %s", file, entry->line, entry->skipped);
		g->patterns->skipped += entry->line != g->last_skipped;
		g->last_skipped = entry->line;
		return 0;
	}

	if (file && !g->options->format)
		warn_of_surprises(g, file, entry);
	g->bytes += pattern.len;
	if (g->bytes > MAX_LIST_BYTES)
		return complain("the patterns have more than %lu bytes in all", MAX_LIST_BYTES);
	pattern.flags |= g->options->flags &
			 (g->options->format ? ~(TRAWL_LITERAL | TRAWL_REGEX) : ~0U);
	pattern.errors = g->options->errors;
	return add_pattern(g->patterns, pattern, (struct origin){ file, entry->line });
}

static int read_source(struct gathering *g)
{
	const char *argument = g->source->argument;
	struct trawl_entry plain = { .pattern = { .text = argument, .len = strlen(argument) } };
	struct trawl_error error;
	FILE *file;
	int result;

	if (!g->source->is_file && (!g->options->format || !*argument))
		return take_entry(&plain, g);
	file = g->source->is_file ? open_input(argument) :
				    fmemopen((char *)argument, strlen(argument), "r");
	if (!file)
		return complain("%s: %s", argument, strerror(errno));
	g->last_skipped = 0;
	result = trawl_read_list(file, g->options->format, take_entry, g, &error);
	close_input(file);
	return result < 0 ? complain("%s: %s", input_name(argument), error.message) : result;
}

int gather_patterns(struct patterns *patterns, const struct options *options)
{
	struct gathering g = { .patterns = patterns, .options = options };

	if (!options->source_count)
		return complain("no patterns: give -e PATTERN or -f LIST");
	for (g.source = options->sources; g.source < options->sources + options->source_count;
	     g.source++)
		if (read_source(&g))
			return STATUS_ERROR;
	if (patterns->skipped)
		complain("%zu pattern%s loaded, %zu line%s skipped", patterns->count,
			 patterns->count == 1 ? "" : "s", patterns->skipped,
			 patterns->skipped == 1 ? "" : "s");
	return 0;
}

const char *describe_error(const struct patterns *patterns, const struct trawl_error *error)
{
	static char text[8192];
	const struct trawl_pattern *pattern;
	const struct origin *origin;
	FILE *out;

	out = error->pattern < patterns->count ? fmemopen(text, sizeof(text) - 1, "w") : NULL;
	if (!out)
		return error->message;
	pattern = &patterns->pattern[error->pattern];
	origin = &patterns->origin[error->pattern];
	if (origin->file)
		fprintf(out, "%s: line %zu: ", origin->file, origin->line);
	fprintf(out, "pattern %zu '", error->pattern);
	put_escaped(pattern->text, pattern->len < QUOTED_BYTES ? pattern->len : QUOTED_BYTES, out);
	fputs(pattern->len > QUOTED_BYTES ? "'..." : "'", out);
	if (error->offset != TRAWL_NOWHERE)
		fprintf(out, ", offset %zu", error->offset);
	fprintf(out, ": %s", error->message);
	fclose(out);
	return text;
}

void announce_compiling(const struct patterns *patterns)
{
	show_progress(patterns->count >= MANY_PATTERNS, "compiling %zu patterns", patterns->count);
}

int compile_patterns(struct patterns *patterns, const struct options *options,
		     struct trawl_set **set)
{
	struct trawl_error error;
	int err;

	*set = NULL;
	if (gather_patterns(patterns, options))
		return STATUS_ERROR;
	announce_compiling(patterns);
	err = trawl_compile(patterns->pattern, patterns->count, &options->compile, set, &error);
	clear_progress();
	if (!err)
		return 0;
	if (options->compile.engine)
		return complain("engine '%s': %s", options->compile.engine,
				describe_error(patterns, &error));
	return complain("%s", describe_error(patterns, &error));
}

void print_match(const struct patterns *patterns, const struct trawl_match *match, bool json)
{
	const struct trawl_pattern *pattern = &patterns->pattern[match->pattern];
	const struct origin *origin = &patterns->origin[match->pattern];

	if (!json) {
		printf("%" PRIu64 "\t%" PRIu64 "\t%u\t%u\t", match->start, match->end,
		       match->pattern, match->distance);
		put_pattern(pattern, stdout);
		putchar('\n');
		return;
	}
	printf("\"start\":%" PRIu64 ",\"end\":%" PRIu64 ",\"pattern\":%u,\"distance\":%u,\"text\":",
	       match->start, match->end, match->pattern, match->distance);
	put_json(pattern->text, pattern->len, stdout);
	if (origin->file) {
		fputs(",\"list\":", stdout);
		put_json(origin->file, strlen(origin->file), stdout);
		printf(",\"line\":%zu", origin->line);
	}
	puts("}");
}
