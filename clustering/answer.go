package clustering

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/oracle"
)

// outcome is a method's answer, checked.
type outcome struct {
	measured
	bound     float64
	guarantee *Guarantee
	// bounded says that the method wants no more work on the bound.
	bounded bool
}

// runMethod returns the method's answer, made strict and bounded as asked.
func (r *run) runMethod() (outcome, error) {
	ctx, cancel := r.BeforeFinishing(r.engine.LinkEnds())
	defer cancel()
	found, err := r.ask(ctx, r.method, r.first, r.account)
	if err != nil {
		return outcome{}, err
	}
	r.methodCut = found.cut
	if r.repairs() && (found.guarantee != nil || !found.feasible()) {
		if found, err = r.makeStrict(ctx, found); err != nil {
			return outcome{}, err
		}
	} else if !found.bounded && !model.Meets(found.bound, found.value) {
		bound, err := r.lowerBound(ctx, found.measured)
		if err != nil {
			return outcome{}, err
		}
		found.bound = max(found.bound, bound)
	}
	if !r.raw && (r.start != nil || r.criteria != nil) && r.warm.beats(found.measured) {
		found.measured = r.warm
	}
	return found, nil
}

// repairs reports whether an answer that is over the budget is to be repaired.
func (r *run) repairs() bool { return r.strict && !r.raw }

// ask runs a method from a feasible start, at the expense of an account, and checks its answer.
func (r *run) ask(ctx context.Context, method Method, start partition, account *work.Account) (found outcome, err error) {
	var answer Answer
	task := r.task(start)
	account.Method(func() { answer, err = method.Cluster(ctx, task) })
	if err != nil {
		if r.raw || work.UnlessStopped(ctx, err) != nil {
			return found, err
		}
		answer = Answer{Labels: flat.Convert[int](start.labels)}
	}
	if err := answer.validate(len(start.labels)); err != nil {
		return found, err
	}
	found.bound, found.bounded, found.guarantee = max(answer.LowerBound, 0), answer.Bounded, answer.Guarantee
	if r.criteria.HasGoal() {
		found.bound = max(cmp.Or(answer.LowerBound, math.Inf(-1)), r.criteria.Measures().LeastGoal)
	}
	found.measured, err = r.measure(context.WithoutCancel(ctx), partitionOf(answer.Labels))
	if errors.Is(err, oracle.ErrCallLimit) && !r.raw {
		// An answer that cannot be measured is none.
		return outcome{measured: r.warm, bound: min(found.bound, 0), bounded: true}, nil
	}
	if err != nil {
		return found, err
	}
	allowed := found.guarantee
	if r.strict && r.raw {
		allowed = nil
	}
	if err := r.fault(found.measured, allowed); err != nil && (!r.repairs() || found.crowded >= 0) {
		return found, fmt.Errorf("the method's answer is infeasible: %w", err)
	}
	return found, nil
}

// requireConnected holds a raw answer to [WithConnected].
func (r *run) requireConnected(m measured) error {
	if !r.connected {
		return nil
	}
	pieceOf, _ := r.engine.Links().Components(m.labels)
	lastPiece := flat.Lift(pieceOf, m.labels, m.k)
	for v, label := range m.labels {
		if pieceOf[v] != lastPiece[label] {
			return fmt.Errorf("the method's answer is infeasible: the cluster %s is not connected", r.describe(m, int(label)))
		}
	}
	return nil
}

func (r *run) task(start partition) Task {
	// What a method does to its own copies cannot spoil the check of its answer.
	lent := r.problem
	lent.Weights, lent.Terminals, lent.Limits = slices.Clone(lent.Weights), slices.Clone(lent.Terminals), slices.Clone(lent.Limits)
	return Task{
		Problem: lent, Start: flat.Convert[int](start.labels), Effort: Effort(r.Effort), Seed: r.Seed, Threads: r.Threads,
		Report:    func(news Progress) { r.Report(work.Progress(news)) },
		Minimizer: r.minimizer, CallBudget: r.Calls, engine: r.engine, origin: r.problem, groups: r.groups,
		criteria: r.criteria, facts: r.facts(),
	}
}

// makeStrict repairs and refines an answer that is, or was allowed to be, over the budget.
func (r *run) makeStrict(ctx context.Context, relaxed outcome) (outcome, error) {
	repaired, err := r.repair(ctx, relaxed.partition)
	if err != nil {
		return outcome{}, err
	}
	found, err := r.ask(ctx, Auto(), repaired, nil)
	if err != nil {
		return outcome{}, err
	}
	found.bound = max(found.bound, relaxed.bound)
	// Repair may raise the cut past what the method proved.
	if g := relaxed.guarantee; g != nil && found.cut <= max(relaxed.cut, g.Alpha*harmonic(len(repaired.labels))*found.bound) {
		found.guarantee = g
	}
	return found, r.fault(found.measured, nil)
}

func harmonic(n int) (sum float64) {
	for i := n; i > 0; i-- {
		sum += 1 / float64(i)
	}
	return sum
}

// lowerBound bounds the cut for a method that may not have.
func (r *run) lowerBound(ctx context.Context, found measured) (float64, error) {
	known := found.partition
	if !found.feasible() {
		known = r.first
	}
	task := r.task(known)
	if r.criteria.HasGoal() {
		return task.boundGoal(ctx, task.Start)
	}
	answer, err := certifyInTime(ctx, task, task.Start)
	return answer.LowerBound, err
}
