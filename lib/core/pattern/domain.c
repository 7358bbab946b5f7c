// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "domain.h"

const char *trawl_domain_fault(const u8 *name, size_t len, size_t *offset)
{
	size_t label = 0;

	for (*offset = 0; *offset <= len; ++*offset) {
		if (*offset == len || name[*offset] == '.') {
			if (*offset == label)
				return "the domain has an empty label";
			label = *offset + 1;
		} else if (!trawl_is_label_byte(name[*offset])) {
			return "a domain holds only letters, digits, - _ and dots";
		} else if (*offset - label == TRAWL_MAX_LABEL) {
			return "a label of the domain is longer than 63 bytes";
		} else if (*offset >= TRAWL_MAX_DOMAIN) {
			return "the domain is longer than 253 bytes";
		}
	}
	return NULL;
}

void trawl_domain_to_wire(const u8 *name, size_t len, u8 *wire)
{
	u8 label = 0;

	wire[len + 1] = 0;
	for (; len; len--) {
		wire[len] = name[len - 1] == '.' ? label : name[len - 1];
		label = name[len - 1] == '.' ? 0 : label + 1;
	}
	wire[0] = label;
}
