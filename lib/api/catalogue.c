// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "../approx/holub.h"
#include "catalogue.h"

#define ONE "one keyword"
#define MANY "keywords"
#define THESIS "Cleophas 2003, "
#define D(detail) BIT_ULL(TRAWL_##detail)

const struct trawl_detail_name trawl_detail_names[TRAWL_DETAILS] = {
	[TRAWL_FORWARD] = { "forward", "mo=fwd" },
	[TRAWL_REVERSE] = { "reverse", "mo=rev" },
	[TRAWL_RAREST_FIRST] = { "rarest", "mo=om" },
	[TRAWL_RANDOM_ORDER] = { "random", "mo=ran" },
	[TRAWL_NO_SKIP] = { "none", "sl=none" },
	[TRAWL_SKIP_FIRST] = { "sfc", "sl=sfc" },
	[TRAWL_SKIP_LAST] = { "fast", "sl=fast" },
	[TRAWL_SKIP_RAREST] = { "slfc", "sl=slfc" },
	[TRAWL_BY_ONE] = { "naive" },
	[TRAWL_BY_MI1] = { "mi1", "mi" },
	[TRAWL_BY_MI2] = { "mi2", "mi" },
	[TRAWL_LEAST] = { "least" },
	[TRAWL_GREATEST] = { "greatest" },
	[TRAWL_ANYWHERE] = { "random" },
	[TRAWL_MIDDLE] = { "middle" },
	[TRAWL_TRIE] = { "trie", "gs=s, egc=rsa" },
	[TRAWL_DAWG] = { "dawg", "gs=f, egc=rfa" },
	[TRAWL_ORACLE] = { "oracle", "gs=fo, egc=rfo" },
	[TRAWL_ONE] = { "one", "ssd, one" },
	[TRAWL_NLA] = { "nla", "ssd, nlau, opt, nla" },
	[TRAWL_BM] = { "bm", "ssd, nlau, opt, bmcw, bm" },
	[TRAWL_NORM] = { "norm", "ssd, nlau, opt, bmcw, cw" },
	[TRAWL_OPT] = { "opt", "ssd, nlau, opt" },
	[TRAWL_RLA] = { "rla", "ssd, olau, opt" },
	[TRAWL_BMH] = { "bmh", "ssd, nlau, opt, bmcw, bmh" },
	[TRAWL_NFS] = { "nfs", "nfs" },
	[TRAWL_LSKP] = { "lskp", "ssd, nlau, opt, nla, lskp" },
	[TRAWL_LMIN] = { "lmin", "lmin" },
	[TRAWL_HAMMING] = { "hamming" },
	[TRAWL_LEVENSHTEIN] = { "edit" },
	[TRAWL_WITH_SWAPS] = { "transpose" },
};

const struct trawl_family trawl_families[] = {
	{ "naive", MANY, THESIS "brute force", "p+, s+", trawl_naive_build },
	{ "kmp", ONE, "Knuth, Morris and Pratt 1977", "p+, e, sp, ac, ls, kmp-fail, okw, indices",
	  trawl_kmp_build, .axes = { { TRAWL_SKIP_FIRST, TRAWL_SKIP_FIRST, TRAWL_DETAILS, 1 } } },
	{ "bm", ONE, THESIS "Boyer-Moore", "okw, obm, indices", trawl_bm_build,
	  .axes = { { TRAWL_FORWARD, TRAWL_RANDOM_ORDER, TRAWL_REVERSE, 1 },
		    { TRAWL_NO_SKIP, TRAWL_SKIP_RAREST, TRAWL_SKIP_LAST, 1 },
		    { TRAWL_BY_ONE, TRAWL_BY_MI2, TRAWL_BY_MI2, 1 } } },
	{ "horspool", ONE, "Horspool 1980", "okw, obm, indices, mo, sl=fast, mi=bmh",
	  trawl_bm_build, D(REVERSE) | D(SKIP_LAST) | D(BY_HORSPOOL) },
	{ "sunday", ONE, "Sunday 1990, Quick Search", NULL, trawl_bm_build,
	  D(FORWARD) | D(BY_SUNDAY) },
	{ "set-horspool", MANY, THESIS "Set Horspool",
	  "p+, s+, gs=s, egc=rsa, ssd, nlau, opt, bmcw, bmh", trawl_cw_build, D(TRIE) | D(BMH),
	  TRAWL_AS_GRAPH },
	{ "ac-opt", MANY, "Aho and Corasick 1975, optimal", "p+, e, sp, ac, ac-opt", trawl_ac_build,
	  D(AC_OPT), TRAWL_AS_GRAPH },
	{ "ac-fail", MANY, "Aho and Corasick 1975, with a failure function",
	  "p+, e, sp, ac, ls, ac-fail", trawl_ac_build, D(AC_FAIL), TRAWL_AS_GRAPH },
	{ "ac-kmp", MANY, THESIS "Aho-Corasick with KMP's failure function",
	  "p+, e, sp, ac, ls, kmp-fail", trawl_ac_build, D(AC_KMP), TRAWL_AS_GRAPH },
	{ "bpac", MANY, THESIS "bit-parallel Aho-Corasick", "p+, e, sp, ac, ac-opt, bpac",
	  trawl_bpac_build },
	{ "shiftand", "exact patterns with classes", THESIS "Shift-And", "p+, e, sp, bpsp",
	  trawl_shiftand_build, .drawing = TRAWL_AS_CHAINS },
	{ "cw", MANY, THESIS "Commentz-Walter", "p+, s+", trawl_cw_build, .drawing = TRAWL_AS_GRAPH,
	  .axes = { { TRAWL_TRIE, TRAWL_ORACLE, TRAWL_TRIE, 1 },
		    { TRAWL_ONE, TRAWL_LSKP, TRAWL_NORM, 2 },
		    { TRAWL_LMIN, TRAWL_LMIN, TRAWL_DETAILS, 1 } } },
	{ "bdm", ONE, THESIS "Backward DAWG Matching",
	  "p+, s+, gs=f, egc=rfa, ssd, nlau, opt, nla, lskp, okw", trawl_cw_build,
	  D(DAWG) | D(LSKP) | D(ONE_KEYWORD), TRAWL_AS_GRAPH },
	{ "sbdm", MANY, THESIS "Set Backward DAWG Matching",
	  "p+, s+, gs=f, egc=rfa, lmin, ssd, nlau, opt, nla, lskp", trawl_cw_build,
	  D(DAWG) | D(LSKP) | D(LMIN), TRAWL_AS_GRAPH },
	{ "bom", ONE, THESIS "Backward Oracle Matching",
	  "p+, s+, gs=fo, egc=rfo, ssd, nfs, one, okw", trawl_cw_build,
	  D(ORACLE) | D(NFS) | D(ONE_KEYWORD), TRAWL_AS_GRAPH },
	{ "sbom", MANY, THESIS "Set Backward Oracle Matching",
	  "p+, s+, gs=fo, egc=rfo, lmin, ssd, nfs, one", trawl_cw_build,
	  D(ORACLE) | D(NFS) | D(LMIN), TRAWL_AS_GRAPH },
	{ "bndm", MANY, "Navarro and Raffinot 1998", NULL, trawl_bndm_build },
	{ "wu-manber", MANY, "Wu and Manber 1994", NULL, trawl_wu_manber_build },
	{ "deadzone", ONE, "Watson and Watson 1997", NULL, trawl_deadzone_build,
	  .axes = { { TRAWL_FORWARD, TRAWL_RANDOM_ORDER, TRAWL_REVERSE, 1 },
		    { TRAWL_LEAST, TRAWL_MIDDLE, TRAWL_MIDDLE, 1 } } },
	{ "holub", "patterns with classes and k errors of its distance", "Holub 1997, Shift-Or",
	  NULL, trawl_holub_guest, .drawing = TRAWL_AS_CHAINS,
	  .axes = { { TRAWL_HAMMING, TRAWL_WITH_SWAPS, TRAWL_LEVENSHTEIN, 1 } } },
	{},
};

const char *trawl_unsoundness(u64 details)
{
	if (details & D(TRIE) && details & (D(NFS) | D(LSKP)))
		return "nfs and lskp would miss matches on the trie, which does not know factors";
	return NULL;
}

bool trawl_is_listed_pair(u64 pair)
{
	return pair & D(NFS) && !(pair & (D(ONE) | D(LSKP)));
}

u64 trawl_shifts_like(u64 details)
{
	/* Off the trie, bm and opt are both the slide to a prefix, and nfs never passes that. */
	if (details & (D(DAWG) | D(ORACLE)) && details & (D(BM) | D(OPT) | D(RLA)))
		return (details & ~(D(BM) | D(NFS))) | (details & D(BM) ? D(OPT) : 0);
	/* From right to left, the good suffix's shift covers all that mi1 adds to mi2. */
	if (details & D(REVERSE) && details & D(BY_MI1))
		return details ^ D(BY_MI1) ^ D(BY_MI2);
	return details & ~D(ONE_KEYWORD);
}
