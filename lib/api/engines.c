// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What a user can choose: engines and instruction sets. */
#include "engines.h"
#include "variants.h"

#define EXACT "exact patterns with classes"
#define INEXACT "patterns with classes and k mismatches"
#define BYG "Baeza-Yates and Gonnet 1988"
#define TAKEDA "Takeda 1989"

static const struct trawl_engine_info engines[TRAWL_ENGINES] = {
	[TRAWL_ENGINE_AUTO] = { "auto", "any pattern", "the planner's filters and automata" },
	[TRAWL_ENGINE_SHIFTOR] = { "shiftor", EXACT, BYG ", Shift-Or (p+, e, sp, bpsp, inv)" },
	[TRAWL_ENGINE_SHIFTOR_SKIP] = { "shiftor:skip", EXACT, BYG ", Shift-Or with a skip loop" },
	[TRAWL_ENGINE_SHIFTADD] = { "shiftadd", INEXACT, BYG ", Shift-Add with overflow bits" },
	[TRAWL_ENGINE_SHIFTADD_PLAIN] = { "shiftadd:plain", INEXACT,
					  BYG ", Shift-Add with plain counters" },
	[TRAWL_ENGINE_ACPIC] = { "acpic", EXACT,
				 TAKEDA ", Aho-Corasick with pictures, in the form that fits" },
	[TRAWL_ENGINE_ACPIC_FAIL] = { "acpic:fail", EXACT, TAKEDA ", with a failure function" },
	[TRAWL_ENGINE_ACPIC_DFA] = { "acpic:dfa", EXACT, TAKEDA ", as a DFA" },
};

const struct trawl_engine_info *trawl_engine(size_t index)
{
	return index < ARRAY_SIZE(engines) ? &engines[index] :
					     trawl_listed_variant(index - ARRAY_SIZE(engines));
}

int trawl_choose_engine(struct trawl_request *request, const char *name, struct trawl_error *error)
{
	/* The kernel's name for it. */
	if (!strcmp(name, "mismatch"))
		name = engines[TRAWL_ENGINE_SHIFTADD].name;
	for (request->engine = 0; request->engine < TRAWL_ENGINES; request->engine++)
		if (!strcmp(name, engines[request->engine].name))
			return 0;
	request->engine = TRAWL_ENGINE_GUEST;
	return trawl_parse_variant(name, &request->guest, error);
}

const struct trawl_isa_ops *trawl_isa_ops(enum trawl_isa isa)
{
#if TRAWL_ENV_AVX2
	bool avx2;

	__builtin_cpu_init();
	avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
	       __builtin_cpu_supports("bmi2");
	if (avx2 && __builtin_cpu_supports("avx512bw") &&
	    (isa == TRAWL_ISA_BEST || isa == TRAWL_ISA_AVX512))
		return &trawl_isa_avx512;
	if (avx2 && (isa == TRAWL_ISA_BEST || isa == TRAWL_ISA_AVX2))
		return &trawl_isa_avx2;
#elif TRAWL_ENV_NEON
	if (isa == TRAWL_ISA_BEST || isa == TRAWL_ISA_NEON)
		return &trawl_isa_neon;
#endif
	return isa == TRAWL_ISA_BEST || isa == TRAWL_ISA_SCALAR ? &trawl_isa_scalar : NULL;
}
