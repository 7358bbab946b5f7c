// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "alphabet.h"

/* Moves the members of @class out of every column that also has other bytes. */
static void split_columns(struct trawl_alphabet *alphabet, const struct trawl_class *class)
{
	struct trawl_class has_others = {};
	unsigned int byte;
	u8 moved_to[256] = {};

	for (byte = 0; byte < 256; byte++)
		if (!trawl_class_has(class, byte))
			trawl_class_add(&has_others, alphabet->column[byte]);

	trawl_for_each_byte(byte, class) {
		u8 old = alphabet->column[byte];

		if (!trawl_class_has(&has_others, old))
			continue;
		if (!moved_to[old])
			moved_to[old] = alphabet->columns++;
		alphabet->column[byte] = moved_to[old];
	}
}

struct trawl_alphabet *trawl_alphabet_build(struct trawl_builder *builder,
					    const struct trawl_group *group)
{
	u32 symbols = trawl_symbol_count(group->terms);
	struct trawl_alphabet *alphabet;
	struct trawl_class class, unused;
	unsigned int byte;
	bool *used;

	alphabet = trawl_scratch(builder, 1, sizeof(*alphabet) + symbols * sizeof(class));
	used = alphabet ? trawl_scratch(builder, symbols, sizeof(*used)) : NULL;
	if (!used)
		return NULL;

	alphabet->columns = 1;
	for (u32 i = 0; i < group->count; i++) {
		const struct trawl_term *term = trawl_member(group, i);

		for (u32 at = 0; at < term->len; at++) {
			u32 symbol = trawl_symbol_at(group->terms, term, at);

			if (used[symbol])
				continue;
			used[symbol] = true;
			trawl_symbol_class(group->terms, symbol, &class);
			split_columns(alphabet, &class);
			builder->steps += 512;
		}
		if (trawl_spend(builder, term->len))
			return NULL;
	}

	memset(&unused, 0xff, sizeof(unused));
	for (u32 symbol = 0; symbol < symbols; symbol++) {
		if (!used[symbol])
			continue;
		trawl_symbol_class(group->terms, symbol, &class);
		trawl_for_each_byte(byte, &class)
			trawl_class_add(&alphabet->covers[symbol], alphabet->column[byte]);
		for (u32 i = 0; i < ARRAY_SIZE(unused.bits); i++)
			unused.bits[i] &= ~class.bits[i];
	}
	byte = trawl_class_next(&unused, 0);
	alphabet->unused_column = byte < 256 ? alphabet->column[byte] : 256;
	return alphabet;
}
