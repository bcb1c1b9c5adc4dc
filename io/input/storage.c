#include "storage.h"

#include "file_kind.h"
#include "hdf5_base.h"
#include "marks.h"
#include "sources.h"

#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

/* Virtual datasets may be made of virtual datasets; deeper than this, they are made of themselves. */
enum { MAX_VIRTUAL_DEPTH = 8 };

/* This many unwritten numbers are solved, as zeros, in about a second. */
static const double tolerated_unwritten = 1 << 24;

/* F, G and their imaginary parts may each take this, and still leave room under 2 GB. */
static const double max_cache_bytes = 384 << 20;

/* The columns of a table are read in turn, a few thousand rows at a time, from chunks that stay in this. */
static const double table_cache_bytes = 8 << 20;

/* One look at a dataset and at all that it draws on. */
typedef struct {
  reading *context;
  const char *label;
  int row_axis, depth;
  bool stamps; /* whether the files count towards input_stamp() */
  storage *whole;
} inspection;

static bool inspect(const inspection *self, hid_t dataset, storage *found);

static bool check_filters(reading *context, const char *label, hid_t creation) {
  for (int i = 0; i < H5Pget_nfilters(creation); i++) {
    char name[80] = "";
    H5Z_filter_t filter = H5Pget_filter2(creation, (unsigned)i, NULL, NULL, NULL, sizeof name, name, NULL);
    if (H5Zfilter_avail(filter) <= 0)
      return refuse(
          context,
          "%s is compressed with the filter \"%s\" (number %d), which this HDF5 library lacks. Write it "
          "with gzip (in h5py, compression=\"gzip\"; in pandas, complib=\"zlib\"), or set HDF5_PLUGIN_PATH "
          "to the filter's folder.",
          label, name[0] ? name : "unnamed", filter);
  }
  return true;
}

bool storage_check_filters(reading *context, const char *label, hid_t dataset) {
  const hid_t creation = H5Dget_create_plist(dataset);
  const bool ok = check_filters(context, label, creation);
  hdf5_close(creation);
  return ok;
}

static double file_bytes(hid_t object) {
  hid_t file = H5Iget_file_id(object);
  hsize_t size = 0;
  (void)H5Fget_filesize(file, &size);
  hdf5_close(file);
  return (double)size;
}

static void inspect_chunks(hid_t dataset, hid_t creation, hid_t space, int row_axis, storage *found) {
  hsize_t dims[H5S_MAX_RANK], chunk[H5S_MAX_RANK];
  int rank = H5Sget_simple_extent_dims(space, dims, NULL);
  if (H5Pget_chunk(creation, H5S_MAX_RANK, chunk) != rank)
    return;
  hid_t type = H5Dget_type(dataset);
  found->chunk_bytes = (double)H5Tget_size(type);
  hdf5_close(type);
  /* HDF5 visits chunks in C order, so unless rows are outermost a read can go to and fro between two bands.
   */
  found->band_chunks = row_axis > 0 ? 2 : 1;
  double chunks = 1;
  for (int axis = 0; axis < rank; axis++) {
    double along = ceil((double)dims[axis] / (double)chunk[axis]);
    chunks *= along;
    found->band_chunks *= axis == row_axis ? 1 : along;
    found->chunk_bytes *= (double)chunk[axis];
  }
  /* Counting can walk every chunk that is claimed. Where there are more than bytes, a bound must do. */
  double bytes = file_bytes(dataset);
  hsize_t stored = (hsize_t)bytes / sizeof(haddr_t);
  if (chunks > 0 && (chunks > bytes || H5Dget_num_chunks(dataset, space, &stored) >= 0))
    found->unwritten = found->elements * fmax(0, 1 - (double)stored / chunks);
}

/* HDF5 keeps every source open, and reads zeros from those that it cannot open. */
static bool allow_open_files(const inspection *self, size_t sources) {
  /* F, G and their weights may each have sources of their own, and MPI needs some descriptors too. */
  const rlim_t spare = 200, wanted = 4 * (rlim_t)sources + spare;
  struct rlimit limit;
  if (getrlimit(RLIMIT_NOFILE, &limit) != 0 || limit.rlim_cur >= wanted)
    return true;
  limit.rlim_cur = wanted < limit.rlim_max ? wanted : limit.rlim_max;
  return (setrlimit(RLIMIT_NOFILE, &limit) == 0 && limit.rlim_cur >= 2 * (rlim_t)sources + spare) ||
         refuse(self->context,
                "%s is a virtual dataset of %zu sources, more than `ulimit -n` lets HDF5 keep open. "
                "Raise that, or write its data out.",
                self->label, sources);
}

static bool keep_open(const inspection *self, hid_t file) {
  storage *whole = self->whole;
  hid_t *sources = room_for_one_more(whole->sources, whole->source_count, sizeof *sources);
  if (!sources) {
    hdf5_close(file);
    return reading_out_of_memory(self->context);
  }
  whole->sources = sources;
  sources[whole->source_count++] = file;
  return true;
}

/* A virtual dataset does not show the attributes that say what its sources' numbers mean. */
static bool inspect_marks(const inspection *self, hid_t source) {
  hid_t type = H5Dget_type(source);
  const missing_values missing = missing_of_dataset(self->context, source, type);
  hdf5_close(type);
  missing_merge(&self->whole->missing_in_sources, &missing);
  return marks_check_numbers(self->context, self->label, source);
}

/* Adds what one source supplies, up to `mapped` entries, if it is there. */
static bool inspect_source(const inspection *self, hid_t dataset, const char *file_name, const char *name,
                           double mapped, storage *found, bool *is_there) {
  hid_t file = H5I_INVALID_HID;
  if (!source_open_virtual(self->context, self->label, dataset, file_name, &file) ||
      (file >= 0 && (!keep_open(self, file) || !source_check_links(self->context, self->label, file, name))))
    return false;
  hid_t source = file < 0 ? H5I_INVALID_HID : H5Dopen2(file, name, H5P_DEFAULT);
  *is_there = source >= 0;
  storage inner = {0};
  bool ok = source < 0 || (keep_open(self, H5Iget_file_id(source)) && inspect_marks(self, source) &&
                           inspect(self, source, &inner));
  hdf5_close(source);
  found->unwritten = fmax(0, found->unwritten - fmin(mapped, inner.elements - inner.unwritten));
  found->chunk_bytes = fmax(found->chunk_bytes, inner.chunk_bytes);
  found->band_chunks = fmax(found->band_chunks, inner.band_chunks);
  return ok;
}

/* A mapping has one source or, with "%b" in a name, numbered ones up to the first that is not there. */
static bool inspect_mapping(const inspection *outer, hid_t dataset, hid_t creation, size_t mapping,
                            storage *found) {
  char file_pattern[PATH_MAX] = "", pattern[PATH_MAX] = "", file_name[PATH_MAX], name[PATH_MAX];
  (void)H5Pget_virtual_filename(creation, mapping, file_pattern, sizeof file_pattern);
  (void)H5Pget_virtual_dsetname(creation, mapping, pattern, sizeof pattern);
  hid_t selection = H5Pget_virtual_vspace(creation, mapping);
  const hssize_t mapped = H5Sget_select_npoints(selection);
  hdf5_close(selection);
  inspection self = *outer;
  self.depth++;
  /* Stored checkpoints and shards have a stamp without such sources. */
  self.stamps &= !strchr(file_pattern, '%') && !strchr(pattern, '%');
  for (size_t block = 0;; block++) {
    bool is_numbered = source_expand_name(file_pattern, block, file_name), is_there = false;
    if (is_numbered && !allow_open_files(&self, block + 1))
      return false;
    is_numbered |= source_expand_name(pattern, block, name);
    if (!inspect_source(&self, dataset, file_name, name, mapped < 0 ? INFINITY : (double)mapped, found,
                        &is_there))
      return false;
    if (!is_there && block == 0)
      return refuse(self.context,
                    "%s is a virtual dataset whose source, %s in the file %s, is missing or cannot be "
                    "opened. Put that file beside this one.",
                    self.label, name, file_name);
    if (!is_there || !is_numbered)
      return true;
  }
}

static bool inspect_virtual(const inspection *self, hid_t dataset, hid_t creation, storage *found) {
  size_t mappings = 0;
  if (self->depth == MAX_VIRTUAL_DEPTH)
    return refuse(self->context, "%s is a virtual dataset that is its own source. Write its data out.",
                  self->label);
  if (H5Pget_virtual_count(creation, &mappings) < 0)
    return refuse_damaged(self->context, self->label);
  bool ok = allow_open_files(self, mappings);
  found->unwritten = found->elements;
  for (size_t i = 0; ok && i < mappings; i++)
    ok = inspect_mapping(self, dataset, creation, i, found);
  return ok;
}

/* Every file that holds some of the input's numbers passes through here. */
static bool note_holder(const inspection *self, const char *path) {
  reading *context = self->context;
  struct stat about;
  if (strcmp(path, context->file) == 0 || stat(path, &about) != 0)
    return true;
  if (context->holders && !watch_add(context->holders, path, &about))
    return refuse(context, "%s keeps its data in %s, which cannot be read: %s.", self->label, path,
                  strerror(errno));
  if (self->stamps)
    context->stamp = stamp_with(context->stamp, &about);
  return !context->output || !is_same_file(path, context->output) ||
         refuse(context, "%s keeps its data in %s, which is never written to. Give -o another name.",
                self->label, context->output);
}

/* HDF5 looks in one place for all of a dataset's raw files, so the first with a relative name chooses it:
 * beside the dataset's file if it is there, else the current folder. */
static void locate_raw_file(storage *whole, hid_t dataset, const char *name, char path[PATH_MAX]) {
  char plain[PATH_MAX];
  source_raw_path(dataset, name, true, path);
  source_raw_path(dataset, name, false, plain);
  if (!whole->has_raw_folder && !is_same_file(path, plain)) {
    whole->has_raw_folder = true;
    whole->needs_origin = access(path, F_OK) == 0;
  }
  if (!whole->needs_origin)
    memcpy(path, plain, PATH_MAX);
}

bool storage_check_as_opened(reading *context, const char *label, const storage *found) {
  return !found->needs_origin ||
         refuse(context, "%s keeps its data in a raw file. Set HDF5_EXTFILE_PREFIX to that file's folder.",
                label);
}

static bool inspect_raw_files(const inspection *self, hid_t dataset, hid_t creation) {
  double wanted = (double)H5Dget_storage_size(dataset);
  for (int i = 0; wanted > 0 && i < H5Pget_external_count(creation); i++) {
    char name[PATH_MAX] = "", path[PATH_MAX];
    off_t offset = 0;
    hsize_t size = 0;
    (void)H5Pget_external(creation, (unsigned)i, sizeof name - 1, name, &offset, &size);
    locate_raw_file(self->whole, dataset, name, path);
    double share = fmin(wanted, (double)size);
    struct stat status;
    if (stat(path, &status) != 0 || (double)(status.st_size - offset) < share)
      return refuse(
          self->context,
          "%s keeps its data in the file %s, which is missing or cut short. Put it beside this one, "
          "or where HDF5_EXTFILE_PREFIX says if that is set.",
          self->label, name);
    if (!note_holder(self, path))
      return false;
    wanted -= share;
  }
  /* HDF5 opens the sources of a virtual dataset itself, and gives them no prefix. */
  return self->depth == 0 || storage_check_as_opened(self->context, self->label, self->whole);
}

static bool inspect(const inspection *self, hid_t dataset, storage *found) {
  reading *context = self->context;
  char holder[PATH_MAX];
  if (H5Fget_name(dataset, holder, sizeof holder) >= 0 && !note_holder(self, holder))
    return false;
  hid_t creation = H5Dget_create_plist(dataset), space = H5Dget_space(dataset);
  hsize_t dims[H5S_MAX_RANK];
  int rank = H5Sget_simple_extent_dims(space, dims, NULL);
  found->elements = H5Sget_simple_extent_type(space) != H5S_NULL;
  for (int axis = 0; axis < rank; axis++)
    found->elements *= (double)dims[axis];
  H5D_layout_t layout = H5Pget_layout(creation);
  bool ok = true;
  if (layout == H5D_LAYOUT_ERROR || rank < 0) {
    ok = refuse_damaged(context, self->label);
  } else if (layout == H5D_VIRTUAL) {
    ok = inspect_virtual(self, dataset, creation, found);
  } else if (layout == H5D_CHUNKED) {
    ok = check_filters(context, self->label, creation);
    inspect_chunks(dataset, creation, space, self->row_axis, found);
  } else if (H5Pget_external_count(creation) > 0) {
    ok = inspect_raw_files(self, dataset, creation);
  } else if (H5Dget_storage_size(dataset) == 0) {
    found->unwritten = found->elements;
  } else if (found->elements > file_bytes(dataset)) {
    ok = refuse(context,
                "%s claims %.0f numbers, more than the file has bytes. The file is damaged or cut short: "
                "copy or write it again.",
                self->label, found->elements);
  }
  hdf5_close(space);
  hdf5_close(creation);
  return ok;
}

bool storage_inspect(reading *context, const char *label, hid_t dataset, int row_axis, storage *found) {
  *found = (storage){0};
  return inspect(&(inspection){context, label, row_axis, 0, true, found}, dataset, found);
}

void storage_release(storage *found) {
  while (found->source_count > 0)
    hdf5_close(found->sources[--found->source_count]);
  free(found->sources);
  found->sources = NULL;
}

bool storage_check_written(reading *context, const char *label, const storage *found) {
  if (found->band_chunks > 1 && found->band_chunks * found->chunk_bytes > max_cache_bytes &&
      found->unwritten == 0)
    reading_warn(context,
                 "the chunks of %s cut across so many pairs that reading will be slow. Give it chunks of "
                 "whole polynomials, or none: h5repack -l CONTI",
                 label);
  if (found->unwritten == 0)
    return true;
  double share = 100 * found->unwritten / found->elements;
  bool mostly = 2 * found->unwritten > found->elements;
  context->unwritten += mostly ? found->unwritten : 0;
  if (context->unwritten > tolerated_unwritten)
    return refuse(context,
                  "%s claims %.0f entries, but %.4g%% of them were never written. Let its writer finish, or "
                  "resize it to what it holds.",
                  label, found->elements, share);
  reading_warn(context, "%.3g%% of %s was never written, and is read as its fill value (normally 0)", share,
               label);
  return true;
}

bool storage_reopen(reading *context, const char *label, hid_t group, const char *name, const storage *found,
                    hid_t *dataset) {
  if (found->chunk_bytes == 0 && !found->needs_origin)
    return true;
  hid_t settings = H5Pcreate(H5P_DATASET_ACCESS);
  if (found->needs_origin)
    (void)H5Pset_efile_prefix(settings, "${ORIGIN}");
  /* One chunk is inflated whole in any case, so keeping it costs nothing more. */
  double bytes = fmax(found->chunk_bytes, fmin(found->band_chunks * found->chunk_bytes, max_cache_bytes));
  /* Chunks that share a slot evict each other. Their hashes differ by powers of two, so the count is odd. */
  size_t slots = 16 * (size_t)fmin(found->band_chunks, 1 << 16) + 1;
  (void)H5Pset_chunk_cache(settings, slots, (size_t)bytes, 0);
  hdf5_close(*dataset);
  *dataset = H5Dopen2(group, name, settings);
  hdf5_close(settings);
  return *dataset >= 0 || refuse_damaged(context, label);
}

bool storage_reopen_table(reading *context, const char *label, hid_t group, const char *name,
                          hid_t *dataset) {
  hid_t creation = H5Dget_create_plist(*dataset), type = H5Dget_type(*dataset);
  hsize_t chunk = 0;
  storage found = {0};
  if (H5Pget_layout(creation) == H5D_CHUNKED && H5Pget_chunk(creation, 1, &chunk) == 1) {
    found.chunk_bytes = (double)chunk * (double)H5Tget_size(type);
    found.band_chunks = fmax(2, fmin(table_cache_bytes / found.chunk_bytes, 1 << 12));
  }
  hdf5_close(type);
  hdf5_close(creation);
  return storage_reopen(context, label, group, name, &found, dataset);
}
