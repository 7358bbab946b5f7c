// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdlib.h>
#include <string.h>

#include "../common/escape.h"
#include "backlog.h"

int keep_line(struct backlog *backlog, struct line *line)
{
	struct kept_line *kept = malloc(sizeof(*kept) + (line->text ? line->len : 0));

	if (!kept)
		return complain("out of memory");
	kept->next = NULL;
	kept->line = *line;
	if (line->text)
		kept->line.text = memcpy(kept->text, line->text, line->len);
	line->spill = NULL;
	if (backlog->count++)
		backlog->newest->next = kept;
	else
		backlog->oldest = kept;
	backlog->newest = kept;
	return 0;
}

void trim_backlog(struct backlog *backlog, uint64_t count)
{
	for (; backlog->count > count; backlog->count--) {
		struct kept_line *kept = backlog->oldest;

		backlog->oldest = kept->next;
		if (kept->line.spill)
			fclose(kept->line.spill);
		free(kept);
	}
}
