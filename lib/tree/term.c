// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "../support/error.h"
#include "term.h"

int trawl_forest_fail(struct trawl_forest *forest, u32 offset, const char *cause, u64 limit)
{
	int err = limit ? -E2BIG : -EINVAL;

	trawl_fail_limit(forest->builder, err, cause, limit);
	forest->builder->failure.offset = offset;
	return err;
}

int trawl_forest_abandon(struct trawl_forest *forest, struct trawl_error *error)
{
	size_t offset = forest->builder->failure.offset, line = 1, line_start = 0;
	struct trawl_error bare;
	int err = trawl_abandon(forest->builder, &bare);

	if (offset == TRAWL_NOWHERE)
		return trawl_error_set(error, err, "%s", bare.message);
	for (size_t i = 0; i < offset; i++) {
		line += forest->text[i] == '\n';
		line_start = forest->text[i] == '\n' ? i + 1 : line_start;
	}
	trawl_error_set(error, err, "line %zu, column %zu: %s", line, offset - line_start + 1,
			bare.message);
	if (error)
		error->offset = offset;
	return err;
}

int trawl_forest_open(struct trawl_forest *forest, size_t len)
{
	if (len > TRAWL_TREE_MAX_TEXT)
		return trawl_fail_limit(forest->builder, -E2BIG, "the text has too many bytes",
					TRAWL_TREE_MAX_TEXT);
	forest->len = len;
	return 0;
}

static bool is_space(char byte)
{
	return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

bool trawl_skip_space(struct trawl_forest *forest)
{
	while (forest->at < forest->len && is_space(forest->text[forest->at]))
		forest->at++;
	return forest->at < forest->len;
}

static bool take(struct trawl_forest *forest, char mark)
{
	if (!trawl_skip_space(forest) || forest->text[forest->at] != mark)
		return false;
	forest->at++;
	return true;
}

static int read_label(struct trawl_forest *f, u32 parent)
{
	struct trawl_node node = { .parent = parent, .size = 1 };

	trawl_skip_space(f);
	for (node.start = f->at; f->at < f->len; f->at++) {
		char byte = f->text[f->at];

		if (is_space(byte) || byte == '(' || byte == ')' || byte == ',')
			break;
	}
	node.label_end = f->at;
	node.end = f->at;
	if (parent != TRAWL_NO_NODE) {
		node.level = f->node[parent].level + 1;
		f->node[parent].arity++;
	}
	if (node.start == node.end)
		return trawl_forest_fail(f, node.start, "a label is missing", 0);
	if (f->count == f->most_nodes)
		return trawl_forest_fail(f, node.start, "there are too many nodes", f->most_nodes);
	if (node.level == f->most_levels)
		return trawl_forest_fail(f, node.start, "the term is too deep", f->most_levels);
	f->node = trawl_reserve(f->builder, f->node, &f->room, f->count + 1, sizeof(node));
	if (!f->node)
		return -ENOMEM;
	f->node[f->count++] = node;
	return 0;
}

int trawl_read_term(struct trawl_forest *f)
{
	u32 open = TRAWL_NO_NODE;

	do {
		if (read_label(f, open))
			return f->builder->err;
		if (take(f, '(')) {
			open = f->count - 1;
			continue;
		}
		for (; open != TRAWL_NO_NODE && !take(f, ','); open = f->node[open].parent) {
			if (f->at == f->len)
				return trawl_forest_fail(f, f->node[open].label_end,
							 "this ( has no closing )", 0);
			if (!take(f, ')'))
				return trawl_forest_fail(f, f->at, "a comma or ) is missing", 0);
			f->node[open].end = f->at;
			f->node[open].size = f->count - open;
		}
	} while (open != TRAWL_NO_NODE);
	if (take(f, ')'))
		return trawl_forest_fail(f, f->at - 1, "this extra ) closes no bracket", 0);
	return 0;
}
