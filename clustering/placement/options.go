package placement

import (
	"time"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/internal/work"
)

// Option changes how [Solve] works.
type Option func(*settings)

type settings struct {
	plan work.Plan
	// Without a method, the run searches by itself.
	method    Method
	hasMethod bool
	stats     bool
	// Tests turn the exact methods off, to reach the rest with small problems.
	noSubsets, noTree bool
}

// WithMethod chooses the algorithm. The default is [Auto].
func WithMethod(method Method) Option {
	return func(s *settings) { s.method, s.hasMethod = method, true }
}

// WithStats fills in the result's Stats, as [clustering.WithStats] does.
func WithStats() Option { return func(s *settings) { s.stats = true } }

// WithEffort trades time for a better placement and a higher bound.
func WithEffort(effort clustering.Effort) Option {
	return func(s *settings) { s.plan.Effort = work.Effort(effort) }
}

// WithTimeLimit ends the run after limit, as a deadline on the context does.
// Zero means no limit.
func WithTimeLimit(limit time.Duration) Option { return func(s *settings) { s.plan.TimeLimit = limit } }

// WithCallBudget bounds the values that a run asks of the boundary function, as
// [clustering.WithCallBudget] does. Zero means no bound.
func WithCallBudget(calls int) Option { return func(s *settings) { s.plan.Calls = int64(calls) } }

// WithSeed seeds the random choices. Without a time limit, the same problem and
// seed give the same result on any number of threads.
func WithSeed(seed uint64) Option { return func(s *settings) { s.plan.Seed = seed } }

// WithThreads bounds the goroutines that work at once. Zero means GOMAXPROCS.
// Only a function that declares itself concurrent is ever called by two at once.
func WithThreads(threads int) Option { return func(s *settings) { s.plan.Threads = threads } }

// WithProgress has report called as the stage, the value or the bound changes, by
// one goroutine at a time and never after Solve returns. The run waits for it.
func WithProgress(report func(Progress)) Option {
	return func(s *settings) {
		if s.plan.OnProgress = nil; report != nil {
			s.plan.OnProgress = func(news work.Progress) { report(Progress{news.Stage, news.Cut, news.LowerBound}) }
		}
	}
}

// Progress is the state of a run.
type Progress struct {
	// Stage names the current step, for people to read.
	Stage string
	// Value is the least objective of a feasible placement so far, or +Inf before the first.
	Value float64
	// LowerBound is the greatest bound proved so far.
	LowerBound float64
}

func newSettings(options []Option) (s settings) {
	for _, option := range options {
		if option != nil {
			option(&s)
		}
	}
	return s
}
