/* Casts rays at a torus, and is right at the silhouette, where a ray only touches the surface and the
 * quartic has a double root.
 *
 * It draws the torus edge-on, with 'o' where a ray is tangent, and checks every ray against the known
 * outline. The scene is made of short binary fractions, so the coefficients below are computed exactly.
 * Where they are rounded, the answer is exact for the rounded quartic: see docs/doubles.md. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "sturm.h"

typedef struct {
    double x, y, z;
} vector;

/* A tube around a circle in the plane z = 0. */
static const double RING = 2, TUBE = 0.625;

static double dot(vector a, vector b) { return a.x * b.x + a.y * b.y + a.z * b.z; }

/* The first t > 0 at which origin + t * direction is on the torus. Returns its multiplicity: 0 for a miss,
 * 1 for a crossing, more for a tangent. */
static uint32_t intersect(vector origin, vector direction, double *t) {
    /* The surface is (|p|^2 - RING^2 - TUBE^2)^2 = 4 RING^2 (TUBE^2 - p.z^2). */
    double a = dot(direction, direction), b = 2 * dot(origin, direction);
    double c = dot(origin, origin) - RING * RING - TUBE * TUBE, k = 4 * RING * RING;
    double quartic[] = {
        c * c + k * (origin.z * origin.z - TUBE * TUBE),
        2 * b * c + 2 * k * origin.z * direction.z,
        b * b + 2 * a * c + k * direction.z * direction.z,
        2 * a * b,
        a * a,
    };
    uint32_t multiplicity;
    sturm_status status = sturm_first_root_f64(NULL, quartic, 5, 0, INFINITY, STURM_OPEN_LO, t, &multiplicity);
    if (status != STURM_OK) {
        fprintf(stderr, "the ray is not finite (status %d)\n", (int)status);
        exit(1);
    }
    return multiplicity;
}

/* What the ray along y through (x, z) meets. */
static char cast(double x, double z) {
    vector origin = {x, -4, z}, direction = {0, 1, 0};
    double t;
    uint32_t multiplicity = intersect(origin, direction, &t);
    return multiplicity == 0 ? ' ' : multiplicity == 1 ? '#' : 'o';
}

/* Seen edge-on, the torus covers the points within TUBE of the segment from -RING to RING. */
static char outline(double x, double z) {
    double beyond = fmax(fabs(x) - RING, 0), excess = beyond * beyond + z * z - TUBE * TUBE;
    return excess > 0 ? ' ' : excess < 0 ? '#' : 'o';
}

int main(void) {
    const double pixel = 1.0 / 8, hair = 1.0 / 1024;
    int wrong = 0;
    for (int row = 6; row >= -6; row--) {
        for (int column = -22; column <= 22; column++) {
            double x = column * pixel, z = row * pixel;
            putchar(cast(x, z));
            for (int side = -1; side <= 1; side++) {
                wrong += cast(x + side * hair, z + side * hair) != outline(x + side * hair, z + side * hair);
            }
        }
        putchar('\n');
    }
    printf("%d rays disagree with the outline\n", wrong);
    return wrong != 0;
}
