// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdlib.h>
#include <string.h>

#include "../common/escape.h"
#include "brushes.h"

static bool is_expression(const struct trawl_pattern *pattern)
{
	return pattern->flags & (TRAWL_REGEX | TRAWL_PCRE) &&
	       !(pattern->flags & (TRAWL_LITERAL | TRAWL_DOMAIN));
}

bool has_expressions(const struct patterns *patterns)
{
	for (size_t i = 0; i < patterns->count; i++)
		if (is_expression(&patterns->pattern[i]))
			return true;
	return false;
}

static bool sets_k(const struct trawl_pattern *pattern)
{
	if (pattern->len < 2 || memcmp(pattern->text, "(?", 2) != 0)
		return false;
	for (size_t at = 2; at + 1 < pattern->len && strchr("(?)-ismxk", pattern->text[at]); at++)
		if (!memcmp(pattern->text + at, "k=", 2))
			return memrchr(pattern->text, '(', at) > memrchr(pattern->text, ')', at);
	return false;
}

bool is_inexact(const struct patterns *patterns, const struct options *options)
{
	for (size_t i = 0; i < patterns->count; i++)
		if (patterns->pattern[i].errors || sets_k(&patterns->pattern[i]))
			return true;
	return options->compile.problem;
}

static int make_brush(struct brushes *brushes, size_t which, const struct trawl_pattern *patterns,
		      size_t count, struct trawl_options options, uint32_t flags)
{
	struct trawl_error error;

	options.flags |= flags;
	if (trawl_compile(patterns, count, &options, &brushes->set[which], &error))
		return complain("%s", error.message);
	return trawl_stream_open(brushes->set[which], &brushes->stream[which]) ?
		       complain("out of memory") :
		       0;
}

/* Expressions are scanned for backwards, and any other patterns forwards. */
static int make_both_ways(struct brushes *brushes, const struct patterns *patterns,
			  const struct options *options)
{
	struct trawl_pattern *sorted = calloc(patterns->count, sizeof(*sorted));
	size_t expressions = 0, others = patterns->count;
	int status;

	if (!sorted)
		return complain("out of memory");
	for (size_t i = 0; i < patterns->count; i++)
		sorted[is_expression(&patterns->pattern[i]) ? expressions++ : --others] =
			patterns->pattern[i];
	status = make_brush(brushes, 1, sorted, expressions, options->compile, TRAWL_MIRRORED);
	if (!status && expressions < patterns->count)
		status = make_brush(brushes, 0, sorted + others, patterns->count - others,
				    options->compile, 0);
	free(sorted);
	return status;
}

int make_brushes(struct brushes *brushes, const struct patterns *patterns,
		 const struct options *options, struct printer *printer)
{
	int status;

	if (is_inexact(patterns, options)) {
		status = make_brush(brushes, 0, patterns->pattern, patterns->count,
				    options->compile, 0);
		if (!status)
			status = make_brush(brushes, 1, patterns->pattern, patterns->count,
					    options->compile, TRAWL_MID_LINE);
		printer->mid_line = brushes->stream[1];
	} else {
		status = make_both_ways(brushes, patterns, options);
		printer->mirrored = brushes->stream[1];
	}
	printer->forward = brushes->stream[0];
	return status;
}

void free_brushes(struct brushes *brushes)
{
	for (size_t which = 0; which < 2; which++) {
		trawl_stream_close(brushes->stream[which]);
		trawl_free(brushes->set[which]);
	}
}
