// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* From the text of an expression to its tree, with a stack of the groups that are open. */
#include "parser.h"

struct siblings {
	u32 first, last;
};

#define NO_SIBLINGS ((struct siblings){ TRAWL_NO_NODE, TRAWL_NO_NODE })

struct trawl_open_group {
	struct siblings alternatives, items; /* the latter, of the alternative being read */
	u32 opened_at;
	u32 outer_modes;
};

struct parser {
	struct trawl_lexer lexer;
	struct trawl_tree *tree;
	u32 depth;
	bool mirrored;
};

/* Returns its number, or -errno. */
static int add_node(struct parser *p, const struct trawl_node *node)
{
	struct trawl_builder *builder = p->lexer.in.builder;
	struct trawl_tree *tree = p->tree;

	tree->node = trawl_reserve(builder, tree->node, &tree->node_room, tree->count + 1,
				   sizeof(*node));
	if (!tree->node || trawl_spend(builder, 32))
		return builder->err;
	tree->node[tree->count] = *node;
	tree->node[tree->count].next = TRAWL_NO_NODE;
	return (int)tree->count++;
}

static void add_sibling(struct parser *p, struct siblings *list, u32 node)
{
	if (list->first == TRAWL_NO_NODE) {
		*list = (struct siblings){ node, node };
	} else if (p->mirrored) {
		p->tree->node[node].next = list->first;
		list->first = node;
	} else {
		p->tree->node[list->last].next = node;
		list->last = node;
	}
}

/* An only child needs no parent. Returns as add_node() does. */
static int add_parent(struct parser *p, enum trawl_node_kind kind, struct siblings list)
{
	if (list.first != TRAWL_NO_NODE && list.first == list.last)
		return (int)list.first;
	return add_node(p, &(struct trawl_node){ .kind = kind, .child = list.first });
}

static int open_group(struct parser *p, size_t at, u32 outer_modes)
{
	struct trawl_cursor *in = &p->lexer.in;
	struct trawl_tree *tree = p->tree;

	if (p->depth > TRAWL_MAX_NESTING)
		return trawl_past_limit(in, at, "groups are nested too deeply", TRAWL_MAX_NESTING);
	tree->group = trawl_reserve(in->builder, tree->group, &tree->group_room, p->depth + 1,
				    sizeof(*tree->group));
	if (!tree->group)
		return in->builder->err;
	tree->group[p->depth++] = (struct trawl_open_group){ NO_SIBLINGS, NO_SIBLINGS, at,
							     outer_modes };
	return 0;
}

static int end_alternative(struct parser *p)
{
	struct trawl_open_group *group = &p->tree->group[p->depth - 1];
	int node = add_parent(p, TRAWL_NODE_SEQUENCE, group->items);

	if (node < 0)
		return node;
	add_sibling(p, &group->alternatives, node);
	group->items = NO_SIBLINGS;
	return 0;
}

/* Returns as add_node() does. */
static int close_group(struct parser *p)
{
	struct trawl_open_group *group = &p->tree->group[p->depth - 1];
	int err = end_alternative(p);

	p->depth--;
	p->lexer.modes = group->outer_modes;
	return err ? err : add_parent(p, TRAWL_NODE_CHOICE, group->alternatives);
}

/* Reads any repeat of @node, which may be -errno, and adds it to the open group. */
static int add_item(struct parser *p, int node)
{
	struct trawl_node repeat = { .kind = TRAWL_NODE_REPEAT, .child = node };
	int found;

	if (node < 0 || trawl_skip_ignored(&p->lexer))
		return p->lexer.in.builder->err;
	found = trawl_read_repeat(&p->lexer, &repeat);
	if (found)
		node = found < 0 ? found : add_node(p, &repeat);
	if (node < 0)
		return node;
	add_sibling(p, &p->tree->group[p->depth - 1].items, node);
	return 0;
}

/* Nothing before a place stands for the input's first LF, so a last LF becomes like any other. */
static u32 mirror_contexts(u32 contexts)
{
	u32 mirrored = 0;

	for (u32 before = 0; before <= TRAWL_SIDE_EDGE; before++)
		for (u32 after = 0; after <= TRAWL_SIDE_EDGE; after++)
			mirrored |= (contexts >> trawl_context(after, before) & 1)
				    << trawl_context(before, after);
	return mirrored | (mirrored & TRAWL_AFTER(LF)) << 8;
}

static int read_atom(struct parser *p)
{
	struct trawl_node atom = { .child = TRAWL_NO_NODE };
	struct trawl_cursor *in = &p->lexer.in;
	size_t at = in->at;

	if (trawl_read_repeat(&p->lexer, &atom))
		return trawl_bad_syntax(
			in, at, "there is nothing to repeat; put a backslash first for the byte");
	if (trawl_read_atom(&p->lexer, &atom))
		return in->builder->err;
	if (p->mirrored)
		atom.contexts = mirror_contexts(atom.contexts);
	return add_item(p, add_node(p, &atom));
}

static bool is_at_start(const struct parser *p)
{
	return p->depth == 1 && !p->tree->count;
}

static int read_token(struct parser *p)
{
	struct trawl_cursor *in = &p->lexer.in;
	u32 modes = p->lexer.modes;
	size_t at = in->at;
	int opening;

	if (p->lexer.quoting)
		return read_atom(p);
	if (trawl_take(in, '|'))
		return end_alternative(p);
	if (trawl_take(in, ')')) {
		if (p->depth == 1)
			return trawl_bad_syntax(in, at,
						"this ) closes no group; write \\) for the byte");
		return add_item(p, close_group(p));
	}
	if (trawl_peek(in, 0) != '(')
		return read_atom(p);
	opening = trawl_read_opening(&p->lexer, is_at_start(p));
	if (opening == TRAWL_OPENED_GROUP)
		return open_group(p, at, modes);
	return opening < 0 ? opening : 0;
}

int trawl_tree_parse(struct trawl_tree *tree, struct trawl_cursor *in, bool mirrored)
{
	struct parser p = { { *in, .is_pcre = in->flags & TRAWL_PCRE }, tree, 0, mirrored };
	struct trawl_cursor *text = &p.lexer.in;
	u32 longest = in->builder->limits.text;
	int root;

	if (in->len > longest)
		return trawl_past_limit(in, longest, "the pattern's text has too many bytes",
					longest);
	p.lexer.modes = (in->flags & TRAWL_ICASE ? TRAWL_MODE_ICASE : 0) |
			(p.lexer.is_pcre ? 0 : TRAWL_MODE_DOT_ALL | TRAWL_MODE_LINES);
	tree->count = 0;
	if (open_group(&p, 0, 0))
		return in->builder->err;
	while (!trawl_skip_ignored(&p.lexer) && text->at < text->len && !read_token(&p))
		if (is_at_start(&p) && p.lexer.modes & TRAWL_MODE_ICASE)
			in->flags |= TRAWL_ICASE;
	if (in->builder->err)
		return in->builder->err;
	if (p.depth > 1)
		return trawl_bad_syntax(in, tree->group[p.depth - 1].opened_at,
					"this ( has no closing )");
	if (!tree->count && (!p.lexer.is_pcre || !in->len))
		return trawl_bad_syntax(in, in->len, "empty pattern");

	root = close_group(&p);
	if (root < 0)
		return root;
	tree->root = root;
	in->errors = text->errors;
	trawl_tree_measure(tree);
	return 0;
}
