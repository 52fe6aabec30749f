/*
 * Times LAPACK's gtsv in a C loop over contiguous systems:   lapack SYSTEMS ROWS REPEATS
 * Prints the median seconds and the largest error. gtsv overwrites its inputs; restoring them is not timed.
 * Compile with -DREAL=double -DGTSV=dgtsv_ or -DREAL=float -DGTSV=sgtsv_.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

void GTSV(int *n, int *columns, REAL *lower, REAL *diagonal, REAL *upper, REAL *rhs, int *leading, int *info);

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

static int compare(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double solution(size_t at) { return 1 + at % 7; }

int main(int count, char **arguments) {
  if (count != 4) return 2;
  int systems = atoi(arguments[1]), rows = atoi(arguments[2]), repeats = atoi(arguments[3]), one = 1, info;
  size_t size = (size_t)systems * rows;
  REAL *lower = malloc(4 * size * sizeof(REAL)), *diagonal = lower + size, *upper = diagonal + size, *rhs = upper + size;
  double *seconds = malloc(repeats * sizeof(double)), error = 0;
  for (int repeat = -1; repeat < repeats; repeat++) {
    for (size_t at = 0; at < size; at++) {
      int row = at % rows;
      lower[at] = -1 + (at % 5) / 8.0;
      diagonal[at] = 4 + (at % 3) / 4.0;
      upper[at] = -1 + (at % 11) / 16.0;
      rhs[at] = diagonal[at] * solution(at) + (row > 0 ? lower[at] * solution(at - 1) : 0) +
                (row < rows - 1 ? upper[at] * solution(at + 1) : 0);
    }
    double start = now();
    for (size_t at = 0; at < size; at += rows)
      GTSV(&rows, &one, lower + at + 1, diagonal + at, upper + at, rhs + at, &rows, &info);
    if (repeat >= 0) seconds[repeat] = now() - start;
  }
  for (size_t at = 0; at < size; at++)
    if (!(fabs(rhs[at] - solution(at)) <= error)) error = isnan(rhs[at]) ? INFINITY : fabs(rhs[at] - solution(at));
  qsort(seconds, repeats, sizeof(double), compare);
  printf("%.9g %.9g\n", seconds[repeats / 2], error);
  return 0;
}
