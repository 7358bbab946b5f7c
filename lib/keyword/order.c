// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "../core/pattern/rarity.h"
#include "order.h"

static void sort_by_rarity(const struct trawl_group *group, const struct trawl_rarity *rarity,
			   u16 *position)
{
	const struct trawl_term *term = trawl_member(group, 0);

	/* Among equals the last comes first, since it allows the longest shift. */
	for (u32 i = 0; i < term->len; i++) {
		u32 weight = rarity->weight[trawl_symbol_at(group->terms, term, i)], slot = i;

		for (; slot; slot--) {
			if (rarity->weight[trawl_symbol_at(group->terms, term,
							   position[slot - 1])] < weight)
				break;
			position[slot] = position[slot - 1];
		}
		position[slot] = i;
	}
}

static void shuffle(u16 *position, u32 len)
{
	u64 seed = len;

	for (u32 i = 1; i < len; i++) {
		u32 other = trawl_random_below(&seed, i + 1);
		u16 moved = position[other];

		position[other] = position[i];
		position[i] = moved;
	}
}

/*
 * Slid by x, the keyword must agree with each step that agreed, and differ
 * from itself at the step that did not: Watson's s1, and the complement of
 * Watson and Watson's Approximation.
 */
static void find_slides(const struct trawl_keyword *word, const u16 *position, int direction,
			u16 *nearest)
{
	for (u32 step = 0; step <= word->len; step++)
		nearest[step] = word->len;
	for (int slide = (int)word->len - 1; slide; slide--) {
		u32 step = 0;

		for (; step < word->len; step++) {
			u32 under = position[step] - direction * slide;

			if (under >= word->len)
				nearest[step] = slide;
			else if (word->column[under] != word->column[position[step]])
				break;
		}
		nearest[step] = slide;
	}
}

int trawl_order_init(struct trawl_builder *builder, const struct trawl_group *group,
		     const struct trawl_keyword *word, u64 details, struct trawl_order *order)
{
	const struct trawl_rarity *rarity = trawl_rarity_build(builder, group->terms);
	u32 len = word->len;

	order->position = rarity ? trawl_alloc(builder, 3 * len + 2, sizeof(u16)) : NULL;
	if (!order->position)
		return builder->err;
	order->right = order->position + len;
	order->left = order->right + len + 1;

	sort_by_rarity(group, rarity, order->position);
	order->rarest = order->position[0];
	for (u32 i = 0; i < len && !trawl_has(details, TRAWL_RAREST_FIRST); i++)
		order->position[i] = trawl_has(details, TRAWL_REVERSE) ? len - 1 - i : i;
	if (trawl_has(details, TRAWL_RANDOM_ORDER))
		shuffle(order->position, len);

	find_slides(word, order->position, 1, order->right);
	find_slides(word, order->position, -1, order->left);
	return 0;
}
