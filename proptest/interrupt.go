package proptest

import (
	"context"
	"fmt"
	"sync"
	"time"
)

// workload is one call of a solver that ran to its end, and can be made again.
type workload struct {
	watcher *watcher
	calls   int64
	took    time.Duration
	// repeat makes the call under a context that ends, and judges what comes of it.
	repeat func(context.Context) error
}

// busiest remembers the workloads of a suite that made the most calls and took the most time.
type busiest struct {
	mu              sync.Mutex
	byCalls, byTime workload
}

// measured calls solve in time, and offers the call to b. judge is for an answer that was cut short.
func measured[Answer any](
	b *busiest, w *watcher, limit time.Duration, solve func(context.Context) (Answer, error), judge func(Answer) error,
) (Answer, error) {
	before, began := w.calls.Load(), time.Now()
	answer, err := inTime(limit, solve)
	if err != nil {
		return answer, err
	}
	load := workload{w, w.calls.Load() - before, time.Since(began), func(ctx context.Context) error {
		return whenCancelled(ctx, solve, judge)
	}}
	b.mu.Lock()
	defer b.mu.Unlock()
	if load.calls > b.byCalls.calls {
		b.byCalls = load
	}
	if load.took > b.byTime.took {
		b.byTime = load
	}
	return answer, nil
}

// interruptAt is the share of a workload after which its context is cancelled.
const interruptAt = 1.0 / 8

// interrupt repeats the busiest workloads and cancels them in mid-run. A solver fails if it goes
// on to do most of what was left, unless that is too little to matter.
func (b *busiest) interrupt() error {
	b.mu.Lock()
	defer b.mu.Unlock()
	if err := b.byCalls.interruptByCalls(); err != nil {
		return err
	}
	return b.byTime.interruptByTime()
}

const heedTheContext = "It should look at its context as it works, and not only on entry"

func (w workload) interruptByCalls() error {
	const anyhow, perElement, most = 1000, 16, 0.75
	if w.watcher == nil {
		return nil
	}
	n, early := w.watcher.Len(), int64(interruptAt*float64(w.calls))
	allowed := max(int64(anyhow+perElement*n), int64(most*float64(w.calls-early)))
	if w.calls-early <= allowed {
		return nil
	}
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	cancelledAt := w.watcher.alarmAfter(early, cancel)
	if err := w.repeat(ctx); err != nil {
		return fmt.Errorf("on %d elements, cancelled after %d calls of the function: %w", n, early, err)
	}
	if late := w.watcher.calls.Load() - cancelledAt; late > allowed {
		return fmt.Errorf("on %d elements, the solver was cancelled after %d of its %d calls of the function, and made %d more. %s",
			n, early, w.calls, late, heedTheContext)
	}
	return nil
}

// interruptByTime is for a solver that works on the function's structure, and makes no calls.
// It gives several tries, since any one may be held up by a busy machine.
func (w workload) interruptByTime() error {
	const shortest, tries = 100 * time.Millisecond, 3
	if w.took < shortest {
		return nil
	}
	early, late := time.Duration(interruptAt*float64(w.took)), time.Duration(0)
	for range tries {
		ctx, cancel := context.WithCancel(context.Background())
		cancelledAt := make(chan time.Time, 1)
		timer := time.AfterFunc(early, func() {
			cancel()
			cancelledAt <- time.Now()
		})
		err := w.repeat(ctx)
		ended := time.Now()
		if late = 0; !timer.Stop() {
			late = ended.Sub(<-cancelledAt)
		}
		cancel()
		if err != nil {
			return fmt.Errorf("on %d elements, cancelled after %v: %w", w.watcher.Len(), early, err)
		}
		if late < 2*w.took/3 {
			return nil
		}
	}
	return fmt.Errorf("on %d elements, the solver was cancelled after %v of its %v, and went on for %v. %s",
		w.watcher.Len(), early.Round(time.Millisecond), w.took.Round(time.Millisecond), late.Round(time.Millisecond), heedTheContext)
}
