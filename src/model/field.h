/* The quantities that a snapshot can hold. */
#ifndef MSV_MODEL_FIELD_H
#define MSV_MODEL_FIELD_H

typedef enum {
  FIELD_ETA,
  FIELD_U,
  FIELD_U_Y, /* only in two dimensions */
  FIELD_D,
  FIELD_H, /* from here on they are written on request */
  FIELD_POTENTIAL_VELOCITY,
  FIELD_VERTICAL_VELOCITY,
  FIELD_VERTICAL_ACCELERATION,
  FIELD_CELERITY,
  FIELD_GROUP_VELOCITY,
  FIELD_FROUDE,
  FIELD_ENERGY_DENSITY,
  FIELD_COUNT
} Field;

typedef struct {
  const char *name, *units, *long_name;
} Quantity;

extern const Quantity FIELDS[FIELD_COUNT];

#endif
