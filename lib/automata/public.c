// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The functions of <trawl/nfa.h>. */
#include "../support/error.h"
#include "algebra.h"
#include "machine.h"

static int hand_over(struct trawl_nfa made, struct trawl_nfa **result, struct trawl_error *error)
{
	struct trawl_builder builder = {};

	*result = made.err ? NULL : malloc(sizeof(made));
	if (*result) {
		**result = made;
		return 0;
	}
	made.err = made.err ? made.err : -ENOMEM;
	trawl_nfa_check(&builder, &made, TRAWL_NOWHERE);
	trawl_nfa_clear(&made);
	return trawl_abandon(&builder, error);
}

int trawl_nfa_compile(const struct trawl_pattern *pattern, struct trawl_nfa **nfa,
		      struct trawl_error *error)
{
	struct trawl_builder builder = { .limits = trawl_user_limits(TRAWL_DEFAULT_MEMORY) };
	struct trawl_nfa made;
	u32 errors;

	if (!pattern || !nfa)
		return trawl_error_set(error, -EINVAL, "pattern or nfa is NULL");
	*nfa = NULL;
	if (trawl_nfa_of_pattern(&builder, pattern, 0, 0, &made, &errors)) {
		trawl_nfa_clear(&made);
		return trawl_abandon(&builder, error);
	}
	trawl_become(&made,
		     trawl_with_errors(&made, trawl_errors_of(trawl_metric_of(pattern->flags)),
				       errors));
	return hand_over(made, nfa, error);
}

int trawl_nfa_combine(enum trawl_nfa_combination how, const struct trawl_nfa *first,
		      const struct trawl_nfa *second, struct trawl_nfa **result,
		      struct trawl_error *error)
{
	if (!first || !second || !result || how > TRAWL_NFA_CONCATENATION)
		return trawl_error_set(error, -EINVAL,
				       "an argument is NULL, or there is no such operation");
	if (how == TRAWL_NFA_MERGE)
		return hand_over(trawl_merge(first, second), result, error);
	return hand_over((how == TRAWL_NFA_UNION ? trawl_union : trawl_concatenation)(
				 (struct trawl_nfa[]){ *first, *second }, 2),
			 result, error);
}

static struct trawl_nfa transformed(enum trawl_nfa_transformation how, const struct trawl_nfa *nfa,
				    size_t n)
{
	static const u32 errors[] = {
		[TRAWL_NFA_R] = TRAWL_REPLACE,
		[TRAWL_NFA_D] = TRAWL_DELETE,
		[TRAWL_NFA_I] = TRAWL_INSERT,
		[TRAWL_NFA_DIR] = TRAWL_DIR,
		[TRAWL_NFA_DIRT] = TRAWL_DIR | TRAWL_SWAP,
	};
	struct trawl_nfa made;

	switch (how) {
	case TRAWL_NFA_CLOSURE:
		return trawl_closure(nfa);
	case TRAWL_NFA_SEQUENCE:
		return trawl_with_gaps(nfa);
	case TRAWL_NFA_SUBSTRINGS:
	case TRAWL_NFA_SUBSEQUENCES:
		made = trawl_trim(nfa);
		trawl_become(&made, trawl_parts_of(&made, n, how == TRAWL_NFA_SUBSEQUENCES));
		return made;
	case TRAWL_NFA_TRIM:
		return trawl_trim(nfa);
	case TRAWL_NFA_DETERMINISE:
		return trawl_determinise(nfa, n);
	default:
		return trawl_with_errors(nfa, errors[how], n);
	}
}

int trawl_nfa_transform(enum trawl_nfa_transformation how, const struct trawl_nfa *nfa, size_t n,
			struct trawl_nfa **result, struct trawl_error *error)
{
	if (!nfa || !result || how > TRAWL_NFA_DETERMINISE)
		return trawl_error_set(error, -EINVAL,
				       "an argument is NULL, or there is no such operation");
	if (!n && (how == TRAWL_NFA_SUBSTRINGS || how == TRAWL_NFA_SUBSEQUENCES))
		return trawl_error_set(error, -EINVAL, "the least length must be 1 or more");
	return hand_over(transformed(how, nfa, n), result, error);
}

void trawl_nfa_free(struct trawl_nfa *nfa)
{
	if (nfa)
		trawl_nfa_clear(nfa);
	free(nfa);
}

size_t trawl_nfa_states(const struct trawl_nfa *nfa)
{
	return nfa ? nfa->states : 0;
}

static int on_match(const struct trawl_match *match, void *len)
{
	return match->end == *(size_t *)len ? (int)match->distance + 1 : 0;
}

int trawl_nfa_run(const struct trawl_nfa *nfa, const void *data, size_t len)
{
	struct trawl_simulation simulation;
	int verdict;

	if (!nfa || (len && !data))
		return -EINVAL;
	if (trawl_simulation_init(&simulation, nfa, 1, TRAWL_RUN_ANCHORED))
		return -ENOMEM;
	verdict = trawl_machine_scan(&simulation.machine, data, len, on_match, &len);
	if (verdict > 0)
		return verdict - 1;
	return verdict ? verdict : -ENOENT;
}

int trawl_nfa_dot(const struct trawl_nfa *nfa, FILE *out)
{
	int err = nfa && out ? trawl_write_nfa_dot(nfa, out) : -EINVAL;

	return !err && ferror(out) ? -EIO : err;
}
