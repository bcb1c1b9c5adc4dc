/* OUT.partial, the folder in which a file is made. One process owns it at a time, and the file gets the name
 * OUT only once it is whole and on the disk. docs/formats.md lists what the folder holds. */
#ifndef GPGCD_IO_OUTPUT_PARTIAL_H
#define GPGCD_IO_OUTPUT_PARTIAL_H

#include "failure.h"

#include <limits.h>

typedef struct partial partial;

typedef struct {
  char text[PATH_MAX];
} path_text;

/* Refuses an OUT that is no plain file, that is `input` (which may be NULL), or that exists when it may not.
 */
bool output_check_target(const char *output, const char *input, bool may_exist, failure *why);

/* For a reader: touches nothing, and neither does releasing it. The folder need not exist. */
partial *partial_locate(const char *output, failure *why);

/* So that this host sees the files that another has just made or removed, here and beside the folder. */
void partial_look_anew(const partial *self);

/* Creates the folder if need be, and locks it. */
partial *partial_claim(const char *output, failure *why);

/* The same for a command that does not resume: checks OUT, and starts from an empty folder. */
partial *partial_claim_afresh(const char *output, bool overwrite, failure *why);

const char *partial_folder(const partial *self);
const char *partial_draft_path(const partial *self); /* of the file being made */
path_text partial_path(const partial *self, const char *name);

path_text partial_lock_path(const partial *self);

/* Fails if another run has taken the folder over. */
bool partial_is_held(const partial *self, failure *why);

/* Whether an earlier run left unfinished work. */
bool partial_has_draft(const partial *self);

/* Removes that work, and nothing that gpgcd did not put there. */
bool partial_clear(const partial *self, failure *why);

/* Gives the closed draft the name OUT, and clears the folder. */
bool partial_publish(const partial *self, failure *why);

/* Unlocks the folder, removes it if it is empty, and frees `self`, which may be NULL. */
void partial_release(partial *self);

/* Clears it first. */
void partial_discard(partial *self);

#endif
