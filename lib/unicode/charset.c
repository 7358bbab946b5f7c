// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "case.h"
#include "charset.h"

/* A new form is joined to one of so many before it, if they differ in only one byte. */
#define JOINABLE_FORMS 8

static struct trawl_interval *draft(const struct trawl_charsets *c)
{
	return c->range + c->ranges;
}

/* These do nothing once the builder has failed. */
static void add(struct trawl_charsets *c, u32 first, u32 last)
{
	struct trawl_interval *range = c->builder->err ?
					       NULL :
					       trawl_reserve(c->builder, c->range, &c->range_room,
							     c->ranges + c->drafted + 1,
							     sizeof(*range));

	if (!range)
		return;
	c->range = range;
	draft(c)[c->drafted++] = (struct trawl_interval){ first, last };
}

static int by_first(const void *left, const void *right)
{
	const struct trawl_interval *a = left, *b = right;

	return (a->first > b->first) - (a->first < b->first);
}

static void tidy(struct trawl_charsets *c)
{
	struct trawl_interval *range, *kept;

	if (c->drafted < 2)
		return;
	kept = draft(c);
	qsort(kept, c->drafted, sizeof(*kept), by_first);
	for (range = kept + 1; range < draft(c) + c->drafted; range++) {
		if (range->first > kept->last + 1)
			*++kept = *range;
		else
			kept->last = max_t(u32, kept->last, range->last);
	}
	c->drafted = kept + 1 - draft(c);
}

static void fold(struct trawl_charsets *c)
{
	tidy(c);
	for (u32 i = 0, count = c->drafted; i < count; i++) {
		struct trawl_interval range = draft(c)[i];

		for (u32 one = trawl_next_cased(range.first); one <= range.last;
		     one = trawl_next_cased(one + 1))
			for (u32 other = trawl_other_case(one); other != one;
			     other = trawl_other_case(other))
				if (other < range.first || other > range.last)
					add(c, other, other);
	}
}

/* Surrogates are in neither a charset nor its complement. */
static void invert(struct trawl_charsets *c)
{
	u32 count, next = 0;

	add(c, TRAWL_FIRST_SURROGATE, TRAWL_LAST_SURROGATE);
	tidy(c);
	count = c->drafted;
	c->drafted = 0;
	for (u32 i = 0; i < count; i++) {
		struct trawl_interval range = draft(c)[i];

		if (range.first > next)
			add(c, next, range.first - 1);
		next = range.last + 1;
	}
	if (next <= TRAWL_LAST_CHARACTER)
		add(c, next, TRAWL_LAST_CHARACTER);
}

static bool join(struct trawl_form *old, const struct trawl_form *form)
{
	u32 differences = 0;

	for (u32 i = 0; i < form->width; i++)
		differences += memcmp(&old->byte[i], &form->byte[i], sizeof(*form->byte)) != 0;
	if (old->width != form->width || differences > 1)
		return false;
	for (u32 i = 0; i < form->width; i++)
		trawl_class_merge(&old->byte[i], &form->byte[i]);
	return true;
}

/* The last of the most characters from @first on that are one form, but not past @last. */
static u32 end_of_form(u32 first, u32 last)
{
	static const u32 widest[] = { 0, 0x7f, 0x7ff, 0xffff, TRAWL_LAST_CHARACTER };
	u32 width = trawl_width(first), free_bits = 0;

	last = min_t(u32, last, widest[width]);
	/* The last bytes can be any, and the one before them a range. */
	for (u32 i = 1; i < width; i++) {
		u32 more = free_bits << 6 | 0x3f;

		if (first & more || (first | more) > last) {
			last = min_t(u32, last, first | more);
			break;
		}
		free_bits = more;
	}
	return ((last + 1) & ~free_bits) - 1;
}

static int add_form(struct trawl_charsets *c, struct trawl_charset *set, u32 first, u32 last)
{
	u8 low[TRAWL_MAX_WIDTH], high[TRAWL_MAX_WIDTH] = {};
	struct trawl_form form = { .width = trawl_encode(first, low) };

	trawl_encode(last, high);
	for (u32 i = 0; i < form.width; i++)
		for (u32 byte = low[i]; byte <= high[i]; byte++)
			trawl_class_add(&form.byte[i], byte);
	for (u32 back = 1; back <= min_t(u32, set->forms, JOINABLE_FORMS); back++)
		if (join(&c->form[c->forms - back], &form))
			return 0;
	c->form = trawl_reserve(c->builder, c->form, &c->form_room, c->forms + 1, sizeof(form));
	if (!c->form)
		return c->builder->err;
	c->form[c->forms++] = form;
	set->forms++;
	return 0;
}

static int add_forms(struct trawl_charsets *c, u32 number)
{
	trawl_for_each_range(range, c, number)
	{
		for (u32 first = range->first, last; first <= range->last; first = last + 1) {
			last = end_of_form(first, range->last);
			if (add_form(c, &c->set[number], first, last))
				return c->builder->err;
		}
	}
	return 0;
}

/* The slot that holds these ranges, or the empty one where they belong. */
static u32 *slot_of(const struct trawl_charsets *c, const struct trawl_interval *range, u32 count)
{
	u64 hash = 0;

	for (u32 i = 0; i < count; i++)
		hash = trawl_stir(hash ^ ((u64)range[i].first << 32 | range[i].last));
	for (hash = trawl_stir(hash);; hash++) {
		u32 *slot = &c->slot[hash & (c->slots - 1)];

		if (!*slot ||
		    (c->set[*slot].ranges == count &&
		     !memcmp(c->range + c->set[*slot].first_range, range, count * sizeof(*range))))
			return slot;
	}
}

static int make_room(struct trawl_charsets *c)
{
	c->count = max_t(u32, c->count, 1);
	c->set = trawl_reserve(c->builder, c->set, &c->set_room, c->count + 1, sizeof(*c->set));
	if (!c->set || 2 * c->count < c->slots)
		return c->builder->err;
	trawl_release(c->builder, c->slot);
	c->slots = max_t(u32, 2 * c->slots, 64);
	c->slot = trawl_scratch(c->builder, c->slots, sizeof(*c->slot));
	for (u32 number = 1; c->slot && number < c->count; number++)
		*slot_of(c, c->range + c->set[number].first_range, c->set[number].ranges) = number;
	return c->builder->err;
}

/* Returns the draft's number, or -errno. */
static int finish(struct trawl_charsets *c)
{
	u32 *slot;

	tidy(c);
	if (c->builder->err || !c->drafted || make_room(c))
		return c->builder->err;
	slot = slot_of(c, draft(c), c->drafted);
	if (!*slot) {
		*slot = c->count++;
		c->set[*slot] = (struct trawl_charset){ c->ranges, c->drafted, c->forms };
		c->ranges += c->drafted;
		add_forms(c, *slot);
	}
	c->drafted = 0;
	return c->builder->err ? c->builder->err : (int)*slot;
}

int trawl_charset_of(struct trawl_charsets *c, u32 character, bool ignores_case)
{
	u32 key = character << 1 | ignores_case, index = character % TRAWL_RECENT_CHARSETS;
	int number = (int)c->recent[index].number;

	if (number && c->recent[index].key == key)
		return number;
	add(c, character, character);
	if (ignores_case)
		fold(c);
	number = finish(c);
	c->recent[index].key = key;
	c->recent[index].number = number;
	return number;
}

int trawl_charset_of_class(struct trawl_charsets *c, const struct trawl_characters *characters,
			   const struct trawl_class *named, bool ignores_case)
{
	unsigned int byte;

	for (u32 i = 0; i < characters->ranges; i++)
		add(c, characters->range[i].first, characters->range[i].last);
	/* Named classes are not folded, or \w would take the Kelvin sign, and \W the letter k. */
	if (ignores_case)
		fold(c);
	trawl_for_each_byte(byte, named)
		if (byte <= 0x80)
			add(c, byte, byte < 0x80 ? byte : TRAWL_LAST_CHARACTER);
	invert(c);
	if (!characters->is_inverted)
		invert(c);
	return finish(c);
}
