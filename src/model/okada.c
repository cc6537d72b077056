/* Names and equation numbers are Okada's; y and d are his y-tilde and d-tilde. */
#include "model/okada.h"

#include "model/sphere.h"

static const double ELASTIC = 0.5;   /* mu / (lambda + mu) */
static const double VERTICAL = 1e-7; /* a cosine under which dividing by it loses too much */
static const double SCARP = 1e-4;    /* a scarp's half-width, over the fault's width */

Dislocation dislocation(double length, double width, double top, double dip, double rake,
                        double slip) {
  double cosine = cos(radians(dip));
  return (Dislocation){.length = length,
                       .width = width,
                       .top = top,
                       .sin_dip = sin(radians(dip)),
                       .cos_dip = cosine < VERTICAL ? 0 : cosine,
                       .strike_slip = slip * cos(radians(rake)),
                       .dip_slip = slip * sin(radians(rake))};
}

typedef struct {
  double xi, eta, q, y, d;
  double r, r_xi, r_eta, r_d; /* R, R + xi, R + eta and R + d */
} Corner;

/* R + a, where R^2 = a^2 + others, without cancellation. */
static double r_plus(double r, double a, double others) {
  return a >= 0 ? r + a : others / (r - a);
}

static Corner corner_at(const Dislocation *fault, double xi, double y, double d, double q) {
  double eta = y * fault->cos_dip + d * fault->sin_dip, r = sqrt(xi * xi + y * y + d * d);
  return (Corner){
      xi, eta, q, y, d, r, r_plus(r, xi, y * y + d * d), r_plus(r, eta, xi * xi + q * q), r + d};
}

/* (25), (26), (28) and (29). The arctangents' jumps at q = 0 and xi = 0 cancel between corners. */
static double corner_value(const Dislocation *fault, const Corner *k) {
  double s = fault->sin_dip, c = fault->cos_dip, x = sqrt(k->xi * k->xi + k->q * k->q);
  double i4 = c == 0 ? -k->q / k->r_d : (log(k->r_d) - s * log(k->r_eta)) / c;
  double i5_cos =
      c == 0 || k->xi == 0
          ? 0
          : 2 * atan((k->eta * (x + k->q * c) + x * (k->r + x) * s) / (k->xi * (k->r + x) * c));
  double angle = k->q == 0 ? 0 : atan(k->xi * k->eta / (k->q * k->r));
  double strike = k->q * (k->d / k->r + s) / k->r_eta + ELASTIC * i4 * s;
  double dip = k->d * k->q / (k->r * k->r_xi) + s * (angle - ELASTIC * i5_cos);
  return fault->strike_slip * strike + fault->dip_slip * dip;
}

/* (37), (38), (40) and (41). */
static void corner_tilts(const Dislocation *fault, const Corner *k, double *by_x, double *by_y) {
  double s = fault->sin_dip, c = fault->cos_dip, xi = k->xi, q = k->q, y = k->y, d = k->d;
  double over_r = 1 / k->r, q_r3 = q * over_r * over_r * over_r;
  double of_xi = over_r / k->r_xi, of_eta = over_r / k->r_eta, of_d = over_r / k->r_d;
  double a_xi = (k->r + k->r_xi) * of_xi * of_xi * over_r;
  double a_eta = (k->r + k->r_eta) * of_eta * of_eta * over_r;
  double k1 = ELASTIC * xi * (c == 0 ? q * of_d / k->r_d : (of_d - s * of_eta) / c);
  double k3 = ELASTIC * (c == 0 ? (xi * xi * of_d - 1) / k->r_d : (q * of_eta - y * of_d) / c);
  double k2 = ELASTIC * (q * c * of_eta - s * over_r) - k3;
  *by_x = fault->strike_slip * (-xi * q * q * a_eta * c + (xi * q_r3 - k1) * s) +
          fault->dip_slip * (d * q_r3 + q * s * of_eta + k3 * s * c);
  *by_y = fault->strike_slip *
              (d * q_r3 * c + (xi * xi * q * a_eta * c - s * over_r + y * q_r3 - k2) * s) +
          fault->dip_slip * (y * d * q * a_xi - (2 * d * of_xi + xi * s * of_eta) * s + k1 * s * c);
}

/* (24): the corners in turn, with alternating signs. */
static Rise sum_corners(const Dislocation *fault, double x, double y, bool with_slopes) {
  double q = y * fault->sin_dip - fault->top * fault->cos_dip;
  Rise sum = {0};
  for (int lower = 0; lower <= 1; lower++) {
    for (int behind = 0; behind <= 1; behind++) {
      double down = lower * fault->width, weight = (lower == behind ? 1 : -1) / (2 * M_PI);
      Corner corner = corner_at(fault, x + (behind - 0.5) * fault->length,
                                y + down * fault->cos_dip, fault->top + down * fault->sin_dip, q);
      double by_x = 0, by_y = 0;
      if (with_slopes) corner_tilts(fault, &corner, &by_x, &by_y);
      sum.value -= weight * corner_value(fault, &corner);
      sum.by_x += weight * by_x;
      sum.by_y += weight * by_y;
    }
  }
  return sum;
}

Rise okada_rise(const Dislocation *fault, double x, double y, bool with_slopes) {
  double scarp = SCARP * fault->width;
  if (fabs(y) >= scarp || fault->top >= scarp) return sum_corners(fault, x, y, with_slopes);
  Rise left = sum_corners(fault, x, scarp, with_slopes);
  Rise right = sum_corners(fault, x, -scarp, with_slopes);
  return (Rise){(left.value + right.value) / 2, (left.by_x + right.by_x) / 2,
                (left.by_y + right.by_y) / 2};
}

double dislocation_distance(const Dislocation *fault, double x, double y) {
  double down = fmin(fmax(-y * fault->cos_dip - fault->top * fault->sin_dip, 0), fault->width);
  double beyond = fmax(fabs(x) - fault->length / 2, 0);
  return hypot(beyond, hypot(y + down * fault->cos_dip, fault->top + down * fault->sin_dip));
}
