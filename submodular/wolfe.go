package submodular

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular/internal/local"
	"github.com/symsub/symsub/submodular/internal/wolfe"
)

// FujishigeWolfe returns the minimiser that seeks the point of least norm in the
// base polytope. Any point there bounds the minimum from below, and the elements
// that this bound decides are fixed as it goes.
//
// A step evaluates one chain of n sets and updates a QR factorisation, in O(n²)
// time and memory at most. Most functions take a few dozen steps, but one whose
// elements interact along a grid or a path can take many times n. So a slow run
// learns from gains which elements interact. If it can prove that the function is
// a graph cut plus weights it ends with one flow, and otherwise it decides elements
// in small windows until the rest falls apart.
//
// A very heavy link leaves its rounding in every chain that cuts it. If that could hide
// a better set, it finds which elements the heavy links tie, and runs again on the
// sets that cut none of them.
//
// It always stops: if rounding ends its progress first, the result is not Proved.
// Nor is it if some value shows that the function is not submodular, and
// LowerBound is then -Inf.
func FujishigeWolfe() Minimizer { return fujishigeWolfe{settings: &settings{}} }

// fujishigeWolfe is the one minimiser that heeds the options of [Minimize].
type fujishigeWolfe struct {
	*settings
	// orders are the chains to start from.
	orders [][]int
	// heaviest is the largest value of the run that this one sharpens, or 0.
	heaviest float64
}

func (m fujishigeWolfe) Minimize(ctx context.Context, f Function) (Minimum, error) {
	if err := checkFunction(f); err != nil {
		return Minimum{}, err
	}
	chains := &chainEvaluator{f: f}
	options := wolfe.Options{Orders: m.orders, Magnitude: m.magnitude, Certify: m.certify, Rescue: chains.rescue}
	if m.watched() {
		options.Watch = m.watch
	}
	found, failure := wolfe.Minimize(ctx, f.Len(), chains.evaluate, options)
	if failure != nil && (!interrupted(ctx, failure) || math.IsInf(found.Value, 1)) {
		return Minimum{}, failure
	}
	low := Minimum{
		Set:     settheory.NewSet(f.Len(), found.Minimal...),
		Maximal: settheory.NewSet(f.Len(), found.Maximal...),
		Value:   found.Value,
		Proved:  found.Proved,
	}
	if !errors.Is(failure, capability.ErrCallLimit) {
		var err error
		low.Value, err = chains.confirm(low.Set, found)
		if interrupted(ctx, err) {
			low.Value, low.Proved, failure = found.Value, false, err
		} else if err != nil {
			return Minimum{}, err
		}
	}
	low.LowerBound = min(found.LowerBound-found.Doubt, low.Value)
	switch {
	case failure == nil && found.Doubt > 0:
		low, failure = m.sharpen(ctx, chains, found, low)
		if failure != nil && !interrupted(ctx, failure) {
			return Minimum{}, failure
		}
	case low.Proved && low.Value-low.LowerBound > sharpShare*math.Abs(low.Value):
		// What is left is the drift of a cursor, or the rounding of a certificate or of a value of 0.
		low.LowerBound = low.Value
	}
	if found.Orders != nil {
		all := settheory.FullSet(f.Len()).Members()
		low.Certificate = &Certificate{Parts: []CertificatePart{{all, f.Eval, found.Orders, found.Weights}}}
	}
	return low, failure
}

// startingOrders returns the chains that the start offers, as orders of the places in free.
func (r request) startingOrders(free []int) (orders [][]int) {
	if r.start.Set.GroundSize() == 0 {
		return nil
	}
	place := slices.Repeat([]int{-1}, r.f.Len())
	for k, i := range free {
		place[i] = k
	}
	earlier := [][]int{slices.Concat(r.start.Set.Members(), r.start.Set.Complement().Members())}
	for _, order := range append(earlier, r.start.Certificate.ordersOfAll(r.f.Len())...) {
		orders = append(orders, slices.DeleteFunc(mapped(order, func(i int) int { return place[i] }),
			func(k int) bool { return k < 0 }))
	}
	return orders
}

// chainEvaluator evaluates chains of sets by the fastest means that f has.
type chainEvaluator struct {
	f Function
	// witness is a set with the value that a capability gave it, in case the answer is no test of that.
	witness      settheory.Set
	witnessValue float64
	// asked counts the values of all chains.
	asked int
	// rescuedAt is the size of the last stage that a rescue was tried on.
	rescuedAt int
	// The last chain that went through Eval: each element's place in it, from 1,
	// and the values of its sets by their size. It starts at a set of size from.
	place  []int
	values []float64
	from   int
}

// evaluate is a [wolfe.Oracle].
func (c *chainEvaluator) evaluate(ctx context.Context, base, order []int, values []float64) error {
	c.asked += len(values)
	if ownPrefixes(ctx, c.f, base, order, values) {
		if err := ctx.Err(); err != nil {
			return err
		}
		c.keepWitness(base, order, values)
		return checkPrefixes(c.f, base, order, values)
	}
	known := c.recall(base, order, values)
	if err := evalPrefixes(ctx, c.f, settheory.NewSet(c.f.Len(), base...), order, values, known); err != nil {
		return err
	}
	c.remember(base, order, values)
	if _, batches := c.f.(Batcher); batches {
		c.keepWitness(base, order, values)
	}
	return checkPrefixes(c.f, base, order, values)
}

// keepWitness remembers the set of the first chain whose value is farthest from 0.
func (c *chainEvaluator) keepWitness(base, order []int, values []float64) {
	if c.witness.GroundSize() > 0 {
		return
	}
	size := farthestFromZero(values)
	c.witness, c.witnessValue = settheory.NewSet(c.f.Len(), slices.Concat(base, order[:size])...), values[size]
}

// confirm returns the value of the set that was found, by Eval if the chains took another way.
func (c *chainEvaluator) confirm(set settheory.Set, found wolfe.Result) (float64, error) {
	if c.witness.GroundSize() == 0 {
		return found.Value, nil
	}
	name, scale := chainCapability(c.f), driftAllowance*found.Magnitude
	value, err := capability.Confirm(c.f, name, set, found.Value, scale)
	if err == nil {
		_, err = capability.Confirm(c.f, name, c.witness, c.witnessValue, scale)
	}
	return value, err
}

// rescue hands a slow stage to package local, once that is worth its cost of some tens of chains.
func (c *chainEvaluator) rescue(ctx context.Context, stall wolfe.Stall) (*wolfe.Rescued, error) {
	// In a large stage the steps themselves soon cost more than the chains.
	const large, patience = 1000, 128
	n := len(stall.Free)
	if n < large && stall.Steps < patience || c.rescuedAt > 0 && 2*n > c.rescuedAt {
		return nil, nil
	}
	base := settheory.NewSet(c.f.Len(), stall.Base...)
	if _, prefixes := c.f.(Prefixer); prefixes && stall.Steps < n/8 && ownCursor(c.f, base) == nil {
		// Here a single gain may cost as much as a chain.
		return nil, nil
	}
	c.rescuedAt = n
	rescued, err := local.Minimize(ctx, NewCursor(c.f, base), stall)
	if cause := capability.Err(c.f); cause != nil && errors.Is(err, local.ErrNotFinite) {
		return nil, cause
	}
	return rescued, err
}

// recall fills in the values of the sets that the last chain had too, and marks
// them. Those are the sets of k elements that all stood in its first k places.
func (c *chainEvaluator) recall(base, order []int, values []float64) (known []bool) {
	if c.place == nil {
		return nil
	}
	known = make([]bool, len(values))
	furthest := c.from
	for _, i := range base[c.from:] {
		furthest = max(furthest, c.place[i])
	}
	for k := range values {
		if k > 0 {
			furthest = max(furthest, c.place[order[k-1]])
		}
		if furthest == len(base)+k {
			values[k], known[k] = c.values[furthest-c.from], true
		}
	}
	return known
}

func (c *chainEvaluator) remember(base, order []int, values []float64) {
	if c.place == nil {
		c.place = make([]int, c.f.Len())
	}
	c.from, c.values = len(base), append(c.values[:0], values...)
	for k, i := range order {
		c.place[i] = len(base) + k + 1
	}
}
