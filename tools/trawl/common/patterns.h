/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The patterns of a command line, and where each came from. */
#ifndef TRAWL_PATTERNS_H
#define TRAWL_PATTERNS_H

#include "options.h"

/* Of a pattern, in a message. */
#define QUOTED_BYTES 60

struct origin {
	const char *file; /* NULL for -e */
	size_t line;
	const char *label; /* as in struct trawl_entry */
};

/* All zero for none. */
struct patterns {
	struct trawl_pattern *pattern;
	struct origin *origin;
	size_t count, room, skipped;
	/* Why one of the files looks like a failed download, to follow its name; or NULL. */
	const char *doubt, *doubted_file;
};

int add_pattern(struct patterns *patterns, struct trawl_pattern pattern, struct origin origin);
int read_sources(struct patterns *patterns, const struct options *options);
/* The same, but it is an error if every line was skipped. */
int gather_patterns(struct patterns *patterns, const struct options *options);
void free_patterns(struct patterns *patterns);

/* Shows progress if they are so many that compiling will take a while. */
void announce_compiling(const struct patterns *patterns);

/* Says why trawl_compile() failed, and returns STATUS_ERROR. */
int complain_of_compiling(const struct patterns *patterns, const struct options *options,
			  const struct trawl_error *error);

/* Gathers them first. */
int compile_patterns(struct patterns *patterns, const struct options *options,
		     struct trawl_set **set);

/* The cause, after the pattern and offset if there are any. Valid until the next call. */
const char *describe_error(const struct patterns *patterns, const struct trawl_error *error);

/* Ends a line of columns, or a JSON object, with the text and label of a pattern from the kernel. */
void finish_with_text(const struct trawl_pattern *labelled, bool json);

/* The columns of a match, to the end of its line; in JSON, to the end of its object. */
void print_match(const struct patterns *patterns, const struct trawl_match *match, bool json);

#endif
