// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <trawl/list.h>

#include "../common/escape.h"
#include "savefile.h"

struct restoring {
	const char *file;
	struct saved_set *first, *last;
	uint64_t sum;
	int format; /* 0 before the first line */
	bool ended;
	char *line;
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

	if (!r->last || r->last->hook.size || !read_number(&at, &pattern.flags) ||
	    !read_number(&at, &pattern.errors))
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

static const char *read_hook(struct restoring *r, char *rest)
{
	static const char fault[] = "a hook needs its name, its set and seven numbers";
	const char *name = strsep(&rest, " "), *set = strsep(&rest, " ");
	uint32_t numbers[7];

	for (size_t i = 0; i < sizeof(numbers) / sizeof(*numbers); i++) {
		char *word = strsep(&rest, " "), *end;

		if (!word)
			return fault;
		numbers[i] = strtoll(word, &end, 10);
		if (end == word || *end)
			return fault;
	}
	if (rest || strlen(set) >= TRAWL_NAME_SIZE || read_set(r, name))
		return fault;
	memcpy(r->last->hooked_set, set, strlen(set));
	r->last->hook = (struct trawl_hook){
		.size = sizeof(struct trawl_hook),
		.name = r->last->name,
		.set = r->last->hooked_set,
		.fields = numbers[0],
		.flags = numbers[1],
		.point = numbers[2],
		.priority = (int32_t)numbers[3],
		.ask = numbers[4],
		.mark = numbers[5],
		.done = numbers[6],
	};
	return NULL;
}

static const char *read_line(struct restoring *r, size_t number, uint64_t sum_before)
{
	char expected[sizeof(SAVE_END) + 16];

	if (!r->format) {
		if (!after(r->line, SAVE_MAGIC))
			return "this is not a file that 'trawl set save' wrote";
		r->format = !strcmp(r->line, SAVE_MAGIC "1") + 2 * !strcmp(r->line, SAVE_MAGIC "2");
		return r->format ? NULL : "this version of the format needs a later trawl";
	}
	if (r->ended)
		return "there is more after the end";
	if (after(r->line, SAVE_SET))
		return read_set(r, after(r->line, SAVE_SET));
	if (r->format >= 2 && after(r->line, SAVE_HOOK))
		return read_hook(r, after(r->line, SAVE_HOOK));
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

void free_saved_sets(struct saved_set *sets)
{
	while (sets) {
		struct saved_set *set = sets;

		sets = set->next;
		free_patterns(&set->patterns);
		free(set);
	}
}

int read_saved_sets(FILE *file, const char *name, struct saved_set **sets)
{
	static char line[TRAWL_MAX_LINE + 1];
	struct restoring r = { name, .sum = CHECKSUM_START, .line = line };
	struct trawl_error error;
	int result = trawl_read_list(file, NULL, on_line, &r, &error);

	if (result < 0)
		result = complain("%s: %s; nothing was restored", name, error.message);
	if (!result && !r.ended)
		result = complain("%s: the file is cut off before its end; nothing was restored",
				  name);
	if (result)
		free_saved_sets(r.first);
	*sets = result ? NULL : r.first;
	return result;
}
