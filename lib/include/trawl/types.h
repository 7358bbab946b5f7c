/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The types that libtrawl and the kernel module share. Programs include
 * <trawl.h>, which supplies the integer types used here.
 */
#ifndef TRAWL_TYPES_H
#define TRAWL_TYPES_H

/* The most bytes that one alternative of a pattern may match. */
#define TRAWL_MAX_LENGTH 4096
#define TRAWL_KERNEL_MAX_LENGTH 255

/* The most bytes that a pattern may take to write. */
#define TRAWL_MAX_TEXT 65535
#define TRAWL_KERNEL_MAX_TEXT 4096

/* The most patterns in a set; each alternative counts as one. */
#define TRAWL_MAX_PATTERNS 16000000
#define TRAWL_KERNEL_MAX_PATTERNS 2000000

/* The largest k with TRAWL_EDIT or TRAWL_TRANSPOSE. */
#define TRAWL_MAX_EDITS 255

/* trawl_pattern.flags */
#define TRAWL_LITERAL 0x1u /* the text is plain bytes, not the pattern language */
#define TRAWL_ICASE 0x2u /* letters match in either case; without TRAWL_UTF8, only ASCII */
#define TRAWL_EDIT 0x4u /* errors are insertions, deletions and replacements; not in the kernel */
#define TRAWL_TRANSPOSE 0x8u /* those, and swaps of neighbours */
#define TRAWL_DOMAIN 0x10u /* the text is a domain: it matches itself and the names under it */
#define TRAWL_REGEX 0x20u /* the text is a regular expression: . is any byte, ^ and $ see lines */
#define TRAWL_PCRE 0x40u /* the text is a regular expression, read as PCRE and Hyperscan do */
#define TRAWL_UTF8 0x80u /* a position is a UTF-8 character, and not a byte */

/*
 * With TRAWL_DOMAIN, where TRAWL_PCRE makes the text an expression for names.
 * Documentation/lists.md says which entry decides when several cover a name.
 */
#define TRAWL_EXACT 0x100u /* only the name itself */
#define TRAWL_SUBDOMAINS 0x200u /* only the names under it */
#define TRAWL_EXCEPTION 0x400u /* the names do not match, unless a longer entry covers them */
#define TRAWL_OVERRIDE 0x800u /* an exception that beats longer entries too */
#define TRAWL_IMPORTANT 0x1000u /* TRAWL_OVERRIDE does not beat it; as an exception, it beats all */
#define TRAWL_CANCEL 0x2000u /* it only takes away the entries that are otherwise the same */
#define TRAWL_MATCH_CASE 0x4000u /* letters match only in the case that they have */
#define TRAWL_WILDCARD 0x8000u /* in the text, * is any bytes, ? is one byte and % is one label */
#define TRAWL_CONDITIONS 0x10000u /* the text is lines of conditions, all of which must hold */

/* Only in the kernel's sets: the text ends with a NUL and a label, such as a rule's sid and msg. */
#define TRAWL_LABELLED 0x20000u

struct trawl_pattern {
	const char *text;
	size_t len;
	uint32_t flags;
	uint32_t errors; /* k, unless the text begins with (?k=N) */
};

/* Takes the label, if any, off @pattern, and returns the label's length. */
static inline size_t trawl_cut_label(struct trawl_pattern *pattern)
{
	for (size_t len = 0; pattern->flags & TRAWL_LABELLED && len < pattern->len; len++) {
		if (pattern->text[pattern->len - len - 1])
			continue;
		pattern->len -= len + 1;
		pattern->flags &= ~TRAWL_LABELLED;
		return len;
	}
	return 0;
}

struct trawl_match {
	uint64_t start, end; /* end is exclusive */
	uint32_t pattern, distance;
};

/* Returns 0 to go on, or any other value to stop the scan. */
typedef int (*trawl_match_fn)(const struct trawl_match *match, void *context);

/* trawl_error.pattern and .offset, when the fault is not in one pattern. */
#define TRAWL_NOWHERE ((size_t)-1)

struct trawl_error {
	size_t pattern; /* index of the pattern at fault */
	size_t offset; /* byte offset into its text */
	char message[240]; /* the cause; never holds bytes of a pattern */
	uint64_t reserved[4];
};

/* The part of a packet that is searched. */
enum trawl_field {
	TRAWL_FIELD_PAYLOAD,
	TRAWL_FIELD_DNS,
	TRAWL_FIELD_SNI,
	TRAWL_FIELD_HOST,
	TRAWL_FIELD_ANSWER,
};

/* Several fields are given as a mask of these. */
#define TRAWL_FIELD_BIT(field) (1u << (field))

/* In place of a pattern's number, where there is none. */
#define TRAWL_NO_PATTERN 0xffffffffu

/* What following flows runs into. Later releases add to the end. */
enum trawl_flow_event {
	TRAWL_FLOW_STARTED,
	TRAWL_FLOW_GAP,
	TRAWL_FLOW_REORDERED,
	TRAWL_FLOW_OVERLAP,
	TRAWL_FLOW_REMATCHED,
	TRAWL_FLOW_SWAPPED,
	TRAWL_FLOW_EVICTED,
	TRAWL_FLOW_UNTRACKED,
	TRAWL_FLOW_EVENTS
};

struct trawl_set;

#endif
