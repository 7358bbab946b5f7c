// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <errno.h>
#include <string.h>
#include <trawl/dict.h>

#include "../common/escape.h"
#include "../common/input.h"
#include "../common/text.h"
#include "commands.h"

/* As in the paper's experiment. */
#define SEPARATION_DEPTH 5
#define BUCKET_KEYS 16

struct lookup {
	const struct options *options;
	struct trawl_dict *dict;
	uint64_t selected;
};

static int take_key(const char *line, size_t len, size_t number, void *context)
{
	struct lookup *l = context;
	size_t indent = 0;
	int result;

	while (indent < len && (line[indent] == ' ' || line[indent] == '\t'))
		indent++;
	result = indent == len || *line == '#' ? 0 : trawl_dict_insert(l->dict, line, len);
	if (result == -E2BIG)
		return complain("%s: line %zu has more than %d bytes",
				input_name(l->options->operands[0]), number, TRAWL_DICT_MAX_KEY);
	return result < 0 ? complain("out of memory") : 0;
}

static int select_line(const void *line, size_t len, void *context)
{
	struct lookup *l = context;

	l->selected++;
	if (!l->options->count)
		put_line(line, len);
	return 0;
}

static int look_up(const char *line, size_t len, size_t number, void *context)
{
	struct lookup *l = context;

	return trawl_dict_find(l->dict, line, len) == l->options->invert ?
		       0 :
		       select_line(line, len, l);
}

int run_dict(const struct options *options)
{
	struct lookup l = { options };
	int status;

	if (!options->walk && !strcmp(options->operands[0], "-"))
		return complain(
			"standard input has the lines to look up, so the list must be a file");
	if (trawl_dict_open(SEPARATION_DEPTH, BUCKET_KEYS, &l.dict))
		return complain("out of memory");
	status = for_each_line(options->operands[0], take_key, &l);
	if (!status)
		status = options->walk ? trawl_dict_walk(l.dict, select_line, &l) :
					 for_each_line("-", look_up, &l);
	trawl_dict_close(l.dict);
	return status ? status : conclude(options, l.selected);
}
