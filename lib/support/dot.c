// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "dot.h"

/* In pattern syntax, inside a DOT string: hence the doubled backslashes. */
static void write_byte(unsigned int byte, FILE *out)
{
	if (byte <= ' ' || byte > '~' || strchr("\"\\&", (int)byte))
		fprintf(out, "\\\\x%02x", byte);
	else
		fprintf(out, strchr("[]^-.$", (int)byte) ? "\\\\%c" : "%c", byte);
}

void trawl_dot_class(struct trawl_class class, FILE *out)
{
	unsigned int size = trawl_class_size(&class), first;

	if (size == 1) {
		write_byte(trawl_class_next(&class, 0), out);
		return;
	}
	if (size == 256) {
		fputc('.', out);
		return;
	}
	fputs(size > 128 ? "[^" : "[", out);
	if (size > 128)
		trawl_class_invert(&class);
	trawl_for_each_byte(first, &class) {
		unsigned int last = first;

		while (last < 255 && trawl_class_has(&class, last + 1))
			last++;
		write_byte(first, out);
		if (last > first + 1) {
			fputc('-', out);
			write_byte(last, out);
			first = last;
		}
	}
	fputc(']', out);
}
