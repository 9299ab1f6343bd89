package clustering

import (
	"errors"
	"time"

	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/submodular"
)

// Option changes how [Solve] works. [LeastBudget] and [Check] say which they heed.
type Option func(*settings)

type settings struct {
	method    Method
	plan      work.Plan
	start     []int
	connected bool
	strict    bool
	raw       bool
	stats     bool
	minimizer submodular.Minimizer
}

// WithMethod chooses the algorithm. The default is [Auto].
func WithMethod(method Method) Option { return func(s *settings) { s.method = method } }

// WithEffort trades time for a lower cut.
func WithEffort(effort Effort) Option {
	return func(s *settings) { s.plan.Effort = work.Effort(effort) }
}

// WithTimeLimit ends the run after limit, as a deadline on the context does.
// Zero means no limit.
func WithTimeLimit(limit time.Duration) Option { return func(s *settings) { s.plan.TimeLimit = limit } }

// WithCallBudget bounds the values that a run asks of the boundary function, as
// oracle.Count counts them. The search plans to finish within the budget, and
// Solve returns the best answer found in it. Zero means no bound.
//
// Finding any feasible clustering takes at least one call for each element. If the
// calls run out before that, the error matches oracle.ErrCallLimit.
func WithCallBudget(calls int) Option { return func(s *settings) { s.plan.Calls = int64(calls) } }

// WithSeed seeds the random choices. Without a time limit, the same problem and
// seed give the same result on any number of threads.
func WithSeed(seed uint64) Option { return func(s *settings) { s.plan.Seed = seed } }

// WithThreads bounds the goroutines that work at once. Zero means GOMAXPROCS.
// Only a [submodular.Concurrent] function is ever called by two at once.
func WithThreads(threads int) Option { return func(s *settings) { s.plan.Threads = threads } }

// WithStart starts from a clustering, given as any integer label for each
// element. An infeasible one is repaired. The result's cut is at most that of a
// feasible one.
func WithStart(labels []int) Option { return func(s *settings) { s.start = labels } }

// WithProgress has report called as the stage, the cut or the bound changes, by
// one goroutine at a time and never after Solve returns. The run waits for it.
func WithProgress(report func(Progress)) Option {
	return func(s *settings) {
		if s.plan.OnProgress = nil; report != nil {
			s.plan.OnProgress = func(news work.Progress) { report(Progress(news)) }
		}
	}
}

// WithConnected keeps every cluster connected, where Solve would otherwise pack
// unrelated pieces into one. It costs no cut, and needs a [submodular.Structured]
// function or a sum of terms. The members of a Together group count as joined to each other.
func WithConnected() Option { return func(s *settings) { s.connected = true } }

// WithStrict repairs and refines an answer that is over the budget or has a
// [Guarantee], so that the status is never [StatusRelaxed]. The result keeps the
// guarantee only if it still holds.
func WithStrict() Option { return func(s *settings) { s.strict = true } }

// WithRawAnswer returns the clusters as the method gave them, checked and measured.
// Solve does not merge them, nor return a better warm start in their place. Use it to
// compare methods, or for one that keeps a rule of its own.
//
// Nothing is repaired either: an answer that breaks [WithConnected] or [WithStrict]
// is an error, and so is a method that was stopped before it had an answer.
func WithRawAnswer() Option { return func(s *settings) { s.raw = true } }

// WithStats fills in the result's [Stats]. They are left out by default, so that the
// same seed gives equal results. To count calls, Solve wraps the boundary function as
// oracle.Count does: a method finds the same capabilities in it, but another type.
func WithStats() Option { return func(s *settings) { s.stats = true } }

// WithMinimizer replaces the minimiser that decides feasibility. The default is
// maximum flow for a [submodular.Structured] or [submodular.Decomposable] function,
// Separate for a [submodular.Separator], and Fujishige–Wolfe for any other.
func WithMinimizer(minimizer submodular.Minimizer) Option {
	return func(s *settings) { s.minimizer = minimizer }
}

func newSettings(options []Option) (settings, error) {
	s := settings{method: Auto()}
	for _, option := range options {
		if option != nil {
			option(&s)
		}
	}
	if capability.IsNil(s.method) {
		return s, errors.New("the method is nil")
	}
	return s, nil
}
