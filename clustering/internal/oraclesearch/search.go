// Package oraclesearch searches for a low-cut clustering of a function that has no
// network: one known only by its values, or by a cursor.
//
// It makes a guide, a network that says which elements interact and how strongly. The
// function's terms give what they can of that, and the remainder is learnt (learn.go,
// bisection.go, neighbours.go). The multilevel search clusters the guide. If the function
// is the guide's cut, that is all. Otherwise the same search anneals regions of a few
// clusters on true gains, wherever the guide may be wrong (polish.go, lane.go).
//
// While there is more to learn, a rough guide and a brief polish come first, so that
// a run which is stopped early has a decent answer.
package oraclesearch

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/symsub/symsub/clustering/internal/blackbox"
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/flat"
)

// Optimize returns a feasible clustering, labelled from 0 without gaps, whose cut
// is at most that of the feasible clustering start. When ctx ends, or the calls run
// out, it returns the best that it has. The error is for an evaluation that failed.
func Optimize(ctx context.Context, in *blackbox.Instance, start []int32, plan work.Plan) ([]int32, error) {
	s := newSearch(ctx, in, plan)
	defer s.fail(nil)
	first, err := s.measure(ctx, slices.Clone(start))
	if err != nil {
		return start, work.UnlessStopped(ctx, err)
	}
	s.base, s.best = first, first
	if err := work.UnlessStopped(ctx, s.failure(s.run())); err != nil {
		return nil, err
	}
	return s.confirmed(ctx)
}

type search struct {
	// ctx also ends, by fail, when an evaluation does.
	ctx  context.Context
	fail context.CancelCauseFunc
	// broken says that an evaluation failed, after which no value can be trusted.
	broken  atomic.Bool
	in      *blackbox.Instance
	plan    work.Plan
	random  *rand.Rand
	learner *learner
	threads int
	lanes   []lane
	// guide is the problem on the learnt network, without the boundary's offset f(∅).
	guide *model.Problem
	// base is the feasible start, and best the best feasible clustering so far.
	base, best clustering
	// The search may make allowance calls beyond the earlier ones. Its other work
	// counts against that as overhead, so that the time is bounded too.
	allowance, overhead float64
	earlier             int
	// budget bounds those calls too, whatever the overhead.
	budget float64
	// pace is the time that a call takes in learning, or 0 if that is not known yet.
	pace time.Duration
}

func newSearch(ctx context.Context, in *blackbox.Instance, plan work.Plan) *search {
	s := &search{in: in, plan: plan, random: rand.New(rand.NewPCG(plan.Seed, 1)), earlier: in.Asked()}
	var cancel context.CancelCauseFunc
	s.ctx, cancel = context.WithCancelCause(ctx)
	s.fail = func(cause error) {
		s.broken.Store(true)
		cancel(cause)
	}
	s.budget = math.Inf(1)
	if plan.Calls > 0 {
		// The rest is for the bound, packing and the last check.
		const share = 0.9
		s.budget = share * float64(plan.Calls-int64(in.Asked()))
	}
	if !in.HasCursor {
		// So far only single elements have been evaluated, which are the quickest sets.
		s.pace = 2 * in.PerCall()
	}
	s.threads = 1
	if capability.ConcurrentSafe(in.Boundary) {
		s.threads = plan.Threads
	}
	s.lanes = slices.Repeat([]lane{{in: in, fail: s.fail}}, laneCount)
	return s
}

// startLearning takes what the function's terms give. The allowance then follows what they leave in doubt.
func (s *search) startLearning() (err error) {
	s.learner, err = newLearner(s.ctx, s.in, s.random, s.threads, int(min(s.budget/2, math.MaxInt32)))
	if err != nil {
		return err
	}
	// The gain of a large term is a call of it, whatever cursor makes that.
	cheapGains := s.in.HasCursor && (s.in.Parts == nil || s.in.Parts.Rest)
	s.allowance = float64(s.in.Asked()-s.earlier) + allowance(len(s.learner.unsure), cheapGains, s.plan.Effort)
	if s.plan.Calls > 0 && s.plan.Effort == work.Best {
		s.allowance = max(s.allowance, 2*s.budget)
	}
	return nil
}

// doubt returns the share of the elements whose gains the guide may get wrong.
func (s *search) doubt() float64 {
	if s.learner.faithful {
		return 0
	}
	return float64(len(s.learner.unsure)) / float64(s.in.Len())
}

// slightDoubt is the doubt below which the guide's answer is nearly the final one.
const slightDoubt = 0.05

// allowance returns the calls that an effort buys for some elements. A cursor's are cheap, and so more.
func allowance(elements int, cheapGains bool, effort work.Effort) float64 {
	n := float64(elements)
	calls := min(25*n*n, 1200*n, 198_000+100*n)
	if cheapGains {
		// A gain gets dearer as the function outgrows the cache, so this is a little less than linear.
		calls = min(100*n*n, 1e6+5000*math.Pow(n, 7.0/8))
	}
	switch effort {
	case work.Fast:
		calls /= 5
	case work.Best:
		calls *= 10
	}
	return max(calls, 1)
}

// left returns the calls that the allowance still holds.
func (s *search) left() float64 {
	return min(s.allowance-s.overhead, s.budget) - float64(s.in.Asked()-s.earlier)
}

// failure returns the reason why a lane ended the search, or else err.
func (s *search) failure(err error) error {
	if cause := context.Cause(s.ctx); cause != nil {
		return cause
	}
	return err
}

// These are the shares of the calls left that the rough guide and the fine one may take.
const roughShare, fineShare = 0.14, 0.36

func (s *search) run() error {
	whole, err := s.measure(s.ctx, make([]int32, s.in.Len()))
	if err != nil || whole.feasible() {
		s.offer(whole)
		return err
	}
	if err := s.startLearning(); err != nil {
		return err
	}
	if err := s.learn(0.75, roughShare, s.learner.begin); err != nil {
		return err
	}
	if !s.learner.settled() && s.doubt() > slightDoubt {
		rough, err := s.followGuide(work.Fast)
		if err != nil {
			return err
		}
		rough = s.polishBriefly(rough)
		learnt := s.learner.total
		if err := s.learn(0.4, fineShare, s.learner.refine); err != nil {
			return err
		}
		if s.learner.total == learnt {
			// Nothing more was learnt, so a new start would only lose the polish.
			s.improve(rough)
			return nil
		}
	}
	current, err := s.followGuide(s.plan.Effort)
	if err != nil {
		return err
	}
	if s.learner.faithful {
		guessed := s.guide.Boundaries(current.labels, len(current.boundaries))
		if current.feasible() && near(floats.Sum(guessed), floats.Sum(current.boundaries)) {
			return nil
		}
		// The guide only seemed so.
		s.learner.unsure = flat.Identity(s.in.Len())
		s.allowance = max(s.allowance, allowance(s.in.Len(), false, s.plan.Effort))
	}
	s.improve(current)
	return nil
}

// learn gives a step of learning shares of the time and of the calls that are left.
// If the time runs out, the search goes on with the guide that it has.
func (s *search) learn(timeShare, callShare float64, step func(context.Context, int) error) error {
	if s.learner.settled() {
		return nil
	}
	learning, cancel := work.Share(s.ctx, timeShare)
	defer cancel()
	calls := int(callShare * s.left())
	if end, limited := learning.Deadline(); limited && s.pace > 0 {
		if affordable := int(time.Until(end) / s.pace); affordable < min(calls, s.learner.mostCalls()) {
			calls = affordable
			work.Hurry(s.ctx)
		}
	}
	began, asked := time.Now(), s.in.Asked()
	err := step(learning, calls)
	s.pace = time.Since(began) / time.Duration(max(s.in.Asked()-asked, 1))
	if learning.Err() != nil {
		return s.ctx.Err()
	}
	return err
}

// confirmed returns the best labels, after holding a cursor's word on them to Eval.
// The caller can then measure them even if the function can no longer be called.
func (s *search) confirmed(ctx context.Context) ([]int32, error) {
	clusters := blackbox.Clusters(s.best.labels, len(s.best.boundaries))
	if s.in.HasCursor {
		values, err := s.in.Values(context.WithoutCancel(ctx), clusters...)
		if err == nil {
			return s.agreed(ctx, clusters, values)
		}
		if err := work.UnlessStopped(ctx, err); err != nil {
			return nil, err
		}
	}
	for c, members := range clusters {
		s.in.Remember(members, s.best.boundaries[c]+s.in.Empty)
	}
	return s.best.labels, nil
}

// agreed compares the best clusters' boundaries with their values by Eval.
func (s *search) agreed(ctx context.Context, clusters [][]int32, values []float64) ([]int32, error) {
	// A cursor's running sum has seen a great many flips.
	drift, fit := 1e3*slices.Max(s.in.Single), true
	for c, members := range clusters {
		if err := capability.Compare(blackbox.CursorCapability, len(members), s.best.boundaries[c]+s.in.Empty, values[c], drift); err != nil {
			return nil, err
		}
		fit = fit && s.in.Valid(members, values[c])
	}
	if fit {
		return s.best.labels, nil
	}
	repaired, err := s.repair(context.WithoutCancel(ctx), s.best)
	return repaired.labels, err
}
