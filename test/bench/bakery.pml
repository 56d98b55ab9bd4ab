/* test/fixtures/large/bakery.ts, corrected, for Spin. As with --preempt, each read and each write of a shared
   variable is one step, and the work on local variables goes with it. A local is cleared after its last use. */

#define N 4
#define IS_AHEAD (ticket[j] != 0 && (ticket[j] < mine || (ticket[j] == mine && j < _pid)))
#define NEXT_OTHER (j + 1 + (j + 1 == _pid))

bool choosing[N];
byte ticket[N], inside;

active [N] proctype customer() {
  byte j, max, mine, seen;

  choosing[_pid] = true;
  do
  :: d_step { j < N -> max = (ticket[j] > max -> ticket[j] : max); j++ }
  :: d_step { j == N -> mine = max + 1; ticket[_pid] = mine; max = 0; j = (_pid == 0) }; break
  od;
  choosing[_pid] = false;

next:
  do
  :: choosing[j]
  :: !choosing[j] -> break
  od;
  do
  :: IS_AHEAD
  :: d_step { !IS_AHEAD && NEXT_OTHER < N -> j = NEXT_OTHER }; goto next
  :: d_step { !IS_AHEAD && NEXT_OTHER == N -> j = 0; mine = 0 }; break
  od;

  seen = inside;
  d_step { inside = seen + 1; assert(seen == 0); seen = 0 };
  seen = inside;
  d_step { inside = seen - 1; seen = 0 };
  ticket[_pid] = 0
}
