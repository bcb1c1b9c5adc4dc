#include "storage.h"

#include "file_kind.h"
#include "hdf5_base.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>

/* Virtual datasets may be made of virtual datasets; deeper than this, they are made of themselves. */
enum { MAX_VIRTUAL_DEPTH = 8 };

/* This many unwritten numbers are solved, as zeros, in about a second. */
static const double tolerated_unwritten = 1 << 24;

/* F, G and their imaginary parts may each take this, and still leave room under 2 GB. */
static const double max_cache_bytes = 384 << 20;

static bool inspect(reading *context, const char *label, hid_t dataset, int row_axis, int depth,
                    storage *found);

static bool check_filters(reading *context, const char *label, hid_t creation) {
  for (int i = 0; i < H5Pget_nfilters(creation); i++) {
    char name[80] = "";
    H5Z_filter_t filter = H5Pget_filter2(creation, (unsigned)i, NULL, NULL, NULL, sizeof name, name, NULL);
    if (H5Zfilter_avail(filter) <= 0)
      return refuse(
          context,
          "%s is compressed with the filter \"%s\" (number %d), which this HDF5 library lacks. Write it "
          "with gzip (in h5py, compression=\"gzip\"), or set HDF5_PLUGIN_PATH to the filter's folder.",
          label, name[0] ? name : "unnamed", filter);
  }
  return true;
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

/* `name` as seen from the folder of the file that holds `object`. */
static void beside(hid_t object, const char *name, char path[PATH_MAX]) {
  char holder[PATH_MAX] = "";
  (void)H5Fget_name(object, holder, sizeof holder);
  const char *slash = strrchr(holder, '/');
  int folder = slash && name[0] != '/' ? (int)(slash - holder) + 1 : 0;
  if (snprintf(path, PATH_MAX, "%.*s%s", folder, holder, name) >= PATH_MAX)
    path[0] = '\0';
}

/* Looks where HDF5 will: by the full name, under HDF5_VDS_PREFIX, beside the virtual dataset, and here. */
static hid_t open_source_file(hid_t dataset, const char *name) {
  if (strcmp(name, ".") == 0)
    return H5Iget_file_id(dataset);
  const char *relative = name[0] == '/' ? strrchr(name, '/') + 1 : name;
  const char *prefix = getenv("HDF5_VDS_PREFIX");
  char prefixed[2 * PATH_MAX] = "", near[PATH_MAX];
  if (prefix)
    (void)snprintf(prefixed, sizeof prefixed, "%s/%s", prefix, relative);
  beside(dataset, relative, near);
  const char *candidates[] = {name[0] == '/' ? name : "", prefixed, near, relative};
  hid_t access = hdf5_file_access(), file = H5I_INVALID_HID;
  for (size_t i = 0; file < 0 && i < sizeof candidates / sizeof *candidates; i++)
    if (candidates[i][0])
      file = H5Fopen(candidates[i], H5F_ACC_RDONLY, access);
  hdf5_close(access);
  return file;
}

/* HDF5 keeps every source open, and reads zeros from those that it cannot open. */
static bool allow_open_files(size_t sources) {
  /* F and G may have sources of their own, and MPI needs some descriptors too. */
  rlim_t needed = 2 * (rlim_t)sources + 200;
  struct rlimit limit;
  if (getrlimit(RLIMIT_NOFILE, &limit) != 0 || limit.rlim_cur >= needed)
    return true;
  limit.rlim_cur = needed;
  return setrlimit(RLIMIT_NOFILE, &limit) == 0;
}

/* Adds what one mapping of a virtual dataset supplies. */
static bool inspect_source(reading *context, const char *label, hid_t dataset, hid_t creation, size_t mapping,
                           int row_axis, int depth, storage *found) {
  char file_name[PATH_MAX] = "", name[PATH_MAX] = "";
  (void)H5Pget_virtual_filename(creation, mapping, file_name, sizeof file_name);
  (void)H5Pget_virtual_dsetname(creation, mapping, name, sizeof name);
  hid_t selection = H5Pget_virtual_vspace(creation, mapping);
  hssize_t mapped = H5Sget_select_npoints(selection);
  hdf5_close(selection);
  if (strchr(file_name, '%') || strchr(name, '%')) { /* a pattern: the extent ends where its sources do */
    found->unwritten = 0;
    return true;
  }
  hid_t file = open_source_file(dataset, file_name);
  hid_t source = file < 0 ? H5I_INVALID_HID : H5Dopen2(file, name, H5P_DEFAULT);
  storage inner = {0};
  bool ok = source >= 0
                ? inspect(context, label, source, row_axis, depth + 1, &inner)
                : refuse(context,
                         "%s is a virtual dataset whose source, %s in the file %s, is missing or cannot be "
                         "opened. Put that file beside this one.",
                         label, name, file_name);
  hdf5_close(source);
  hdf5_close(file);
  double supplied = fmin(mapped < 0 ? INFINITY : (double)mapped, inner.elements - inner.unwritten);
  found->unwritten = fmax(0, found->unwritten - supplied);
  found->chunk_bytes = fmax(found->chunk_bytes, inner.chunk_bytes);
  found->band_chunks = fmax(found->band_chunks, inner.band_chunks);
  return ok;
}

static bool inspect_virtual(reading *context, const char *label, hid_t dataset, hid_t creation, int row_axis,
                            int depth, storage *found) {
  size_t mappings = 0;
  if (depth == MAX_VIRTUAL_DEPTH)
    return refuse(context, "%s is a virtual dataset that is its own source. Write its data out.", label);
  if (H5Pget_virtual_count(creation, &mappings) < 0)
    return refuse_damaged(context, label);
  if (!allow_open_files(mappings))
    return refuse(context,
                  "%s is a virtual dataset of %zu sources, more than `ulimit -n` lets HDF5 keep open. "
                  "Raise that, or write its data out.",
                  label, mappings);
  found->unwritten = found->elements;
  for (size_t i = 0; i < mappings; i++)
    if (!inspect_source(context, label, dataset, creation, i, row_axis, depth, found))
      return false;
  return true;
}

/* Every file that holds some of the input's numbers passes through here. */
static bool note_holder(reading *context, const char *label, const char *path) {
  struct stat about;
  if (strcmp(path, context->file) == 0 || stat(path, &about) != 0)
    return true;
  context->stamp = stamp_with(context->stamp, &about);
  return !context->output || !is_same_file(path, context->output) ||
         refuse(context, "%s keeps its data in %s, which is never written to. Give -o another name.", label,
                context->output);
}

static bool inspect_raw_files(reading *context, const char *label, hid_t dataset, hid_t creation,
                              storage *found) {
  found->in_raw_files = true;
  double wanted = (double)H5Dget_storage_size(dataset);
  for (int i = 0; wanted > 0 && i < H5Pget_external_count(creation); i++) {
    char name[PATH_MAX] = "", path[PATH_MAX];
    off_t offset = 0;
    hsize_t size = 0;
    (void)H5Pget_external(creation, (unsigned)i, sizeof name - 1, name, &offset, &size);
    beside(dataset, name, path);
    double share = fmin(wanted, (double)size);
    struct stat status;
    if (stat(path, &status) != 0 || (double)(status.st_size - offset) < share)
      return refuse(
          context, "%s keeps its data in the file %s, which is missing or cut short. Put it beside this one.",
          label, name);
    if (!note_holder(context, label, path))
      return false;
    wanted -= share;
  }
  return true;
}

static bool inspect(reading *context, const char *label, hid_t dataset, int row_axis, int depth,
                    storage *found) {
  char holder[PATH_MAX];
  if (H5Fget_name(dataset, holder, sizeof holder) >= 0 && !note_holder(context, label, holder))
    return false;
  hid_t creation = H5Dget_create_plist(dataset), space = H5Dget_space(dataset);
  hsize_t dims[H5S_MAX_RANK];
  int rank = H5Sget_simple_extent_dims(space, dims, NULL);
  *found = (storage){.elements = H5Sget_simple_extent_type(space) != H5S_NULL};
  for (int axis = 0; axis < rank; axis++)
    found->elements *= (double)dims[axis];
  H5D_layout_t layout = H5Pget_layout(creation);
  bool ok = true;
  if (layout == H5D_LAYOUT_ERROR || rank < 0) {
    ok = refuse_damaged(context, label);
  } else if (layout == H5D_VIRTUAL) {
    ok = inspect_virtual(context, label, dataset, creation, row_axis, depth, found);
  } else if (layout == H5D_CHUNKED) {
    ok = check_filters(context, label, creation);
    inspect_chunks(dataset, creation, space, row_axis, found);
  } else if (H5Pget_external_count(creation) > 0) {
    ok = inspect_raw_files(context, label, dataset, creation, found);
  } else if (H5Dget_storage_size(dataset) == 0) {
    found->unwritten = found->elements;
  } else if (found->elements > file_bytes(dataset)) {
    ok = refuse(context,
                "%s claims %.0f numbers, more than the file has bytes. The file is damaged or cut short: "
                "copy or write it again.",
                label, found->elements);
  }
  hdf5_close(space);
  hdf5_close(creation);
  return ok;
}

bool storage_inspect(reading *context, const char *label, hid_t dataset, int row_axis, storage *found) {
  return inspect(context, label, dataset, row_axis, 0, found);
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

hid_t storage_access(const storage *found) {
  if (found->chunk_bytes == 0 && !found->in_raw_files)
    return H5I_INVALID_HID;
  hid_t access = H5Pcreate(H5P_DATASET_ACCESS);
  if (found->in_raw_files) {
    (void)H5Pset_efile_prefix(access, "${ORIGIN}");
    return access;
  }
  /* One chunk is inflated whole in any case, so keeping it costs nothing more. */
  double bytes = fmax(found->chunk_bytes, fmin(found->band_chunks * found->chunk_bytes, max_cache_bytes));
  /* Chunks that share a slot evict each other. Their hashes differ by powers of two, so the count is odd. */
  size_t slots = 16 * (size_t)fmin(found->band_chunks, 1 << 16) + 1;
  (void)H5Pset_chunk_cache(access, slots, (size_t)bytes, 0);
  return access;
}
