/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The search of wide text, in which each character is its own number. It is for
 * rows that name too many different characters to have codes, as in a Chinese
 * list with errors. With k errors, one of any k + 1 pieces of a row is left whole.
 * A few characters of each piece, its key, are in a hash table; the text is looked
 * up at every place, and the rows that the table names are compared with it.
 */
#ifndef TRAWL_WIDE_H
#define TRAWL_WIDE_H

#include "queue.h"
#include "../unicode/script.h"

struct trawl_wide_row {
	u32 first; /* position */
	u32 pattern;
	u16 len, errors;
	enum trawl_metric metric;
};

struct trawl_wide_key {
	u32 check; /* of its hash, the bits that do not choose the bucket */
	u32 row;
	u32 rest; /* the positions after it */
};

#define TRAWL_LONGEST_KEY 4
/* Case is folded only in the runs of 256 characters where some key needs it. */
#define TRAWL_FOLD_SHIFT 8

struct trawl_wide {
	struct trawl_wide_row *row;
	u32 *position; /* a charset's number */
	const struct trawl_charset *charset;
	const struct trawl_interval *range;
	u32 *bucket; /* each one's first key, and then one past the last */
	struct trawl_wide_key *key;
	u32 *keyless; /* rows with a piece of only classes, which are compared everywhere */
	u32 rows, keyless_rows, bucket_mask;
	u32 key_lengths; /* a bit for each that is in use */
	u32 reach; /* the most characters in a match */
	bool mirrored;
	bool folds[(TRAWL_NO_CHARACTER >> TRAWL_FOLD_SHIFT) + 1];
};

/* Takes the scripts that are @chosen, which are only rows. Returns NULL on failure. */
struct trawl_wide *trawl_wide_build(const struct trawl_scripts *scripts, const u32 *chosen,
				    u32 count, bool mirrored);

/* A state is zeroed before its first reset. Its size is a multiple of 8. */
size_t trawl_wide_state_bytes(const struct trawl_wide *wide);
void trawl_wide_reset(void *state);
/* From now to the next reset, edits are aligned only from where @referee lets a match start. */
void trawl_wide_choose(void *state, const struct trawl_referee *referee);
void trawl_wide_release(void *state);

/* @text ends between characters. Finds matches in any order, some twice. Returns 0 or -ENOMEM. */
int trawl_wide_scan(const struct trawl_wide *wide, void *state, const u8 *text, size_t len,
		    struct trawl_queue *queue);

/* What stands for @character in a key. */
u32 trawl_wide_fold(const struct trawl_wide *wide, u32 character);

/* Keys are hashed from their last character back. */
static inline u64 trawl_wide_hash(u64 hash, u32 folded)
{
	return trawl_stir(hash + folded + 1);
}

#endif
