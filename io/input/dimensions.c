#include "dimensions.h"

#include "hdf5_base.h"

#include <ctype.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

/* Reads an attribute of one variable-length item an axis. The caller frees each with H5free_memory(). */
static bool read_per_axis(hid_t dataset, const char *name, H5T_class_t class, void *items) {
  if (H5Aexists(dataset, name) <= 0)
    return false;
  hid_t attribute = H5Aopen(dataset, name, H5P_DEFAULT);
  hid_t space = H5Aget_space(attribute), stored = H5Aget_type(attribute);
  hid_t type = class == H5T_VLEN ? H5Tvlen_create(H5T_STD_REF_OBJ) : H5Tcopy(stored);
  const int rank = hdf5_rank(dataset);
  bool ok = rank <= NAMED_AXES && H5Sget_simple_extent_npoints(space) == rank &&
            (class == H5T_VLEN || H5Tis_variable_str(stored) > 0) && H5Aread(attribute, type, items) >= 0;
  hdf5_close(type);
  hdf5_close(stored);
  hdf5_close(space);
  hdf5_close(attribute);
  return ok;
}

/* Refers to the dataset that stands for a dimension, which HDF5 calls its scale. */
static bool scale_of(hid_t dataset, int axis, hobj_ref_t *scale) {
  hvl_t scales[NAMED_AXES] = {0};
  const bool found = read_per_axis(dataset, "DIMENSION_LIST", H5T_VLEN, scales) && scales[axis].len > 0;
  if (found)
    memcpy(scale, scales[axis].p, sizeof *scale);
  for (int i = 0; i < NAMED_AXES; i++)
    (void)H5free_memory(scales[i].p);
  return found;
}

typedef struct {
  hobj_ref_t scale;
  char *name;
} scale_search;

static herr_t stop_at_scale(hid_t group, const char *name, const H5L_info_t *link, void *data) {
  const scale_search *self = data;
  hobj_ref_t reference = 0;
  if (link->type != H5L_TYPE_HARD || H5Rcreate(&reference, group, name, H5R_OBJECT, H5I_INVALID_HID) < 0 ||
      reference != self->scale)
    return 0;
  (void)snprintf(self->name, DIMENSION_NAME_SIZE, "%s", name);
  return 1;
}

/* HDF5 names what a reference leads to by searching the whole file. netCDF has it in the dataset's group or
 * in one above, among the first that were made there. */
static bool find_above(hid_t dataset, scale_search *wanted) {
  char path[PATH_MAX] = "";
  (void)H5Iget_name(dataset, path, sizeof path);
  for (char *slash = NULL; (slash = strrchr(path, '/'));) {
    *slash = '\0';
    const char *group = path[0] ? path : "/";
    herr_t found = H5Literate_by_name(dataset, group, H5_INDEX_CRT_ORDER, H5_ITER_NATIVE, NULL, stop_at_scale,
                                      wanted, H5P_DEFAULT);
    if (found < 0) /* the order was not recorded */
      found = H5Literate_by_name(dataset, group, H5_INDEX_NAME, H5_ITER_NATIVE, NULL, stop_at_scale, wanted,
                                 H5P_DEFAULT);
    if (found > 0)
      return true;
  }
  return false;
}

static void name_after_scale(hid_t dataset, int axis, char name[DIMENSION_NAME_SIZE]) {
  scale_search wanted = {.name = name};
  char path[PATH_MAX] = "";
  if (scale_of(dataset, axis, &wanted.scale) && !find_above(dataset, &wanted) &&
      H5Rget_name(dataset, H5R_OBJECT, &wanted.scale, path, sizeof path) > 0 && strrchr(path, '/'))
    (void)snprintf(name, DIMENSION_NAME_SIZE, "%s", strrchr(path, '/') + 1);
}

void dimensions_read(hid_t dataset, int rank, dimension_names *names) {
  char *labels[NAMED_AXES] = {0};
  (void)read_per_axis(dataset, "DIMENSION_LABELS", H5T_STRING, (void *)labels);
  for (int axis = 0; axis < rank && axis < NAMED_AXES; axis++) {
    if (labels[axis] && labels[axis][0])
      (void)snprintf(names->of[axis], DIMENSION_NAME_SIZE, "%s", labels[axis]);
    else
      name_after_scale(dataset, axis, names->of[axis]);
    (void)H5free_memory(labels[axis]);
  }
}

const char *dimension_name(const dimension_names *names, int axis) {
  return axis >= 0 && axis < NAMED_AXES ? names->of[axis] : "";
}

/* Whether `word` stands in `name`, as in "pair", "n_pairs", "npair" and "PairIndex". */
static bool has_word(const char *name, const char *word) {
  for (const char *at = name; (at = strcasestr(at, word)); at++) {
    const char *end = at + strlen(word);
    end += tolower((unsigned char)*end) == 's';
    bool starts = at == name || !isalpha((unsigned char)at[-1]) || (at == name + 1 && *name == 'n') ||
                  (isupper((unsigned char)*at) && islower((unsigned char)at[-1]));
    if (starts && !islower((unsigned char)*end))
      return true;
  }
  return false;
}

static bool has_any_word(const char *name, const char *const *words) {
  while (*words && !has_word(name, *words))
    words++;
  return *words != NULL;
}

static const char *const power_words[] = {"degree", "deg", "power", "exponent", NULL};

dimension_role dimension_role_by_word(const char *name) {
  static const char *const coefficients[] = {"coefficient", "coeff",    "coef", "order",
                                             "term",        "monomial", "tap",  NULL};
  static const char *const problems[] = {"pair", "problem", "batch", "case", "sample", "record", "set", NULL};
  static const char *const polynomials[] = {"polynomial", "poly", NULL};
  static const char *const parts[] = {"complex", "ri", "reim", "re_im", "imag", NULL};
  if (has_any_word(name, coefficients) || has_any_word(name, power_words))
    return ROLE_COEFFICIENT;
  if (has_any_word(name, problems))
    return ROLE_PROBLEM;
  return has_any_word(name, polynomials) ? ROLE_POLYNOMIAL
         : has_any_word(name, parts)     ? ROLE_PART
                                         : ROLE_UNKNOWN;
}

void dimension_roles_add(dimension_roles *roles, const char *name, dimension_role role) {
  if (!name[0] || roles->count == sizeof roles->known / sizeof *roles->known)
    return;
  (void)snprintf(roles->known[roles->count].name, DIMENSION_NAME_SIZE, "%s", name);
  roles->known[roles->count++].role = role;
}

static dimension_role role_of(const dimension_roles *roles, const char *name) {
  for (size_t i = 0; i < roles->count; i++)
    if (strcmp(roles->known[i].name, name) == 0)
      return roles->known[i].role;
  return roles->trusts_words ? dimension_role_by_word(name) : ROLE_UNKNOWN;
}

/* Moves to the end the one axis that is likeliest to have `role`. False if several are as likely. */
static bool move_last(const dimension_roles *roles, const dimension_names *names, int *axes, int count,
                      dimension_role role) {
  int best = 0, best_score = -1, ties = 0;
  for (int i = 0; i < count; i++) {
    dimension_role found = role_of(roles, dimension_name(names, axes[i]));
    int score = found == role ? 2 : found == ROLE_UNKNOWN || found == ROLE_PART ? 1 : 0;
    ties = score > best_score ? 0 : ties + (score == best_score);
    if (score >= best_score) {
      best = i;
      best_score = score;
    }
  }
  const int moved = axes[best];
  for (int i = best; i + 1 < count; i++)
    axes[i] = axes[i + 1];
  axes[count - 1] = moved;
  return ties == 0;
}

bool dimensions_sort(const dimension_roles *roles, const dimension_names *names, int *axes, int count) {
  const bool has_coefficients = move_last(roles, names, axes, count, ROLE_COEFFICIENT);
  return (count == 2 || move_last(roles, names, axes, 2, ROLE_POLYNOMIAL)) && has_coefficients;
}

int dimension_power_trend(hid_t dataset, int axis, const char *name) {
  hobj_ref_t reference = 0;
  if (!has_any_word(name, power_words) || !scale_of(dataset, axis, &reference))
    return 0;
  hid_t scale = H5Rdereference2(dataset, H5P_DEFAULT, H5R_OBJECT, &reference);
  double powers[2] = {0};
  bool known = scale >= 0 && hdf5_rank(scale) == 1 &&
               hdf5_read_box(scale, H5T_NATIVE_DOUBLE, 1, &(hsize_t){0}, &(hsize_t){2}, H5P_DEFAULT, powers);
  hdf5_close(scale);
  return known ? (powers[1] > powers[0]) - (powers[1] < powers[0]) : 0;
}
