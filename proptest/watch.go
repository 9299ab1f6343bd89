package proptest

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync/atomic"
	"time"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/wrap"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// watcher sees whether a solver treats a function as the interface allows.
type watcher struct {
	wrap.Forward
	serial bool
	// maxCalls stops a solver that would never stop. Zero means no limit.
	maxCalls int64
	// calls counts the values asked for, in any way.
	calls, active atomic.Int64
	overlapped    atomic.Bool
	alarm         atomic.Pointer[alarm]
}

// alarm rings once the calls reach a number.
type alarm struct {
	at   int64
	ring func()
}

func watch(f submodular.Function, maxCalls int64) (submodular.Function, *watcher) {
	w := &watcher{Forward: wrap.Forward{Function: f}, serial: !capability.ConcurrentSafe(f), maxCalls: maxCalls}
	return wrap.Like(f, w), w
}

// alarmAfter has ring called after so many more calls, and returns the count at which that is.
func (w *watcher) alarmAfter(calls int64, ring func()) int64 {
	next := &alarm{w.calls.Load() + calls, ring}
	w.alarm.Store(next)
	return next.at
}

var errEndless = errors.New("the solver has not stopped")

func (w *watcher) count(values int) int64 {
	calls := w.calls.Add(int64(values))
	if w.maxCalls > 0 && calls > w.maxCalls {
		panic(fmt.Errorf("%w after %d calls on %d elements", errEndless, w.maxCalls, w.Len()))
	}
	if set := w.alarm.Load(); set != nil && calls >= set.at && w.alarm.CompareAndSwap(set, nil) {
		set.ring()
	}
	return calls
}

func (w *watcher) Eval(s settheory.Set) float64 {
	calls := w.count(1)
	if w.serial {
		if w.active.Add(1) > 1 {
			w.overlapped.Store(true)
		}
		defer w.active.Add(-1)
		// Yielding lets a second goroutine in, even on one core.
		if calls&(calls-1) == 0 {
			runtime.Gosched()
		}
	}
	return w.Forward.Eval(s)
}

func (w *watcher) EvalBatch(sets []settheory.Set, values []float64) {
	w.count(len(sets))
	w.Forward.EvalBatch(sets, values)
}

func (w *watcher) Prefixes(order []int, values []float64) {
	w.count(len(order) + 1)
	w.Forward.Prefixes(order, values)
}

func (w *watcher) NewCursor(start settheory.Set) submodular.Cursor {
	cursor := w.Forward.NewCursor(start)
	if cursor == nil {
		return nil
	}
	watched := watchedCursor{cursor, w}
	if _, grouped := cursor.(submodular.GroupCursor); grouped {
		return watched
	}
	return struct{ submodular.Cursor }{watched}
}

type watchedCursor struct {
	submodular.Cursor
	watcher *watcher
}

func (c watchedCursor) Gain(i int) float64 {
	c.watcher.count(1)
	return c.Cursor.Gain(i)
}

func (c watchedCursor) GroupGain(group []int) float64 {
	c.watcher.count(1)
	return c.Cursor.(submodular.GroupCursor).GroupGain(group)
}

func (w *watcher) misuse() error {
	if w.overlapped.Load() {
		return errors.New("several goroutines called Eval at once, but the function is not ConcurrentSafe")
	}
	return nil
}

// errLate is the failure of a solver that was stopped at its timeout.
var errLate = errors.New("the solver had not finished")

// inTime calls solve with a context that ends at the limit, and fails if it has: a
// solver in an endless loop then shows its instance.
func inTime[Answer any](limit time.Duration, solve func(context.Context) (Answer, error)) (Answer, error) {
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	answer, err := solve(ctx)
	if ctx.Err() != nil {
		return answer, fmt.Errorf("%w after %v", errLate, limit)
	}
	return answer, err
}

// afterCancel is [whenCancelled] for a context that has ended already.
func afterCancel[Answer any](solve func(context.Context) (Answer, error), judge func(Answer) error) error {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	return whenCancelled(ctx, solve, judge)
}

// whenCancelled calls solve with a context that is cancelled sooner or later, and judges its
// answer if it gives one all the same. Its only other choice is the context's error.
func whenCancelled[Answer any](ctx context.Context, solve func(context.Context) (Answer, error), judge func(Answer) error) error {
	switch answer, err := solve(ctx); {
	case err == nil:
		return judge(answer)
	case !errors.Is(err, context.Canceled):
		return fmt.Errorf("with a cancelled context the error does not wrap context.Canceled: %w", err)
	}
	return nil
}

// require stops t at an error.
func require(t TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("%v", err)
	}
}
