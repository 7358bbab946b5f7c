// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <inttypes.h>
#include <trawl.h>

#include "../approx/editor.h"
#include "../automata/machine.h"
#include "../core/filter/anchor.h"
#include "../core/filter/buckets.h"
#include "../core/filter/leaps.h"
#include "../core/filter/qgram.h"
#include "../core/regex/sweep.h"
#include "../blend/blend.h"
#include "dot.h"
#include "variants.h"

static const char *plural(u64 count)
{
	return count == 1 ? "" : "s";
}

static void explain_filter(const char *title, const struct trawl_filter *filter, FILE *out)
{
	const struct trawl_anchors *anchors = (const struct trawl_anchors *)filter;
	const struct trawl_qgram *qgram = (const struct trawl_qgram *)filter;
	const struct trawl_buckets *buckets = (const struct trawl_buckets *)filter;
	const struct trawl_leaps *leaps = (const struct trawl_leaps *)filter;

	fprintf(out, "  %s: ", title);
	switch (filter->kind) {
	case TRAWL_FILTER_PROBE:
		fputs("probe, comparing its rarest positions a vector at a time", out);
		break;
	case TRAWL_FILTER_LANES:
		fputs("lanes, counting mismatches at a vector of places at a time", out);
		break;
	case TRAWL_FILTER_BUCKETS:
		fprintf(out, "buckets, looking up %u position%s of every term at once",
			filter->window, plural(filter->window));
		if (buckets->sketch)
			fprintf(out, ", after a sketch of %u", buckets->sketch->tests);
		break;
	case TRAWL_FILTER_ANCHORS:
		fprintf(out, "anchors, hashing %u shape%s of bytes around each '%c'",
			anchors->shapes, plural(anchors->shapes), (char)anchors->mark);
		break;
	case TRAWL_FILTER_LEAPS:
		fprintf(out, "leaps, hashing %u bytes in steps of %u", leaps->factor, leaps->leap);
		break;
	default:
		fprintf(out, "qgram, hashing %u byte%s in steps of %u", qgram->gram,
			plural(qgram->gram), qgram->stride);
		break;
	}
	fprintf(out, "; %zu bytes\n", filter->bytes);
}

/* Rows of one engine are summed up in a line. Returns the first automaton that is not. */
static const struct trawl_automaton *explain_automata(const struct trawl_set *set,
						      const struct trawl_automaton *first,
						      FILE *out)
{
	const struct trawl_automaton *one = first;
	size_t terms = 0, states = 0, bytes = 0;
	char name[TRAWL_VARIANT_NAME_SIZE];

	if (first->engine == TRAWL_ENGINE_EDITOR) {
		fprintf(out,
			"  engine: myers; %u term%s, %u behind a filter of exact pieces, %zu bytes\n",
			first->terms, plural(first->terms),
			((const struct trawl_edits *)first)->filtered, first->bytes);
		return first->next;
	}
	for (; one && one->engine == first->engine; one = one->next) {
		terms += one->terms;
		states += one->states;
		bytes += one->bytes;
	}
	fprintf(out, "  engine: %s; %zu term%s, %zu state%s, %zu bytes\n",
		first->engine == TRAWL_ENGINE_GUEST ? trawl_variant_name(&set->guest, name) :
						      trawl_engine(first->engine)->name,
		terms, plural(terms), states, plural(states), bytes);
	return one;
}

static const char *reason(const struct trawl_set *set, const struct trawl_part *part)
{
	if (set->engine != TRAWL_ENGINE_AUTO)
		return "the engine was asked for by name";
	if (part->automata && part->automata->engine == TRAWL_ENGINE_EDITOR)
		return "errors are edits";
	if (!part->filter)
		return "matches or near misses should be too common for a filter to pay";
	if (!part->automata)
		return "a list this long is cheapest to hash, and no candidate is costly to compare";
	return "the filter with the least expected cost; the engine takes over where it keeps firing";
}

static void explain_parts(const struct trawl_set *set, const char *title, FILE *out)
{
	unsigned int number = 0;

	for (const struct trawl_part *part = set->parts; part; part = part->next) {
		fprintf(out, "%s %u: %u term%s of %u", title, ++number, part->terms,
			plural(part->terms), part->shortest);
		if (part->longest > part->shortest)
			fprintf(out, " to %u", part->longest);
		fprintf(out, " byte%s\n", plural(part->longest));
		if (part->filter)
			explain_filter("filter", part->filter, out);
		if (part->spare)
			explain_filter("spare", part->spare, out);
		for (const struct trawl_automaton *one = part->automata; one;)
			one = explain_automata(set, one, out);
		fprintf(out, "  why: %s\n", reason(set, part));
	}
}

static void explain_expressions(const struct trawl_set *set, FILE *out)
{
	const struct trawl_regexes *regexes = trawl_regexes_of(set);
	u32 pieces = regexes->pieces.terms.count;

	fprintf(out,
		"expressions: %u, with %" PRIu64
		" states; %u piece%s to wake them, and %u that run%s without\n",
		regexes->count, trawl_expression_states(set), pieces, plural(pieces),
		regexes->sleepless.count, regexes->sleepless.count == 1 ? "s" : "");
	fprintf(out, "  worst case: about %" PRIu64 " cycles a byte\n", regexes->worst_cycles);
	explain_parts(&regexes->pieces, "pieces", out);
}

static void explain_searches(const struct trawl_set *set, FILE *out)
{
	if (set->machine)
		fprintf(out,
			"engine: %s; %zu states\nwhy: the problem is not one of whole strings, or an expression has errors or is huge\n",
			set->machine->name, set->machine->states);
	explain_parts(set, "part", out);
	if (set->expressions)
		explain_expressions(set, out);
}

static void explain_blend(const struct trawl_blend *blend, FILE *out)
{
	const struct trawl_set *narrow = blend->narrow.inner.set, *bytes = blend->bytes.set;

	if (narrow) {
		fprintf(out,
			"in narrow text, with a byte for each character and %u code%s beyond ASCII:\n",
			blend->narrow.codes->count, plural(blend->narrow.codes->count));
		explain_searches(narrow, out);
	}
	if (blend->wide)
		fprintf(out,
			"in wide text, with a number for each character: %u term%s, %u behind a filter of exact pieces\n",
			blend->wide->rows, plural(blend->wide->rows),
			blend->wide->rows - blend->wide->keyless_rows);
	if (bytes) {
		fputs("in the text's own bytes:\n", out);
		explain_searches(bytes, out);
	}
}

static u32 count_terms(const struct trawl_set *set)
{
	const struct trawl_blend *blend = trawl_blend_of(set);

	if (!blend)
		return set->terms.count;
	return (blend->narrow.inner.set ? blend->narrow.inner.set->terms.count : 0) +
	       (blend->bytes.set ? blend->bytes.set->terms.count : 0) +
	       (blend->wide ? blend->wide->rows : 0);
}

static void explain_text(const struct trawl_set *set, FILE *out)
{
	fprintf(out, "set: %u pattern%s, %u term%s, %zu bytes, instruction set %s\n", set->patterns,
		plural(set->patterns), count_terms(set), plural(count_terms(set)), set->bytes,
		set->isa->name);
	fprintf(out, "stream state: %zu bytes\n", trawl_stream_size(set));
	if (trawl_blend_of(set))
		explain_blend(trawl_blend_of(set), out);
	else
		explain_searches(set, out);
}

int trawl_explain(const struct trawl_set *set, enum trawl_explanation form, FILE *out)
{
	int err = 0;

	if (!set || !out || (form != TRAWL_EXPLAIN_TEXT && form != TRAWL_EXPLAIN_DOT))
		return -EINVAL;
	if (form == TRAWL_EXPLAIN_DOT)
		err = trawl_write_dot(set, out);
	else
		explain_text(set, out);
	return ferror(out) ? -EIO : err;
}
