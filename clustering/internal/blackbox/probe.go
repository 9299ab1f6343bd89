package blackbox

import (
	"cmp"
	"context"
	"fmt"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// Probe holds a set, at first empty, and prices elements against it. Probes with cursors
// may work side by side if the function is safe for that. One without asks for its values
// in batches, which the function may share among threads.
type Probe struct {
	// Gains counts those that the cursor gave, for [Instance.Count].
	Gains int

	in  *Instance
	set settheory.Set
	// cursor is the function's, and known that of a part to leave out. Either may be nil.
	cursor, known submodular.Cursor
	key           Key
	keys          []Key
}

// NewProbe returns a probe of the function less a known part of it, which may be nil.
func (in *Instance) NewProbe(known submodular.Incremental) *Probe {
	p := &Probe{in: in, set: settheory.NewSet(in.Len())}
	if in.HasCursor {
		p.cursor = submodular.NewCursor(in.Boundary, p.set)
	}
	if known != nil {
		p.known = known.NewCursor(p.set)
	}
	return p
}

// Flip adds v to the set if it is absent, and removes it otherwise.
func (p *Probe) Flip(v int32) {
	p.set.Flip(int(v))
	if p.known != nil {
		p.known.Flip(int(v))
	}
	if p.cursor != nil {
		p.cursor.Flip(int(v))
	} else {
		p.key = p.key.Flip(p.in.keys[v])
	}
}

// Marginals returns what each element adds to the other members of the set. It reuses buffer.
func (p *Probe) Marginals(ctx context.Context, elements []int32, buffer []float64) (gains []float64, err error) {
	if p.cursor != nil {
		gains, err = p.gainsByCursor(ctx, elements, buffer[:0])
	} else {
		gains, err = p.gainsByEval(ctx, elements, buffer[:0])
	}
	if err != nil {
		return nil, err
	}
	for i, v := range elements {
		if p.known != nil {
			gains[i] -= p.known.Gain(int(v))
		}
		if p.set.Contains(int(v)) {
			gains[i] = -gains[i]
		}
	}
	return gains, nil
}

// Marginal is Marginals for one element.
func (p *Probe) Marginal(ctx context.Context, v int32) (float64, error) {
	var buffer [1]float64
	gains, err := p.Marginals(ctx, []int32{v}, buffer[:])
	if err != nil {
		return 0, err
	}
	return gains[0], nil
}

func (p *Probe) gainsByCursor(ctx context.Context, elements []int32, gains []float64) ([]float64, error) {
	const gainsPerPoll = 64
	for _, v := range elements {
		p.Gains++
		if p.Gains%gainsPerPoll == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		gain := p.cursor.Gain(int(v))
		if !capability.Finite(gain) {
			return nil, CursorError(p.in.Boundary, gain, p.set, int(v))
		}
		gains = append(gains, gain)
	}
	return gains, nil
}

func (p *Probe) gainsByEval(ctx context.Context, elements []int32, gains []float64) ([]float64, error) {
	// The function is symmetric, and most are quicker on the smaller side.
	side, key := p.set, p.key
	if 2*side.Len() > side.GroundSize() {
		side, key = side.Complement(), key.Flip(p.in.Whole)
	}
	p.keys = append(p.keys[:0], key)
	for _, v := range elements {
		p.keys = append(p.keys, key.Flip(p.in.keys[v]))
	}
	values, err := p.in.Evaluate(ctx, p.keys, func(i int, s settheory.Set) {
		s.CopyFrom(side)
		if i > 0 {
			s.Flip(int(elements[i-1]))
		}
	})
	if err != nil {
		return nil, err
	}
	for _, value := range values[1:] {
		gains = append(gains, value-values[0])
	}
	return gains, nil
}

// CursorError explains an answer that is not finite, from a cursor at a set that was asked
// about flipping some elements. It blames the cursor only if Eval does better on both sets.
func CursorError(f submodular.Function, answer float64, at settheory.Set, flipped ...int) error {
	after := at.Clone()
	for _, v := range flipped {
		after.Flip(v)
	}
	for _, s := range []settheory.Set{at, after} {
		if _, err := capability.Eval(f, s); err != nil {
			return fmt.Errorf("evaluating the boundary: %w", err)
		}
	}
	if err := capability.Err(f); err != nil {
		return fmt.Errorf("evaluating the boundary: %w", err)
	}
	return fmt.Errorf("the function's %s capability disagrees with its Eval: it gives %v at a set of %d elements, where Eval is finite",
		CursorCapability, answer, at.Len())
}

// Marginals returns what each element adds to the other members of a set.
func (in *Instance) Marginals(ctx context.Context, members, elements []int32) ([]float64, error) {
	p := in.probeAt(members)
	gains, err := p.Marginals(ctx, elements, nil)
	in.gains += p.Gains
	return gains, cmp.Or(err, ctx.Err())
}

// ValueByCursor returns the boundary of members from the function's cursor, and how far its running sum may be off.
func (in *Instance) ValueByCursor(members []int32) (value, drift float64, err error) {
	p := in.probeAt(members)
	in.gains++
	value = p.cursor.Value()
	if !capability.Finite(value) {
		return 0, 0, CursorError(in.Boundary, value, p.set)
	}
	for _, v := range members {
		drift += 0x1p-44 * in.Single[v]
	}
	return value, drift, nil
}

func (in *Instance) probeAt(members []int32) *Probe {
	p := in.NewProbe(nil)
	for _, v := range members {
		p.Flip(v)
	}
	return p
}
