/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef TRAWL_OPTIONS_H
#define TRAWL_OPTIONS_H

#include <getopt.h>
#include <stdbool.h>
#include <trawl.h>

#include "marking.h"

/* Long options have letters too, so that a command can list what it takes in one string. */
#define BYTE_PATTERN_OPTIONS "efFEpikDTS134"
#define PATTERN_OPTIONS BYTE_PATTERN_OPTIONS "u"
#define COMPILE_OPTIONS PATTERN_OPTIONS "NIM"
#define SEARCH_OPTIONS COMPILE_OPTIONS "BL<"

/* Exit statuses, as grep's. Helpers return 0, or STATUS_ERROR once they have said why. */
enum {
	STATUS_MATCHED,
	STATUS_NO_MATCH,
	STATUS_ERROR
};

/* One -e, -f or --allow. */
struct source {
	const char *argument;
	bool is_file, allows;
};

struct options {
	char **operands;
	size_t operand_count;

	struct source *sources; /* the caller frees it */
	size_t source_count;
	const char *format; /* NULL for plain */
	uint32_t flags, errors;
	uint16_t port, protocol;
	bool strict, force, exact;
	bool keeps_empty_lines; /* of --format lines, as patterns */
	struct trawl_options compile;

	bool help, count, json, dot;
	bool line_numbers, only_matching, invert, names_only, quiet, recursive, color;
	bool with_names, without_names;
	uint32_t fields; /* the TRAWL_FIELD_BIT() of each; 0 without --field */
	bool flow;
	struct marking marking;
	const char *output;
	uint32_t tree_algorithm;
	bool walk;
};

static inline uint32_t fields_of(const struct options *options)
{
	return options->fields ? options->fields : TRAWL_FIELD_BIT(TRAWL_FIELD_PAYLOAD);
}

/* Sets @index to the place of @value in @choices, which are separated by bars. */
int choose(const char *option, const char *value, const char *choices, uint32_t *index);

/* Returns false unless @text is a decimal number up to @most. */
bool read_count(const char *text, size_t most, size_t *count);

/* A long option of a command's own has this for its value, so that any letter is free. */
#define OWN_OPTION(letter) (256 + (letter))

/* The options that only one command has. */
struct own_options {
	const char *short_options;
	const struct option *long_options;
	/* @previous is the letter before it in the same word, or 0. */
	int (*apply)(struct options *options, int letter, const char *value, int previous);
};

/* argv[0] is the command's last word. @own may be NULL. */
int parse_options(struct options *options, const char *command, const char *accepted,
		  const struct own_options *own, int argc, char **argv);

#endif
