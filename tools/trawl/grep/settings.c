// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "../common/escape.h"
#include "../common/text.h"
#include "command.h"
#include "settings.h"

struct settings settings = {
	.line_end = '\n',
	.binary_files = BINARY_NOT_GIVEN,
	.most_lines = NOT_GIVEN,
	.before = NOT_GIVEN,
	.after = NOT_GIVEN,
	.around = NOT_GIVEN,
	.group_separator = "--",
};

const char grep_help[] =
	"\nWithout -e or -f, the first operand is the pattern. These are as in GNU grep:\n"
	"  -w --word-regexp    -x --line-regexp    -v --invert-match    -z --null-data\n"
	"  -c --count    -l --files-with-matches    -L --files-without-match    -q --quiet\n"
	"  -o --only-matching    -m --max-count N    -s --no-messages    --line-buffered\n"
	"  -n --line-number    -b --byte-offset    -T --initial-tab    --color[=WHEN]\n"
	"  -H --with-filename    -h --no-filename    -Z --null    --label NAME\n"
	"  -A --after-context N    -B --before-context N    -C --context N, or the number alone\n"
	"  --group-separator TEXT    --no-group-separator    --no-ignore-case\n"
	"  -r --recursive    -R --dereference-recursive    -d --directories HOW    -D --devices HOW\n"
	"  --include GLOB    --exclude GLOB    --exclude-from FILE    --exclude-dir GLOB\n"
	"  -a --text    -I    --binary-files TYPE (with -e or -f, the default is text)\n";

/* The options that have no letter. */
enum {
	BINARY_FILES = 128,
	EXCLUDE,
	EXCLUDE_DIR,
	EXCLUDE_FROM,
	GROUP_SEPARATOR,
	INCLUDE,
	LABEL,
	LINE_BUFFERED,
	NO_GROUP_SEPARATOR,
	NO_IGNORE_CASE,
};

static const struct option long_options[] = {
	{ "regexp", required_argument, NULL, 'e' },
	{ "silent", no_argument, NULL, 'q' },
	{ "colour", optional_argument, NULL, 'C' },
	{ "after-context", required_argument, NULL, OWN_OPTION('A') },
	{ "basic-regexp", no_argument, NULL, OWN_OPTION('G') },
	{ "before-context", required_argument, NULL, OWN_OPTION('B') },
	{ "binary", no_argument, NULL, OWN_OPTION('U') },
	{ "binary-files", required_argument, NULL, OWN_OPTION(BINARY_FILES) },
	{ "byte-offset", no_argument, NULL, OWN_OPTION('b') },
	{ "context", required_argument, NULL, OWN_OPTION('C') },
	{ "dereference-recursive", no_argument, NULL, OWN_OPTION('R') },
	{ "devices", required_argument, NULL, OWN_OPTION('D') },
	{ "directories", required_argument, NULL, OWN_OPTION('d') },
	{ "exclude", required_argument, NULL, OWN_OPTION(EXCLUDE) },
	{ "exclude-dir", required_argument, NULL, OWN_OPTION(EXCLUDE_DIR) },
	{ "exclude-from", required_argument, NULL, OWN_OPTION(EXCLUDE_FROM) },
	{ "files-without-match", no_argument, NULL, OWN_OPTION('L') },
	{ "group-separator", required_argument, NULL, OWN_OPTION(GROUP_SEPARATOR) },
	{ "include", required_argument, NULL, OWN_OPTION(INCLUDE) },
	{ "initial-tab", no_argument, NULL, OWN_OPTION('T') },
	{ "label", required_argument, NULL, OWN_OPTION(LABEL) },
	{ "line-buffered", no_argument, NULL, OWN_OPTION(LINE_BUFFERED) },
	{ "line-regexp", no_argument, NULL, OWN_OPTION('x') },
	{ "max-count", required_argument, NULL, OWN_OPTION('m') },
	{ "no-group-separator", no_argument, NULL, OWN_OPTION(NO_GROUP_SEPARATOR) },
	{ "no-ignore-case", no_argument, NULL, OWN_OPTION(NO_IGNORE_CASE) },
	{ "no-messages", no_argument, NULL, OWN_OPTION('s') },
	{ "null", no_argument, NULL, OWN_OPTION('Z') },
	{ "null-data", no_argument, NULL, OWN_OPTION('z') },
	{ "text", no_argument, NULL, OWN_OPTION('a') },
	{ "version", no_argument, NULL, OWN_OPTION('V') },
	{ "word-regexp", no_argument, NULL, OWN_OPTION('w') },
	{},
};

/* A number that is too large is as good as the largest. For -m, so is a negative one. */
static int read_lines(int letter, const char *value, uint64_t *lines)
{
	char *end;
	intmax_t number = strtoimax(value, &end, 10);

	if (end == value || *end || (number < 0 && letter != 'm'))
		return complain("-%c takes a number of lines, not '%s'", letter, value);
	*lines = number < 0 ? NOT_GIVEN : (uint64_t)number;
	return 0;
}

static void add_digit(int digit, bool goes_on)
{
	uint64_t tens = goes_on ? settings.around : 0;

	settings.around = tens < INT64_MAX / 10 ? 10 * tens + digit : INT64_MAX;
}

static int add_glob(const char *text, size_t len, int option)
{
	struct glob *globs = reallocarray(settings.globs, settings.glob_count + 1, sizeof(*globs));
	char *copy;

	while (option == EXCLUDE_DIR && len > 1 && text[len - 1] == '/')
		len--;
	settings.globs = globs ? globs : settings.globs;
	copy = globs ? strndup(text, len) : NULL;
	if (!copy)
		return complain("out of memory");
	globs[settings.glob_count++] = (struct glob){ copy, option == INCLUDE,
						      option == EXCLUDE_DIR };
	return 0;
}

static int exclude_line(const char *line, size_t len, size_t number, void *context)
{
	return len ? add_glob(line, len, EXCLUDE) : 0;
}

static int apply_choice(struct options *options, int letter, const char *value)
{
	uint32_t index;

	if (letter == 'd') {
		if (choose("--directories", value, "read|skip|recurse", &index))
			return STATUS_ERROR;
		settings.skips_directories = index == 1;
		options->recursive = index == 2;
	} else if (letter == 'D') {
		if (choose("--devices", value, "read|skip", &index))
			return STATUS_ERROR;
		settings.reads_devices = index == 0;
		settings.skips_devices = index == 1;
	} else {
		if (choose("--binary-files", value, "binary|text|without-match", &index))
			return STATUS_ERROR;
		settings.binary_files = index;
	}
	return 0;
}

static int apply_value(struct options *options, int letter, const char *value)
{
	switch (letter) {
	case 'A':
		return read_lines(letter, value, &settings.after);
	case 'B':
		return read_lines(letter, value, &settings.before);
	case 'C':
		return read_lines(letter, value, &settings.around);
	case 'm':
		return read_lines(letter, value, &settings.most_lines);
	case INCLUDE:
	case EXCLUDE:
	case EXCLUDE_DIR:
		return add_glob(value, strlen(value), letter);
	case EXCLUDE_FROM:
		return for_each_line(value, exclude_line, NULL);
	case GROUP_SEPARATOR:
		settings.group_separator = value;
		return 0;
	case LABEL:
		settings.label = value;
		return 0;
	default:
		return apply_choice(options, letter, value);
	}
}

static bool *switch_for(int letter)
{
	static const struct {
		int letter;
		bool *value;
	} switches[] = {
		{ 'w', &settings.whole_words },		{ 'x', &settings.whole_lines },
		{ 'L', &settings.names_without_match }, { 'b', &settings.byte_offsets },
		{ 'Z', &settings.null_after_names },	{ 'T', &settings.aligns },
		{ 's', &settings.is_silent },		{ 'R', &settings.follows_links },
		{ 'V', &settings.prints_version },	{ LINE_BUFFERED, &settings.line_buffered },
	};

	for (size_t i = 0; i < sizeof(switches) / sizeof(*switches); i++)
		if (switches[i].letter == letter)
			return switches[i].value;
	return NULL;
}

static bool is_digit(int letter)
{
	return letter >= '0' && letter <= '9';
}

static int apply(struct options *options, int letter, const char *value, int previous)
{
	bool *flag = switch_for(letter);

	if (value)
		return apply_value(options, letter, value);
	if (flag)
		*flag = true;
	if (is_digit(letter))
		add_digit(letter - '0', is_digit(previous));
	switch (letter) {
	case 'L':
		/* Of -l and -L, the last one given wins. */
		options->names_only = false;
		break;
	case 'R':
		options->recursive = true;
		break;
	case 'z':
		settings.line_end = '\0';
		break;
	case 'a':
	case 'I':
		settings.binary_files = letter == 'a' ? BINARY_IS_TEXT : BINARY_IS_SKIPPED;
		break;
	case 'y':
		options->flags |= TRAWL_ICASE;
		break;
	case NO_IGNORE_CASE:
		options->flags &= ~TRAWL_ICASE;
		break;
	case NO_GROUP_SEPARATOR:
		settings.group_separator = NULL;
		break;
	case 'G':
		return complain("-G: basic regular expressions are not taken; write them for -E");
	default:
		break;
	}
	return 0;
}

const struct own_options grep_options = { "0123456789A:B:C:D:GILRTUVZabd:m:swxyz", long_options,
					  apply };

void free_settings(void)
{
	while (settings.glob_count)
		free(settings.globs[--settings.glob_count].text);
	free(settings.globs);
}
