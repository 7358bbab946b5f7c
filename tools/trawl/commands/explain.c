// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <errno.h>
#include <string.h>

#include "../common/escape.h"
#include "../common/patterns.h"
#include "commands.h"

/* iptables copies a rule's string into this many bytes. */
#define MAX_RULE_STRING 128

static void explain_kernel(const struct patterns *patterns, const struct trawl_options *asked)
{
	struct trawl_options options = { .size = sizeof(options),
					 .flags = TRAWL_AS_KERNEL | (asked->flags & TRAWL_LEFTMOST),
					 .problem = asked->problem,
					 .least_length = asked->least_length };
	struct trawl_error error;
	struct trawl_set *set;
	const char *cause;

	if (trawl_compile(patterns->pattern, patterns->count, &options, &set, &error)) {
		cause = describe_error(patterns, &error);
		fputs("kernel: refused: ", stdout);
		put_escaped(cause, strlen(cause), stdout);
		putchar('\n');
		return;
	}
	printf("kernel: accepted as a set, in %zu bytes", trawl_size(set));
	if (patterns->count == 1 && patterns->pattern->len > MAX_RULE_STRING)
		printf("; too long for --string, which takes %d bytes", MAX_RULE_STRING);
	putchar('\n');
	trawl_free(set);
}

static int explain_set(const struct trawl_set *set, bool dot)
{
	int err = trawl_explain(set, dot ? TRAWL_EXPLAIN_DOT : TRAWL_EXPLAIN_TEXT, stdout);

	if (err == -E2BIG)
		return complain("the set has too many states to draw");
	return err == -EOPNOTSUPP ? complain("this engine has no automaton to draw") : 0;
}

int run_explain(const struct options *options)
{
	struct patterns patterns = {};
	struct trawl_set *set;
	int status = compile_patterns(&patterns, options, &set);

	if (!status)
		status = explain_set(set, options->dot);
	trawl_free(set);
	if (!status && !options->dot)
		explain_kernel(&patterns, &options->compile);
	free_patterns(&patterns);
	return status;
}

int run_engines(const struct options *options)
{
	const struct trawl_engine_info *engine;

	for (size_t i = 0; (engine = trawl_engine(i)); i++)
		printf("%s\t%s; %s\n", engine->name, engine->accepts, engine->source);
	return 0;
}
