// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Builds the set whose matches in a name say which loose entries are worth trying. */
#include "entries.h"
#include "expressions.h"
#include "plan.h"

#define MAX_CONDITIONS 255

struct loose_builder {
	struct trawl_builder *builder;
	struct trawl_entries *entries;
	struct trawl_pattern *trigger; /* the patterns of that set */
	u8 *pool;
	u32 conditions, triggers;
};

struct shape {
	u32 conditions;
	bool waits; /* the search must be over before its conditions are known */
};

static struct trawl_cursor cursor_of(const struct trawl_pattern *pattern, u32 number)
{
	return (struct trawl_cursor){
		.text = (const u8 *)pattern->text,
		.len = pattern->len,
		.pattern = number,
		.flags = pattern->flags,
	};
}

static struct shape shape_of(const struct trawl_pattern *pattern)
{
	struct trawl_cursor in = cursor_of(pattern, 0);
	struct shape shape = {};

	for (; in.at < in.len; shape.conditions++)
		shape.waits |= trawl_next_condition(&in).is_expression;
	shape.waits &= shape.conditions > 1;
	return shape;
}

static bool is_loose(const struct trawl_kept_entry *entry)
{
	return entry->flags & TRAWL_LOOSE_FLAGS && !(entry->flags & TRAWL_CANCEL);
}

/* Its length is 0 if the wildcard has no plain byte. */
static struct trawl_pattern longest_piece(const struct trawl_condition *wildcard)
{
	struct trawl_pattern piece = { .flags = TRAWL_LITERAL | TRAWL_ICASE };
	u32 run = 0;

	for (u32 at = 0; at < wildcard->len; at++) {
		run = trawl_is_wild(wildcard->text[at]) ? 0 : run + 1;
		if (run > piece.len) {
			piece.text = (const char *)wildcard->text + at + 1 - run;
			piece.len = run;
		}
	}
	return piece;
}

static void add_trigger(struct loose_builder *b, struct trawl_pattern trigger, u32 condition)
{
	b->entries->condition_of[b->triggers] = condition;
	b->trigger[b->triggers++] = trigger;
}

static void add_entry(struct loose_builder *b, const struct trawl_pattern *pattern, u32 number)
{
	struct trawl_kept_entry *entry = &b->entries->entry[number];
	struct trawl_cursor in = cursor_of(pattern, number);
	struct trawl_pattern best = {};
	bool has_trigger = false;
	u32 best_at = 0;

	in.text = memcpy(b->pool, pattern->text, pattern->len);
	b->pool += pattern->len;
	for (entry->at = b->conditions; in.at < in.len; b->conditions++) {
		struct trawl_condition *one = &b->entries->condition[b->conditions];

		*one = trawl_next_condition(&in);
		if (one->is_expression) {
			u32 flags = TRAWL_PCRE | (one->flags & TRAWL_MATCH_CASE ? 0 : TRAWL_ICASE);

			add_trigger(b,
				    (struct trawl_pattern){ (const char *)one->text, one->len,
							    flags },
				    b->conditions);
			has_trigger |= !one->negated;
		} else if (!one->negated && longest_piece(one).len >= best.len) {
			best = longest_piece(one);
			best_at = b->conditions;
		}
	}
	entry->len = b->conditions - entry->at;
	if (!has_trigger)
		add_trigger(b, best.len ? best : (struct trawl_pattern){ ".", 1 }, best_at);
}

static u32 owner_of(const struct trawl_entries *entries, u32 trigger)
{
	return entries->condition[entries->condition_of[trigger]].pattern;
}

static int compile_triggers(struct loose_builder *b, const struct trawl_request *request)
{
	struct trawl_request planned = { .isa = request->isa,
					 .filters = TRAWL_ALL_FILTERS,
					 .no_starts = true };
	struct trawl_builder *builder = b->builder;
	struct trawl_entries *entries = b->entries;
	struct trawl_failure *failure = &builder->failure;

	entries->loose = trawl_alloc(builder, 1, sizeof(*entries->loose));
	if (!entries->loose)
		return builder->err;
	entries->loose->isa = request->isa;
	if (!trawl_parse_set(builder, &planned, b->trigger, b->triggers, entries->loose) &&
	    !trawl_plan(builder, &planned, entries->loose))
		return 0;
	if (failure->pattern != TRAWL_NOWHERE)
		failure->pattern = owner_of(entries, failure->pattern);
	for (u32 i = 0; i < failure->dearest_count; i++)
		failure->dearest[i] = owner_of(entries, failure->dearest[i]);
	return builder->err;
}

int trawl_build_loose(struct trawl_builder *builder, const struct trawl_request *request,
		      const struct trawl_pattern *patterns, size_t count,
		      struct trawl_entries *entries)
{
	struct loose_builder b = { builder, entries };
	size_t conditions = 0, bytes = 0;

	for (size_t i = 0; i < count; i++) {
		struct shape shape;

		if (!is_loose(&entries->entry[i]))
			continue;
		shape = shape_of(&patterns[i]);
		if (shape.conditions > MAX_CONDITIONS)
			return trawl_refuse(builder, i, "the entry has more than 255 conditions");
		conditions += shape.conditions;
		bytes += patterns[i].len;
		entries->waiting += shape.waits ? shape.conditions : 0;
		if (entries->waiting > TRAWL_MAX_WAITING)
			return trawl_fail_limit(
				builder, -E2BIG,
				"too many conditions are in entries that join an expression to others",
				TRAWL_MAX_WAITING);
		if (trawl_spend(builder, 4ULL * patterns[i].len))
			return builder->err;
	}
	if (!conditions)
		return 0;

	entries->condition = trawl_alloc(builder, conditions, sizeof(*entries->condition));
	entries->condition_of = trawl_alloc(builder, conditions, sizeof(u32));
	b.pool = trawl_alloc(builder, bytes, 1);
	b.trigger = trawl_scratch(builder, conditions, sizeof(*b.trigger));
	/* Those that wait are numbered first. */
	for (u32 pass = 0; pass < 2; pass++)
		for (size_t i = 0; i < count && !builder->err && !trawl_spend(builder, 1); i++)
			if (is_loose(&entries->entry[i]) && shape_of(&patterns[i]).waits == !pass)
				add_entry(&b, &patterns[i], i);
	return builder->err ? builder->err : compile_triggers(&b, request);
}
