#include "hdf5_base.h"

#include "file_kind.h"

#include <stdio.h>
#include <string.h>

static char last_error[512] = "unknown error";

static herr_t keep_innermost(unsigned depth, const H5E_error2_t *error, void *unused) {
  (void)unused;
  if (depth == 0 && error->desc) {
    /* The drivers bury the system's own words in a long list of offsets and pointers. */
    static const char marker[] = "error message = '";
    const char *system = strstr(error->desc, marker);
    const char *text = system ? system + strlen(marker) : error->desc;
    (void)snprintf(last_error, sizeof last_error, "%.*s", (int)strcspn(text, system ? "'" : "\n"), text);
  }
  return 0;
}

static herr_t remember_error(hid_t stack, void *unused) {
  return H5Ewalk2(stack, H5E_WALK_UPWARD, keep_innermost, unused);
}

void hdf5_silence(void) {
  (void)H5dont_atexit(); /* its handler crashes on a file that a full disk kept from closing */
  (void)H5Eset_auto2(H5E_DEFAULT, remember_error, NULL);
}

const char *hdf5_error(void) { return last_error; }

static _Thread_local const char *volatile being_read;
static _Thread_local int reading_depth;

void hdf5_now_reading(const char *path) {
  being_read = path;
  reading_depth++;
}

bool hdf5_end_reading(bool ok) {
  if (--reading_depth == 0)
    being_read = NULL;
  return ok;
}

const char *hdf5_file_being_read(void) { return being_read; }

hid_t hdf5_file_access(void) {
  hdf5_silence();
  hid_t access = H5Pcreate(H5P_FILE_ACCESS);
  (void)H5Pset_file_locking(access, false, true);
  return access;
}

static bool failed_on_lock(void) { return strstr(hdf5_error(), "temporarily unavailable") != NULL; }

static void explain_refusal(const char *path, bool is_held, failure *why) {
  const char *cause = hdf5_error();
  if (strstr(cause, "truncated"))
    failure_set(why, FAILURE_USAGE, "%s is cut short (%s). Copy or write it again, and close it.", path,
                cause);
  else if (failed_on_lock())
    failure_set(why, FAILURE_USAGE, "%s is open for writing in another program. Close it there first.", path);
  else if (is_held)
    failure_set(why, FAILURE_USAGE,
                "%s is open in another program, or its writer did not close it. Close it there, or run "
                "`h5clear -s` on it.",
                path);
  else
    failure_set(
        why, FAILURE_USAGE,
        "%s is an HDF5 file that is damaged, incomplete or too new for HDF5 %d.%d (%s). Copy or write "
        "it again.",
        path, H5_VERS_MAJOR, H5_VERS_MINOR, cause);
}

hid_t hdf5_open_unless_held(const char *path, hid_t access, bool *is_held) {
  hid_t file = H5Fopen(path, H5F_ACC_RDONLY, access);
  if (file < 0 && !failed_on_lock()) {
    hid_t unlocked = hdf5_file_access();
    file = H5Fopen(path, H5F_ACC_RDONLY, unlocked);
    hdf5_close(unlocked);
  }
  *is_held = file < 0 && (failed_on_lock() || strstr(hdf5_error(), "already open for write"));
  return file;
}

hid_t hdf5_open_file(const char *path, failure *why) {
  if (!file_kind_expect_hdf5(path, why))
    return H5I_INVALID_HID;
  /* A lock, where the mount gives one, shows that a writer still has the file and it may be incomplete. */
  hid_t access = hdf5_file_access();
  (void)H5Pset_file_locking(access, true, true);
  bool is_held = false;
  hid_t file = hdf5_open_unless_held(path, access, &is_held);
  if (file < 0)
    explain_refusal(path, is_held, why);
  hdf5_close(access);
  return file;
}

bool hdf5_close(hid_t id) { return id < 0 || H5Idec_ref(id) >= 0; }

bool hdf5_exists(hid_t location, const char *path) {
  return H5Oexists_by_name(location, path, H5P_DEFAULT) > 0;
}

int hdf5_rank(hid_t dataset) {
  hid_t space = H5Dget_space(dataset);
  const int rank = H5Sget_simple_extent_ndims(space);
  hdf5_close(space);
  return rank;
}

bool hdf5_read_box(hid_t dataset, hid_t type, int rank, const hsize_t *start, const hsize_t *size,
                   hid_t transfer, void *buffer) {
  hid_t in_file = H5Dget_space(dataset);
  hid_t in_memory = rank ? H5Screate_simple(rank, size, NULL) : H5Screate(H5S_SCALAR);
  const bool ok = (rank == 0 || H5Sselect_hyperslab(in_file, H5S_SELECT_SET, start, NULL, size, NULL) >= 0) &&
                  H5Dread(dataset, type, in_memory, in_file, transfer, buffer) >= 0;
  hdf5_close(in_file);
  hdf5_close(in_memory);
  return ok;
}

hid_t hdf5_complex_type(const char *real_name, const char *imaginary_name) {
  hid_t type = H5Tcreate(H5T_COMPOUND, 2 * sizeof(double));
  if (H5Tinsert(type, real_name, 0, H5T_NATIVE_DOUBLE) >= 0 &&
      H5Tinsert(type, imaginary_name, sizeof(double), H5T_NATIVE_DOUBLE) >= 0)
    return type;
  hdf5_close(type);
  return H5I_INVALID_HID;
}
