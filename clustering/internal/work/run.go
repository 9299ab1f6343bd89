package work

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// Run is one call of a solver. Its Plan is what the stages are given.
type Run struct {
	Plan
	began   time.Time
	ctx     context.Context
	cancel  context.CancelFunc
	hurried atomic.Bool
	// floor is what no objective is below.
	floor float64

	// mu guards the user's callback, and the news that it last had.
	mu       sync.Mutex
	callback func(Progress)
	latest   Progress
}

// runKey finds the Run in its context.
type runKey struct{}

// Start validates the user's plan, and returns the context that its time limit
// ends. The run passes progress on one call at a time, with a cut that never rises
// and a bound that never falls. The caller must Close it.
func Start(ctx context.Context, plan Plan) (context.Context, *Run, error) {
	switch {
	case plan.Effort < Default || plan.Effort > Best:
		return nil, nil, fmt.Errorf("effort %d is none of EffortDefault, EffortFast and EffortBest", plan.Effort)
	case plan.TimeLimit < 0:
		return nil, nil, fmt.Errorf("the time limit is %v: it must not be negative", plan.TimeLimit)
	case plan.Calls < 0:
		return nil, nil, fmt.Errorf("the budget of calls is %d: it must not be negative", plan.Calls)
	case plan.Threads < 0:
		return nil, nil, fmt.Errorf("the number of threads is %d: it must not be negative", plan.Threads)
	case plan.Threads == 0:
		plan.Threads = runtime.GOMAXPROCS(0)
	}
	r := &Run{Plan: plan, began: time.Now(), callback: plan.OnProgress, latest: Progress{Cut: math.Inf(1)}}
	r.OnProgress = r.hear
	r.ctx, r.cancel = context.WithValue(ctx, runKey{}, r), func() {}
	if plan.TimeLimit > 0 {
		r.ctx, r.cancel = context.WithTimeout(r.ctx, plan.TimeLimit)
	}
	return r.ctx, r, nil
}

// Close ends the run, and silences any goroutine that a method left behind.
func (r *Run) Close() {
	r.cancel()
	r.mu.Lock()
	defer r.mu.Unlock()
	r.callback = nil
}

// AllowNegative says that the objective is a goal, of which nothing is known yet. It must come before any news.
func (r *Run) AllowNegative() { r.floor, r.latest.LowerBound = math.Inf(-1), math.Inf(-1) }

// Elapsed returns the time since the run began.
func (r *Run) Elapsed() time.Duration { return time.Since(r.began) }

// Stopped reports whether the context has ended, or any step was cut short by its
// share of the time or by a limit on calls.
func (r *Run) Stopped() bool { return r.hurried.Load() || r.ctx.Err() != nil }

// hear takes a stage's news, in which a zero means no change.
func (r *Run) hear(news Progress) {
	if news.Cut == 0 || !(news.Cut > r.floor) {
		news.Cut = math.Inf(1)
	}
	r.Announce(news)
}

// Announce is Report for a cut that may really be zero.
func (r *Run) Announce(news Progress) {
	r.mu.Lock()
	defer r.mu.Unlock()
	next := r.latest
	if news.Stage != "" {
		next.Stage = news.Stage
	}
	next.Cut = min(next.Cut, news.Cut)
	if news.LowerBound != 0 && news.LowerBound > next.LowerBound {
		next.LowerBound = min(news.LowerBound, next.Cut)
	}
	if r.callback != nil && next != r.latest {
		r.latest = next
		r.callback(next)
	}
}
