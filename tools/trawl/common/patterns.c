// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "escape.h"
#include "patterns.h"
#include "progress.h"

#define MANY_PATTERNS 250000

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
	size_t label_size = origin.label ? strlen(origin.label) + 1 : 0;
	char *copy = NULL;

	if (patterns->count == TRAWL_MAX_PATTERNS)
		return complain("there are more than %d patterns", TRAWL_MAX_PATTERNS);
	if (patterns->count < patterns->room || !make_room(patterns))
		copy = malloc(pattern.len + 1 + label_size);
	if (!copy)
		return complain("out of memory");
	if (patterns->count % 1024 == 0)
		show_progress(false, "%zu patterns read", patterns->count);
	pattern.text = memcpy(copy, pattern.text, pattern.len);
	copy[pattern.len] = '\0';
	if (origin.label)
		origin.label = memcpy(copy + pattern.len + 1, origin.label, label_size);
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

int complain_of_compiling(const struct patterns *patterns, const struct options *options,
			  const struct trawl_error *error)
{
	if (options->compile.engine)
		return complain("engine '%s': %s", options->compile.engine,
				describe_error(patterns, error));
	return complain("%s", describe_error(patterns, error));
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
	return err ? complain_of_compiling(patterns, options, &error) : 0;
}

static void put_member(const char *key, const char *text, size_t len)
{
	printf(",\"%s\":", key);
	put_json(text, len, stdout);
}

/* One more column, or more members of an object. Prints nothing for NULL. */
static void put_label(const char *label, bool json)
{
	const char *rest;
	char *end;

	if (!label)
		return;
	rest = strchr(label, '$');
	if (!json) {
		putchar('\t');
		put_escaped(label, strlen(label), stdout);
	} else if (!strncmp(label, "sid:", strlen("sid:")) &&
		   isdigit((unsigned char)label[strlen("sid:")])) {
		printf(",\"sid\":%llu", strtoull(label + strlen("sid:"), &end, 10));
		if (*end)
			put_member("msg", end + 1, strlen(end + 1));
	} else {
		if (rest != label)
			put_member("rule", label, rest ? rest - 1 - label : strlen(label));
		if (rest)
			put_member("string", rest, strlen(rest));
	}
}

void finish_with_text(const struct trawl_pattern *labelled, bool json)
{
	struct trawl_pattern pattern = *labelled;
	size_t len = trawl_cut_label(&pattern);
	char label[TRAWL_KERNEL_MAX_TEXT];

	snprintf(label, sizeof(label), "%.*s", (int)len, labelled->text + labelled->len - len);
	if (json) {
		put_member("text", pattern.text, pattern.len);
	} else {
		putchar('\t');
		put_pattern(&pattern, stdout);
	}
	put_label(len ? label : NULL, json);
	puts(json ? "}" : "");
}

void print_match(const struct patterns *patterns, const struct trawl_match *match, bool json)
{
	const struct trawl_pattern *pattern = &patterns->pattern[match->pattern];
	const struct origin *origin = &patterns->origin[match->pattern];

	if (!json) {
		printf("%" PRIu64 "\t%" PRIu64 "\t%u\t%u\t", match->start, match->end,
		       match->pattern, match->distance);
		put_pattern(pattern, stdout);
		put_label(origin->label, false);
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
	put_label(origin->label, true);
	puts("}");
}
