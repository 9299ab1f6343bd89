package queyranne

import (
	"context"
	"math"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/termsum"
	"github.com/symsub/symsub/queyranne/internal/mincut"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// Cut is one side of a split, with its value.
type Cut struct {
	Set   settheory.Set
	Value float64
}

// Minimize returns a set of least value among those other than ∅ and V. Of the two
// sides it returns the smaller, or the one with element 0 if they are equal.
// With fewer than two elements the error is [ErrTooSmall].
//
// It evaluates f at most about n³/6 times, and usually a small multiple of n²,
// because one ordering merges every pair that it shows to be inseparable.
// A Structured or Decomposable function takes near-linear time in practice.
func Minimize(ctx context.Context, f submodular.Function, options ...Option) (Cut, error) {
	config, err := configure(ctx, f, 2, options)
	if err != nil {
		return Cut{}, err
	}
	return minimize(ctx, f, config)
}

func minimize(ctx context.Context, f submodular.Function, config settings) (Cut, error) {
	network, source, err := termsum.Network[submodular.Term](f)
	if err != nil {
		return Cut{}, err
	}
	if network == nil {
		return minimizeByOrderings(ctx, f, config)
	}
	members, value, err := mincut.Minimum(ctx, network)
	if err != nil {
		return Cut{}, err
	}
	side := smallerSide(settheory.NewSet(f.Len(), flat.Convert[int](members)...))
	if value, err = capability.Confirm(f, source, side, value, 0); err != nil {
		return Cut{}, err
	}
	return Cut{side, value}, nil
}

// smallerSide returns the smaller side of a split, or the one with element 0.
func smallerSide(side settheory.Set) settheory.Set {
	if size := side.Len(); 2*size > side.GroundSize() || 2*size == side.GroundSize() && !side.Contains(0) {
		return side.Complement()
	}
	return side
}

func minimizeByOrderings(ctx context.Context, f submodular.Function, config settings) (Cut, error) {
	c, err := separateElements(ctx, f, config)
	if err != nil {
		return Cut{}, err
	}
	m := minimizer{c, Cut{Value: math.Inf(1)}}
	for m.offerGroups() {
		if err := m.round(ctx); err != nil {
			return Cut{}, err
		}
	}
	if _, err := c.confirm(m.best); err != nil {
		return Cut{}, err
	}
	cut := Cut{Set: smallerSide(m.best.Set)}
	if cut.Value, err = capability.Eval(f, cut.Set); err == nil {
		err = c.checkSymmetry(cut)
	}
	if err != nil {
		return Cut{}, err
	}
	return cut, nil
}

// minimizer keeps the best set seen. If a cheaper one exists, then so does one
// as cheap that is a union of groups.
type minimizer struct {
	*contraction
	best Cut
}

// offerGroups tries the fresh groups, and reports whether a cheaper set may remain.
func (m *minimizer) offerGroups() bool {
	if len(m.groups) < 2 {
		return false
	}
	for _, u := range m.takeFresh() {
		if g := m.groups[u]; g.value < m.best.Value {
			m.best = m.cut(g)
		}
	}
	// Each split of three groups has a side that is one group.
	return len(m.groups) > 3 && m.best.Value > m.floor
}

// offerPrefix tries a prefix of an ordering. Only Eval is trusted to set the
// bar, since a cursor's value may have drifted.
func (m *minimizer) offerPrefix(prefix Cut) error {
	if prefix.Value >= m.best.Value {
		return nil
	}
	value, err := capability.Eval(m.f, prefix.Set)
	if err == nil && m.terms != nil {
		// The prefix's value is a running sum, with a rounding for each group.
		err = capability.Compare(m.source, prefix.Set.Len(), prefix.Value, value, m.firstScale*float64(len(m.groups)))
	}
	if err == nil && value < m.best.Value {
		m.best = Cut{prefix.Set.Clone(), value}
	}
	return err
}

func (m *minimizer) round(ctx context.Context) error {
	first := m.largest()
	s := m.newOrdering(first, mostAttached)
	if byOracle, ok := s.(*oracleOrdering); ok {
		byOracle.onPrefix = m.offerPrefix
	}
	sets, err := m.link(ctx, s, first, func(u int, attachment float64, solid bool) bool {
		// While the prefix is one group, a group that does not raise its value can
		// move to its side of any split at no cost: Padberg and Rinaldi's test.
		return m.reaches(attachment, m.best.Value) || solid && m.reaches(2*attachment, m.groups[u].value)
	})
	if byTerms, ok := s.(*termOrdering); ok && err == nil {
		err = m.offerPrefix(byTerms.cheapestPrefix())
	}
	if err == nil {
		_, err = m.merge(ctx, sets)
	}
	return err
}
