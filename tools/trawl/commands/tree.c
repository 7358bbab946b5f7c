// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdlib.h>
#include <trawl/tree.h>

#include "../common/escape.h"
#include "../common/input.h"
#include "../common/text.h"
#include "commands.h"

struct search {
	const struct options *options;
	struct text grammar, terms;
	uint64_t matches;
};

static int on_match(const struct trawl_tree_match *match, void *context)
{
	struct search *s = context;
	bool json = s->options->json;
	void (*put)(const char *text, size_t len, FILE *out) = json ? put_json : put_escaped;

	s->matches++;
	if (s->options->count)
		return 0;
	printf(json ? "{\"node\":%zu,\"label\":" : "%zu\t", match->node);
	put(s->terms.bytes + match->start, match->label_end - match->start, stdout);
	printf(json ? ",\"production\":%zu,\"text\":" : "\t%zu\t", match->production);
	put(s->grammar.bytes + match->production_start,
	    match->production_end - match->production_start, stdout);
	puts(json ? "}" : "");
	return ferror(stdout) != 0;
}

int run_tree(const struct options *options)
{
	const char *path = options->operand_count > 1 ? options->operands[1] : "-";
	struct trawl_grammar *grammar = NULL;
	struct search s = { options };
	struct trawl_error error;
	int status = read_whole_text(options->operands[0], &s.grammar);

	if (!status && trawl_grammar_compile(s.grammar.bytes, s.grammar.len, &grammar, &error))
		status = complain("%s: %s", input_name(options->operands[0]), error.message);
	if (!status)
		status = read_whole_text(path, &s.terms);
	if (!status && trawl_tree_scan(grammar, s.terms.bytes, s.terms.len, options->tree_algorithm,
				       on_match, &s, &error) < 0)
		status = complain("%s: %s", input_name(path), error.message);
	trawl_grammar_free(grammar);
	free(s.grammar.bytes);
	free(s.terms.bytes);
	return status ? status : conclude(options, s.matches);
}
