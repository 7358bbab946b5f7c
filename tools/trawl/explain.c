// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <errno.h>
#include <string.h>

#include "commands.h"
#include "escape.h"
#include "patterns.h"

/* iptables copies a rule's string into this many bytes. */
#define MAX_RULE_STRING 128

static void explain_kernel(const struct patterns *patterns)
{
	struct trawl_options options = { .size = sizeof(options), .flags = TRAWL_AS_KERNEL };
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

int run_explain(const struct options *options)
{
	struct patterns patterns = {};
	struct trawl_set *set;
	int status = compile_patterns(&patterns, options, &set);

	if (!status && trawl_explain(set, options->dot ? TRAWL_EXPLAIN_DOT : TRAWL_EXPLAIN_TEXT,
				     stdout) == -E2BIG)
		status = complain("the set has too many states to draw");
	trawl_free(set);
	if (!status && !options->dot)
		explain_kernel(&patterns);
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
