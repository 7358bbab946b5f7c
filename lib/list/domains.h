/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The format "domains" is many dialects, one for each kind of program that
 * lists are published for. Each line is offered to each dialect in turn.
 */
#ifndef TRAWL_DOMAINS_H
#define TRAWL_DOMAINS_H

#include "../core/pattern/domain.h"
#include "format.h"

/*
 * Each returns false, with @line unchanged, if that is not in its dialect.
 * Otherwise it has read the line, and set @result to what the callback did.
 */
typedef bool trawl_dialect_fn(struct trawl_reader *reader, char *line, int *result);

trawl_dialect_fn trawl_try_zone, trawl_try_dnsmasq, trawl_try_unbound, trawl_try_proxy,
	trawl_try_table, trawl_try_adblock;

/* Emits a name as a list has it: in any case and script, and perhaps with a final dot. */
int trawl_emit_name(struct trawl_reader *reader, char *name, u32 flags);
/* The same for a name that says nothing of its subdomains. */
int trawl_emit_bare_name(struct trawl_reader *reader, char *name);
/* The same where * and ? may be wild. */
int trawl_emit_starred_name(struct trawl_reader *reader, char *name, u32 flags);
/* Emits a wildcard as it stands, or as a fixed entry if one says the same. */
int trawl_emit_wildcard(struct trawl_reader *reader, const char *wildcard, u32 flags);
int trawl_emit_expression(struct trawl_reader *reader, const char *expression, u32 flags);

/* Whether the first word of @text is an IP address. */
bool trawl_is_address(const char *text);
/* Whether the @len bytes could be a name of two labels or more. */
bool trawl_is_dotted_name(const char *text, size_t len);
/* Leaves a note unless the first word of @address is one that stands for nowhere. */
void trawl_note_redirection(struct trawl_reader *reader, const char *address);

/* A record of a zone file, as Unbound's local-data has them too. */
struct trawl_record {
	char *owner; /* NULL if it is that of the record before */
	char *type, *data;
};

/* Splits @line if it is a record, and otherwise leaves it unchanged. */
bool trawl_split_record(char *line, bool may_lack_owner, struct trawl_record *record);

#endif
