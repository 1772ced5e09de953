/* Finds out whether the sectors that look damaged have any bearing on a boot. Sound disks have empty sectors
 * too, in buffers that the program fills before it uses them. So a second machine boots copies of the disks
 * that hold noise in those places, and the two are compared at the same cycle. */
#ifndef SIM_OBSERVE_REPLAY_H
#define SIM_OBSERVE_REPLAY_H

#include "observe/course.h"

/* The course must be traced, and have been followed from power-on. `uses_brk` says that it met a BRK,
 * which is then no sure sign of a crash. No disk of its machine is changed. */
a2sim_bearing a2sim_find_bearing(const a2sim_course *course, bool uses_brk);

#endif
