/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * What a set holds in place of parts when its matches have no bound on their
 * length, so that a stream needs real state and not just its last bytes.
 */
#ifndef TRAWL_MACHINE_H
#define TRAWL_MACHINE_H

#include "../core/search/set.h"
#include "nfa.h"

/* Says at which places matches may start and end. */
struct trawl_referee {
	bool (*may_start)(const struct trawl_referee *referee, u64 place);
	bool (*may_end)(const struct trawl_referee *referee, u64 place);
};

struct trawl_machine {
	const char *name;
	const struct trawl_nfa *nfa; /* NULL if it has none to draw */
	size_t states;
	size_t state_bytes; /* zeroed before the first reset, and aligned for a u64 */
	void (*reset)(const struct trawl_machine *machine, void *state);
	/* Returns as trawl_scan() does. @is_last reports what waited for the next byte. */
	int (*scan)(const struct trawl_machine *machine, void *state, const u8 *text, size_t len,
		    bool is_last, trawl_match_fn fn, void *context);
	/* Frees what a state has allocated. May be NULL. */
	void (*release)(const struct trawl_machine *machine, void *state);
	/*
	 * For TRAWL_LEFTMOST, and NULL in a machine that knows no starts. From choose() to the next
	 * reset, it heeds @referee, and reports no match that starts inside an earlier one.
	 */
	void (*choose)(const struct trawl_machine *machine, void *state,
		       const struct trawl_referee *referee);
	/* No match that is yet to be reported starts before this. */
	u64 (*oldest_start)(const struct trawl_machine *machine, void *state);
};

static inline void trawl_machine_release(const struct trawl_machine *machine, void *state)
{
	if (machine->release)
		machine->release(machine, state);
}

/* How an automaton is run over text. */
#define TRAWL_RUN_ANCHORED 1U /* matches start at the first byte */
#define TRAWL_RUN_SHORTEST 2U /* of equal matches the one that starts last wins, not first */
#define TRAWL_RUN_MID_LINE 4U /* the first byte does not begin a line */

struct trawl_simulation {
	struct trawl_machine machine;
	struct trawl_nfa nfa;
	const u16
		*lengths; /* for each state, that of the plain pattern that it ends; may be NULL */
	u32 patterns, flags;
	u32 look_ahead; /* in bytes */
	bool may_start[256];
};

/* Shares the arrays of @nfa. Returns 0 or -ENOMEM. */
int trawl_simulation_init(struct trawl_simulation *simulation, const struct trawl_nfa *nfa,
			  u32 patterns, u32 flags);

/* Lists where the live threads of @state began, at most one for each state. Returns how many. */
size_t trawl_simulation_starts(const struct trawl_simulation *simulation, void *state, u64 *starts);

/* Holub's Shift-Or for sequences. It cannot tell where a match starts. Returns NULL on failure. */
struct trawl_machine *trawl_sequences_build(struct trawl_builder *builder,
					    const struct trawl_terms *terms, u32 patterns,
					    enum trawl_metric metric);

/* One whole input. Returns as trawl_scan() does, or -ENOMEM. */
int trawl_machine_scan(const struct trawl_machine *machine, const u8 *text, size_t len,
		       trawl_match_fn fn, void *context);

struct trawl_entrant {
	struct trawl_match match;
	u64 length; /* by which it is ordered: a plain pattern's own, or else the match's */
};

/* Keeps the best match of each pattern at one end. */
struct trawl_podium {
	struct trawl_entrant *entrant;
	u32 *slot; /* of each pattern, if that slot holds it */
	u32 count;
	bool shortest;
};

static inline size_t trawl_podium_bytes(u32 patterns)
{
	return patterns * (sizeof(struct trawl_entrant) + sizeof(u64));
}

static inline struct trawl_podium trawl_podium_in(void *memory, u32 patterns, bool shortest)
{
	struct trawl_entrant *entrant = memory;

	return (struct trawl_podium){ entrant, (u32 *)(entrant + patterns), 0, shortest };
}

static inline bool trawl_is_better(u32 distance, u64 start, u32 rival_distance, u64 rival_start,
				   bool shortest)
{
	if (distance != rival_distance)
		return distance < rival_distance;
	return shortest ? start > rival_start : start < rival_start;
}

/* Of two matches of one pattern at one end. */
bool trawl_entrant_beats(const struct trawl_entrant *one, const struct trawl_entrant *rival,
			 bool shortest);

/* @length is that of the plain pattern that matched, or 0 to go by the match. */
void trawl_podium_offer(struct trawl_podium *podium, struct trawl_match match, u32 length);
/* Reports them in order, and empties it. */
int trawl_podium_report(struct trawl_podium *podium, trawl_match_fn fn, void *context);

#endif
