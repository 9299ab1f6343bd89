// Package local minimises a function whose elements each interact with few others,
// though it offers only gains. It takes over where Wolfe's method is slow, which is
// on just such functions: a grid or a path has many corners to find, all over.
//
// It first learns which elements interact. If it can then prove that the function is
// a graph cut plus weights, one flow minimises it. Otherwise it decides elements in
// small windows, until what is left falls apart.
package local

import (
	"context"
	"errors"
	"math"

	"github.com/symsub/symsub/submodular/internal/wolfe"
)

// Cursor is submodular.Cursor without its value, which may have drifted.
type Cursor interface {
	Gain(i int) float64
	Flip(i int)
}

// ErrNotFinite reports a gain that is not finite.
var ErrNotFinite = errors.New("the function gave a gain that is not finite")

// problem is a stalled stage, with its free elements numbered from 0.
type problem struct {
	ctx    context.Context
	cursor Cursor
	free   []int
	// magnitude bounds the function's values, and noise the rounding of a gain.
	magnitude, noise float64
	// earlier lists for each element those before it that it interacts with.
	earlier [][]interaction
	// alone is each element's gain with no other.
	alone []float64
	// err is the first failure. From then on gains are 0 and the cursor stays.
	err error
}

// Minimize returns the answer to a stall, or nil if the function is not local enough.
// The cursor is at the stall's base, and is left anywhere.
func Minimize(ctx context.Context, cursor Cursor, stall wolfe.Stall) (*wolfe.Rescued, error) {
	p := &problem{ctx: ctx, cursor: cursor, free: stall.Free, magnitude: stall.Magnitude}
	p.noise = 0x1p-48 * p.magnitude
	var rescued *wolfe.Rescued
	if p.findInteractions() {
		rescued = p.minimizeAsGraph()
		if rescued == nil && p.err == nil {
			rescued = p.minimizeByWindows()
		}
	}
	if p.err != nil {
		return nil, p.err
	}
	return rescued, nil
}

func (p *problem) gain(i int) float64 {
	if p.err == nil {
		p.err = p.ctx.Err()
	}
	if p.err != nil {
		return 0
	}
	gain := p.cursor.Gain(p.free[i])
	if math.IsNaN(gain) || math.IsInf(gain, 0) {
		p.err = ErrNotFinite
		return 0
	}
	return gain
}

func (p *problem) flip(i int) {
	if p.err == nil {
		p.cursor.Flip(p.free[i])
	}
}

func (p *problem) flipRange(from, to int) {
	for i := from; i < to; i++ {
		p.flip(i)
	}
}
