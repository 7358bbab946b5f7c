/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Users' bytes, written so that they cannot act on a terminal or break a format. */
#ifndef TRAWL_ESCAPE_H
#define TRAWL_ESCAPE_H

#include <stdbool.h>
#include <trawl.h>

/* Printable text and valid UTF-8 pass; the rest becomes \t, \n, \r or \xHH. */
void put_escaped(const char *text, size_t len, FILE *out);
/* The same, and a literal's backslash is doubled. */
void put_pattern(const struct trawl_pattern *pattern, FILE *out);
/* Only control bytes are escaped, and tabs pass. */
void put_for_terminal(const char *text, size_t len, FILE *out);
/* With its quotes. A byte that is not valid UTF-8 is read as Latin-1. */
void put_json(const char *text, size_t len, FILE *out);

/* Says so, the first time only, if a line of @file is in an encoding that cannot be told. */
void warn_unless_utf8(const char *file, size_t line, const char *text, size_t len);

/* Writes "trawl: " and the message, escaped, to standard error. Returns the status for errors. */
__attribute__((format(printf, 1, 2))) int complain(const char *format, ...);

#endif
