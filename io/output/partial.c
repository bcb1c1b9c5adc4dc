#include "output/partial.h"

#include "file_kind.h"
#include "output/files.h"
#include "output/lock.h"

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <libgen.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Room in a path for ".partial/" and the longest name in the folder. */
enum { NAME_ROOM = 64 };

static const char draft_name[] = "draft.h5";

struct partial {
  char output[PATH_MAX - NAME_ROOM], folder[PATH_MAX - NAME_ROOM + sizeof ".partial"];
  path_text draft;
  file_lock *lock;
};

bool output_check_target(const char *output, const char *input, bool may_exist, failure *why) {
  struct stat about;
  const bool exists = stat(output, &about) == 0;
  if (!*output || output[strlen(output) - 1] == '/' || (exists && !S_ISREG(about.st_mode)))
    return fail(why, FAILURE_USAGE, "%s is a folder or a device. Give -o the name of a file.", output);
  path_text draft;
  (void)snprintf(draft.text, sizeof draft.text, "%s.partial/%s", output, draft_name);
  if (input && (is_same_file(input, output) || is_same_file(input, draft.text)))
    return fail(why, FAILURE_USAGE, "%s is the input, which is never written to. Give -o another name.",
                output);
  if (exists && !may_exist)
    return fail(why, FAILURE_USAGE, "%s exists. Give --overwrite to replace it, or -o another name.", output);
  return true;
}

path_text partial_path(const partial *self, const char *name) {
  path_text path;
  (void)snprintf(path.text, sizeof path.text, "%s/%.40s", self->folder, name);
  return path;
}

path_text partial_lock_path(const partial *self) { return partial_path(self, "lock"); }

bool partial_is_held(const partial *self, failure *why) {
  return !lock_was_lost(self->lock, partial_lock_path(self).text) ||
         fail(why, FAILURE_RUNNING, "another run took %s over while this one was suspended or cut off.",
              self->folder);
}

void partial_look_anew(const partial *self) {
  forget_cached_name(self->output);
  forget_cached_name(self->draft.text);
}

static bool take_folder(partial *self, failure *why) {
  lock_owner owner = {0};
  /* An owner that finishes meanwhile takes the folder with it. */
  for (int tries = 0; tries < 3; tries++) {
    partial_look_anew(self);
    if (mkdir(self->folder, 0777) != 0 && errno != EEXIST)
      break;
    self->lock = lock_take(partial_lock_path(self).text, &owner);
    if (self->lock) {
      partial_look_anew(self);
      return true;
    }
    if (errno != ENOENT)
      break;
  }
  const int cause = errno;
  if (cause == EBUSY)
    return fail(
        why, FAILURE_USAGE,
        "%s is locked: another run (process %ld on %s) is writing %s. Wait for it, or give -o another name.",
        self->folder, owner.process, owner.host, self->output);
  if (cause == ENOTDIR && access(self->folder, F_OK) == 0)
    return fail(why, FAILURE_USAGE, "%s is in the way: it is not a folder of gpgcd's. Move or remove it.",
                self->folder);
  if (cause == ENOSPC || cause == EDQUOT || cause == EFBIG) {
    (void)unlink(partial_lock_path(self).text);
    (void)rmdir(self->folder);
    return fail(why, FAILURE_RUNNING, "cannot write %s: %s.", self->folder, strerror(cause));
  }
  return fail(why, FAILURE_USAGE, "cannot create %s: %s. Give -o a name in a folder that you can write to.",
              self->output, strerror(cause));
}

/* A link to scratch space is meant to be written through, whether or not its target exists yet. */
static path_text follow_links(const char *output) {
  enum { MOST_LINKS = 40 }; /* as in Linux */
  path_text path, target;
  (void)snprintf(path.text, sizeof path.text, "%s", output);
  for (int links = 0; links < MOST_LINKS; links++) {
    const ssize_t length = readlink(path.text, target.text, sizeof target.text);
    if (length <= 0)
      break;
    const char *slash = strrchr(path.text, '/');
    const size_t kept = slash && target.text[0] != '/' ? (size_t)(slash + 1 - path.text) : 0;
    (void)snprintf(path.text + kept, sizeof path.text - kept, "%.*s", (int)length, target.text);
  }
  return path;
}

partial *partial_locate(const char *output, failure *why) {
  const path_text target = follow_links(output);
  output = target.text;
  partial *self = calloc(1, sizeof *self);
  if (!self) {
    out_of_memory(why);
  } else if (strlen(output) >= sizeof self->output) {
    failure_set(why, FAILURE_USAGE, "the path of the results is too long: %.60s...", output);
  } else {
    memcpy(self->output, output, strlen(output) + 1);
    (void)snprintf(self->folder, sizeof self->folder, "%s.partial", self->output);
    self->draft = partial_path(self, draft_name);
    return self;
  }
  free(self);
  return NULL;
}

partial *partial_claim(const char *output, failure *why) {
  /* A limit on file sizes is then an error from write(), like a full disk. */
  (void)signal(SIGXFSZ, SIG_IGN);
  partial *self = partial_locate(output, why);
  if (!self || take_folder(self, why))
    return self;
  free(self);
  return NULL;
}

partial *partial_claim_afresh(const char *output, bool overwrite, failure *why) {
  partial *self = output_check_target(output, NULL, overwrite, why) ? partial_claim(output, why) : NULL;
  if (!self)
    return NULL;
  if (partial_has_draft(self) && !overwrite)
    failure_set(why, FAILURE_USAGE,
                "%s holds an unfinished run. Give --overwrite to discard it, or -o another name.",
                self->folder);
  else if (output_check_target(output, NULL, overwrite, why) && partial_clear(self, why))
    return self;
  partial_release(self);
  return NULL;
}

const char *partial_folder(const partial *self) { return self->folder; }

const char *partial_draft_path(const partial *self) { return self->draft.text; }

bool partial_has_draft(const partial *self) { return access(self->draft.text, F_OK) == 0; }

static bool is_ours(const char *name) {
  static const char *const patterns[] = {draft_name, "checkpoint.[01]", "journal.[0-9]*", "ragged",
                                         "skeleton", "progress.txt",    "manifest"};
  for (size_t i = 0; i < sizeof patterns / sizeof *patterns; i++)
    if (fnmatch(patterns[i], name, 0) == 0)
      return true;
  return false;
}

bool partial_clear(const partial *self, failure *why) {
  if (!partial_is_held(self, why))
    return false;
  /* The draft goes first: without it, whatever a crash leaves here counts for nothing. */
  DIR *folder = unlink(self->draft.text) == 0 || errno == ENOENT ? opendir(self->folder) : NULL;
  if (!folder)
    return cannot_write(self->folder, why);
  bool cleared = true;
  for (const struct dirent *entry = readdir(folder); entry && cleared; entry = readdir(folder))
    if (is_ours(entry->d_name) && unlinkat(dirfd(folder), entry->d_name, 0) != 0)
      cleared = cannot_write(self->folder, why);
  (void)closedir(folder);
  return cleared;
}

bool partial_publish(const partial *self, failure *why) {
  if (!partial_is_held(self, why))
    return false;
  if (!sync_path(self->draft.text) || rename(self->draft.text, self->output) != 0)
    return cannot_write(self->output, why);
  /* OUT is whole by now, so the rest may fail, as it does in a folder that cannot be listed. */
  path_text parent;
  (void)snprintf(parent.text, sizeof parent.text, "%s", self->output);
  (void)sync_path(dirname(parent.text));
  failure ignored;
  (void)partial_clear(self, &ignored);
  return true;
}

void partial_release(partial *self) {
  if (self && self->lock) {
    lock_release(self->lock, partial_lock_path(self).text);
    (void)rmdir(self->folder);
  }
  free(self);
}

void partial_discard(partial *self) {
  failure ignored;
  if (self)
    (void)partial_clear(self, &ignored);
  partial_release(self);
}
