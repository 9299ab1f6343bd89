package multilevel

import (
	"context"
	"slices"
	"sync/atomic"
	"time"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/flat"
)

// search holds a population of solutions and an allowance of work. It runs
// tasks in batches whose make-up never depends on the number of threads.
type search struct {
	ctx     context.Context
	in      *model.Problem
	options work.Plan
	random  *worker
	// population is sorted by rank, and never empty.
	population []solution
	pace

	spent, allowance int64
	// onceFeasible, unless it is 0, is what the allowance goes back to when a solution keeps every limit.
	onceFeasible int64
	// gainedAt is what had been spent at the last gain, or when the stage began.
	gainedAt int64
	// deadline is set when the clock, and not the allowance, ends the search.
	began, deadline time.Time
}

// newSearch returns a search, still without a population, that has a share of the effort's work.
func newSearch(ctx context.Context, in *model.Problem, options work.Plan, share float64) *search {
	if !in.Measures.ConcurrentSafe() {
		options.Threads = 1
	}
	s := &search{ctx: ctx, in: in, options: options, random: newWorker(ctx, options.Seed), began: time.Now()}
	s.allowance = int64(share*Allowance(options.Effort, in)) + 1
	if deadline, limited := ctx.Deadline(); limited && options.Effort == work.Best {
		s.deadline = deadline
		s.allowance = int64(time.Until(deadline).Seconds() * float64(max(options.Threads, 1)) * workPerSecond)
	}
	return s
}

// portion cuts the search down to a share of its work or time, and returns a search for the rest.
func (s *search) portion(share float64) *search {
	rest := *s
	s.allowance = int64(share*float64(s.allowance)) + 1
	rest.allowance -= s.allowance
	if !s.deadline.IsZero() {
		s.deadline = s.began.Add(time.Duration(share * float64(s.deadline.Sub(s.began))))
	}
	return &rest
}

// solved reports whether nothing could beat the best solution.
func (s *search) solved() bool {
	best := s.population[0]
	if s.in.Measures.HasGoal() {
		return best.feasible() && best.cut <= s.in.Measures.LeastGoal
	}
	return best.feasible() && (best.cut == 0 || elastic(s.in))
}

// progress runs from 0 to 1 over the search.
func (s *search) progress() float64 {
	switch {
	case s.ctx.Err() != nil || s.solved():
		return 1
	case s.deadline.IsZero():
		return float64(s.spent) / float64(s.allowance)
	default:
		return float64(time.Since(s.began)) / float64(max(1, s.deadline.Sub(s.began)))
	}
}

// stalled reports that a stage has long gained nothing. Small problems are often solved at once.
func (s *search) stalled() bool {
	return s.options.Effort == work.Default && earlyEnd.runsOn(s.in) && s.spent-s.gainedAt > idleCycles*s.cycleWork
}

// awaitDeadline lets the context's timer catch up with the clock, as callers ask the context why a run ended.
func (s *search) awaitDeadline() {
	if end, _ := s.ctx.Deadline(); !s.deadline.IsZero() && !time.Now().Before(end) {
		<-s.ctx.Done()
	}
}

// parallel runs count tasks, each with a worker of its own.
func (s *search) parallel(count int, task func(w *worker, index int)) {
	seed := s.random.random()
	var spent atomic.Int64
	flat.ForEach(s.options.Threads, count, func(index int) {
		w := newWorker(s.ctx, seed+uint64(index))
		w.threads, w.room = max(1, s.options.Threads/count), (s.allowance-s.spent)/int64(count)
		task(w, index)
		spent.Add(w.work + 200)
	})
	s.spent += spent.Load()
}

// breed runs a batch of tasks and admits their solutions to a population of at most capacity.
func (s *search) breed(count, capacity int, task func(w *worker, index int) solution) {
	children := make([]solution, count)
	s.parallel(count, func(w *worker, i int) {
		children[i] = s.population[0]
		if i == 0 || !w.stopped() {
			children[i] = task(w, i)
		}
	})
	for _, child := range children {
		s.admit(child, capacity)
	}
}

// admit lets a child replace the most similar member that is no better, which
// keeps the population varied.
func (s *search) admit(child solution, capacity int) {
	if slices.ContainsFunc(s.population, func(member solution) bool {
		return member.rank == child.rank && slices.Equal(member.labels, child.labels)
	}) {
		return
	}
	if len(s.population) < capacity {
		s.population = append(s.population, child)
		s.replace(len(s.population)-1, child)
		return
	}
	victim, nearest := -1, 0
	for i, member := range s.population {
		if member.compare(child.rank) < 0 {
			continue
		}
		if victim < 0 && i == len(s.population)-1 {
			victim = i
			break
		}
		s.spent += int64(len(s.in.Adj) + len(s.in.NetPins))
		if d := distance(s.in, member, child); victim < 0 || d <= nearest {
			victim, nearest = i, d
		}
	}
	if victim >= 0 {
		s.replace(victim, child)
	}
}

func (s *search) replace(member int, by solution) {
	if by.compare(s.population[0].rank) < 0 {
		s.gainedAt = s.spent
		if elastic(s.in) && by.broken == 0 {
			s.options.Report(work.Progress{Cut: by.load})
		} else if by.feasible() {
			s.options.Report(work.Progress{Cut: by.cut})
		}
	}
	if s.onceFeasible > 0 && by.feasible() {
		s.allowance, s.onceFeasible = s.onceFeasible, 0
	}
	s.population[member] = by
	slices.SortStableFunc(s.population, func(a, b solution) int { return a.compare(b.rank) })
}

// pick returns the better of two random members.
func (s *search) pick(w *worker) int {
	return min(w.below(len(s.population)), w.below(len(s.population)))
}
