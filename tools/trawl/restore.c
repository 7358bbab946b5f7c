// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* trawl set restore. The whole file is read and checked before the kernel hears of any of it. */
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <trawl/kernel.h>
#include <trawl/list.h>
#include <trawl/netlink.h>

#include "commands.h"
#include "escape.h"
#include "input.h"
#include "patterns.h"
#include "savefile.h"

struct saved_set {
	struct saved_set *next;
	char name[TRAWL_NAME_SIZE];
	struct patterns patterns;
};

struct restoring {
	const char *file;
	struct saved_set *first, *last;
	uint64_t sum;
	bool begun, ended;
	char line[TRAWL_MAX_LINE + 1];
};

static char *after(char *line, const char *prefix)
{
	return strncmp(line, prefix, strlen(prefix)) ? NULL : line + strlen(prefix);
}

static const char *read_set(struct restoring *r, const char *name)
{
	struct saved_set *set;

	if (!*name || strlen(name) >= sizeof(set->name))
		return "not the name of a set";
	set = calloc(1, sizeof(*set));
	if (!set)
		return "out of memory";
	memcpy(set->name, name, strlen(name));
	*(r->last ? &r->last->next : &r->first) = set;
	r->last = set;
	return NULL;
}

static bool read_number(char **at, uint32_t *number)
{
	if (!isdigit((uint8_t) * *at))
		return false;
	*number = strtoul(*at, at, 10);
	return *(*at)++ == ' ';
}

static const char *read_pattern(struct restoring *r, size_t line)
{
	struct trawl_pattern pattern = { .text = r->line };
	char *at = r->line;

	if (!r->last || !read_number(&at, &pattern.flags) || !read_number(&at, &pattern.errors))
		return "neither a set, a pattern nor the end";
	for (; *at; at++) {
		char byte = *at;

		if (byte == '%') {
			if (!isxdigit((uint8_t)at[1]) || !isxdigit((uint8_t)at[2]))
				return "% needs two hexadecimal digits";
			byte = (char)strtoul((char[]){ at[1], at[2], '\0' }, NULL, 16);
			at += 2;
		}
		r->line[pattern.len++] = byte;
	}
	if (add_pattern(&r->last->patterns, pattern, (struct origin){ r->file, line }))
		return "the pattern cannot be kept";
	return NULL;
}

static const char *read_line(struct restoring *r, size_t number, uint64_t sum_before)
{
	char expected[sizeof(SAVE_END) + 16];

	if (!r->begun) {
		r->begun = true;
		if (!after(r->line, SAVE_MAGIC))
			return "this is not a file that 'trawl set save' wrote";
		if (strcmp(r->line, SAVE_MAGIC SAVE_VERSION) != 0)
			return "this version of the format needs a later trawl";
		return NULL;
	}
	if (r->ended)
		return "there is more after the end";
	if (after(r->line, SAVE_SET))
		return read_set(r, after(r->line, SAVE_SET));
	if (!after(r->line, SAVE_END))
		return read_pattern(r, number);

	r->ended = true;
	snprintf(expected, sizeof(expected), SAVE_END "%016" PRIx64, sum_before);
	return strcmp(r->line, expected) ? "the checksum is wrong, so the file is damaged" : NULL;
}

static int on_line(const struct trawl_entry *entry, void *context)
{
	struct restoring *r = context;
	size_t len = entry->pattern.len;
	uint64_t sum_before = r->sum;
	const char *fault;

	/* No line is written with blanks at its end, but an editor may add some. */
	while (len && isblank((uint8_t)entry->pattern.text[len - 1]))
		len--;
	memcpy(r->line, entry->pattern.text, len);
	r->line[len] = '\0';
	r->sum = checksum_line(r->sum, r->line, len);
	fault = read_line(r, entry->line, sum_before);
	return fault ? complain("%s: line %zu: %s; nothing was restored", r->file, entry->line,
				fault) :
		       0;
}

static int read_file(struct restoring *r, const char *path)
{
	FILE *file = open_input(path);
	struct trawl_error error;
	int result;

	if (!file)
		return complain("%s: %s", path, strerror(errno));
	result = trawl_read_list(file, NULL, on_line, r, &error);
	close_input(file);
	if (result < 0)
		return complain("%s: %s; nothing was restored", r->file, error.message);
	if (!result && !r->ended)
		return complain("%s: the file is cut off before its end; nothing was restored",
				r->file);
	return result;
}

/* The kernel can still refuse a set, for its size or a rule's --icase; the others then load. */
static int load_sets(const struct restoring *r)
{
	struct trawl_error error;
	int status = 0;

	for (const struct saved_set *set = r->first; set; set = set->next)
		if (trawl_kernel_load(set->name, set->patterns.pattern, set->patterns.count,
				      &error))
			status = complain("set %s: %s", set->name,
					  describe_error(&set->patterns, &error));
	return status;
}

int run_set_restore(const struct options *options)
{
	static struct restoring r;
	const char *path = options->operand_count ? options->operands[0] : "-";
	int status;

	r.sum = CHECKSUM_START;
	r.file = input_name(path);
	status = read_file(&r, path);
	if (!status)
		status = load_sets(&r);
	while (r.first) {
		struct saved_set *set = r.first;

		r.first = set->next;
		free_patterns(&set->patterns);
		free(set);
	}
	return status;
}
