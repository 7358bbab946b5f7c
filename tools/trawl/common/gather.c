// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Reads each -e and -f, and says what was skipped or may not be what the user meant. */
#include <ctype.h>
#include <errno.h>
#include <string.h>
#include <trawl/list.h>

#include "escape.h"
#include "input.h"
#include "patterns.h"
#include "tally.h"

/* After this many, skipped lines are only counted. */
#define SHOWN_SKIPS 5
/* More than any set can hold, so that an endless list is refused before memory runs out. */
#define MAX_LIST_BYTES (1UL << 30)

/* What one -e or -f has given so far. */
struct yield {
	size_t patterns, skipped, last_skipped;
	bool has_dots, is_error_page;
};

struct gathering {
	struct patterns *patterns;
	const struct options *options;
	const struct source *source;
	const char *file, *format; /* NULL for -e, and for plain */
	struct yield yield;
	size_t bytes, for_names, anchored;
	bool warned_of_space, hinted, has_exceptions, has_others;
	struct tally skips, notes;
};

static bool is_format(const struct gathering *g, const char *format)
{
	return g->format && !strcmp(g->format, format);
}

/* In the other formats, the list itself says what kind of pattern each entry is. */
static bool has_own_patterns(const struct gathering *g)
{
	return !g->format || is_format(g, "lines");
}

static const char *likely_format(const struct trawl_pattern *pattern)
{
	static const char *const starts[][2] = {
		{ "0.0.0.0 ", "domains" },   { "0.0.0.0\t", "domains" },
		{ "127.0.0.1 ", "domains" }, { "127.0.0.1\t", "domains" },
		{ "||", "domains" },	     { "[Adblock", "domains" },
		{ "address=/", "domains" },  { "local=/", "domains" },
		{ "server=/", "domains" },   { "local-zone:", "domains" },
		{ "$TTL ", "domains" },	     { "DOMAIN-SUFFIX,", "domains" },
		{ "  - '+.", "domains" },    { "alert tcp ", "snort" },
		{ "alert udp ", "snort" },   { "alert http ", "snort" },
		{ "alert dns ", "snort" },   { "alert tls ", "snort" },
	};

	for (size_t i = 0; i < sizeof(starts) / sizeof(*starts); i++)
		if (pattern->len > strlen(starts[i][0]) && *pattern->text == *starts[i][0] &&
		    !memcmp(pattern->text, starts[i][0], strlen(starts[i][0])))
			return starts[i][1];
	return NULL;
}

/* In a plain list every byte counts, also those that an editor does not show. */
static void warn_of_surprises(struct gathering *g, const struct trawl_entry *entry)
{
	const struct trawl_pattern *pattern = &entry->pattern;
	const char *format = g->hinted || g->yield.patterns > 100 ? NULL : likely_format(pattern);

	if (!(g->options->flags & TRAWL_UTF8))
		warn_unless_utf8(g->file, entry->line, pattern->text, pattern->len);
	if (!g->warned_of_space && isblank((unsigned char)pattern->text[pattern->len - 1]))
		g->warned_of_space =
			complain("%s: line %zu ends with white space, which is part of its pattern",
				 g->file, entry->line);
	if (format)
		g->hinted = complain("%s: line %zu is taken whole as a pattern; try --format %s",
				     g->file, entry->line, format);
}

static int skip_line(struct gathering *g, size_t line, const char *cause)
{
	if (!g->file)
		return complain("-e '%.*s': %s", QUOTED_BYTES, g->source->argument, cause);
	if (g->options->strict)
		return complain("%s: line %zu: %s", g->file, line, cause);
	add_to_tally(&g->skips, cause, g->file, line);
	if (line == g->yield.last_skipped)
		return 0;
	g->yield.last_skipped = line;
	g->yield.skipped++;
	if (g->patterns->skipped++ < SHOWN_SKIPS)
		complain("%s: line %zu skipped: %s", g->file, line, cause);
	return 0;
}

static int take_entry(const struct trawl_entry *entry, void *context)
{
	const uint32_t for_any_format = TRAWL_ICASE | TRAWL_EDIT | TRAWL_TRANSPOSE;
	struct trawl_pattern pattern = entry->pattern;
	struct gathering *g = context;

	g->yield.is_error_page = entry->is_error_page;
	if (entry->skipped)
		return skip_line(g, entry->line, entry->skipped);
	if (entry->continues)
		return complain("%s: line %zu is longer than %d bytes", g->file ? g->file : "-e",
				entry->line, TRAWL_MAX_LINE);
	if (g->file && !pattern.len && !(is_format(g, "lines") && g->options->keeps_empty_lines))
		return skip_line(g, entry->line, "an empty line cannot be a pattern");
	if (entry->note)
		add_to_tally(&g->notes, entry->note, g->file, entry->line);
	if (g->file && !g->format)
		warn_of_surprises(g, entry);

	g->yield.patterns++;
	g->yield.has_dots = g->yield.has_dots || memchr(pattern.text, '.', pattern.len);
	g->bytes += pattern.len + (entry->label ? strlen(entry->label) : 0);
	if (g->bytes > MAX_LIST_BYTES)
		return complain("the patterns have more than %lu bytes in all", MAX_LIST_BYTES);
	pattern.flags |= g->options->flags & (has_own_patterns(g) ? ~0U : for_any_format);
	pattern.errors = g->source->allows ? 0 : g->options->errors;
	g->for_names += pattern.flags & TRAWL_DOMAIN &&
			pattern.flags & (TRAWL_WILDCARD | TRAWL_PCRE | TRAWL_CONDITIONS);
	g->has_exceptions |= pattern.flags & TRAWL_EXCEPTION;
	g->has_others |= !(pattern.flags & TRAWL_DOMAIN);
	g->anchored += is_format(g, "snort") && (pattern.flags & ~TRAWL_ICASE) == TRAWL_PCRE;
	return add_pattern(g->patterns, pattern,
			   (struct origin){ g->file, entry->line, entry->label });
}

/* Why the file that was just read may be what a failed download left, or NULL. */
static const char *doubt(const struct gathering *g)
{
	const struct yield *yield = &g->yield;
	bool is_domains = is_format(g, "domains");

	if (yield->is_error_page)
		return "looks like an error page";
	/* To have no exceptions yet is usual. */
	if (!strcmp(g->source->argument, "/dev/null") || (g->source->allows && !yield->skipped))
		return NULL;
	/* Of a collection of rule files, it is usual that some give nothing. */
	if (!yield->patterns)
		return yield->skipped && !is_domains ? NULL : "has no entries";
	if (is_domains && !yield->has_dots && (yield->patterns == 1 || yield->skipped))
		return "has words but no name with a dot";
	return NULL;
}

static int read_source(struct gathering *g)
{
	const struct options *options = g->options;
	const char *argument = g->source->argument;
	struct trawl_entry plain = { .pattern = { .text = argument, .len = strlen(argument) } };
	struct trawl_list_options how = {
		.size = sizeof(how),
		.format = g->source->allows ? "domains" : options->format,
		.flags = (options->compile.flags & TRAWL_AS_KERNEL ? TRAWL_LIST_FOR_KERNEL : 0) |
			 (options->exact ? TRAWL_LIST_EXACT : 0) |
			 (g->source->allows ? TRAWL_LIST_ALLOW : 0),
		.fields = fields_of(options),
		.port = options->port,
		.protocol = options->protocol,
	};
	struct trawl_error error;
	FILE *file;
	int result;

	g->file = g->source->is_file ? input_name(argument) : NULL;
	g->format = how.format;
	g->yield = (struct yield){};
	if (!g->file && (!g->format || !*argument))
		return take_entry(&plain, g);
	file = g->file ? open_input(argument) : fmemopen((char *)argument, strlen(argument), "r");
	if (!file)
		return complain("%s: %s", argument, strerror(errno));
	result = trawl_read_list_with(file, &how, take_entry, g, &error);
	close_input(file);
	if (g->file && !g->patterns->doubt) {
		g->patterns->doubt = doubt(g);
		g->patterns->doubted_file = g->file;
	}
	return result < 0 ? complain("%s: %s", input_name(argument), error.message) : result;
}

/* An option that would have no effect must not seem to have one. */
static int check_options(const struct options *options)
{
	const char *format = options->format ? options->format : "";
	bool allows = false;

	for (size_t i = 0; i < options->source_count; i++)
		allows |= options->sources[i].allows;
	if (!options->source_count)
		return complain("no patterns: give -e PATTERN or -f LIST");
	if (options->port && strcmp(format, "snort") != 0)
		return complain("--port chooses among the rules of --format snort");
	if (options->flags & TRAWL_UTF8 && *format && strcmp(format, "lines") != 0)
		return complain("-u is for plain lists and --format lines, not for --format %s",
				format);
	if (options->exact && !allows && strcmp(format, "domains") != 0)
		return complain("--exact is for the lists of --format domains and of --allow");
	return 0;
}

static void warn_of_raw_bytes(const struct gathering *g)
{
	uint64_t fields = fields_of(g->options);

	if (fields && !(fields & 1U << TRAWL_FIELD_PAYLOAD))
		return;
	if (g->for_names)
		complain(
			"%zu wildcard%s or expression%s can apply only to a name field: text, the payload field and -m string ignore %s",
			g->for_names, plural(g->for_names), plural(g->for_names),
			g->for_names == 1 ? "it" : "them");
	if (g->has_exceptions && g->has_others)
		complain(
			"exceptions beat other patterns than domains only in a name field: not in text, the payload field or -m string");
	if (g->anchored && g->options->compile.flags & TRAWL_AS_KERNEL)
		complain(
			"%zu rule%s with an offset or depth: -m string counts those from its --from, not from the payload",
			g->anchored, plural(g->anchored));
}

int read_sources(struct patterns *patterns, const struct options *options)
{
	struct gathering g = { .patterns = patterns, .options = options };

	if (check_options(options))
		return STATUS_ERROR;
	for (g.source = options->sources; g.source < options->sources + options->source_count;
	     g.source++)
		if (read_source(&g))
			return STATUS_ERROR;
	report_tally(&g.notes, "");
	warn_of_raw_bytes(&g);
	if (patterns->skipped > SHOWN_SKIPS)
		report_tally(&g.skips, " skipped");
	if (patterns->skipped)
		complain("%zu pattern%s loaded, %zu line%s skipped", patterns->count,
			 plural(patterns->count), patterns->skipped, plural(patterns->skipped));
	return 0;
}

int gather_patterns(struct patterns *patterns, const struct options *options)
{
	if (read_sources(patterns, options))
		return STATUS_ERROR;
	if (!patterns->count && patterns->skipped)
		return complain("every line was skipped, so there is nothing to search for");
	return 0;
}
